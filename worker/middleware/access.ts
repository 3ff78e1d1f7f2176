/** Who may make the service work, and how often. */
import type { MiddlewareHandler } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { TouringError } from "../../shared/error.ts";
import { type Service, splitList, stateOf } from "../env.ts";

/** The key's position from 1, or 0. Every key is compared, by its digest, so the time tells nothing. */
async function findKey(authorization: string | undefined, keys: readonly string[]): Promise<number> {
  const token = /^bearer +(\S+)$/i.exec(authorization ?? "")?.[1] ?? "";
  const matches = await Promise.all(keys.map((key) => timingSafeEqual(key, token)));
  return matches.indexOf(true) + 1;
}

/** An IPv6 subscriber holds a whole /64, which counts as one caller. */
export function networkOf(address: string): string {
  if (address.includes(".") || !address.includes(":")) return address;
  const [head, tail = []] = address.split("::").map((half) => (half === "" ? [] : half.split(":")));
  const zeros = new Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

/** The rate limit comes first, so that it also slows the guessing of keys. */
export const access: MiddlewareHandler<Service> = async (c, next) => {
  const { env, options, log } = stateOf(c);
  const { API_KEYS, RATE_LIMITER, RETRY_AFTER_SECONDS = 10 } = env;
  const keys = options.apiKeys ?? (API_KEYS ? splitList(API_KEYS) : undefined);
  const key = keys ? await findKey(c.req.header("authorization"), keys) : 0;
  if (key > 0) log.key = key;

  const caller = `${key} ${networkOf(c.req.header("cf-connecting-ip") ?? "")}`;
  // A limiter that is down should not take the service with it.
  const outcome = await RATE_LIMITER?.limit?.({ key: caller }).catch(() => undefined);
  if (outcome?.success === false) {
    c.header("Retry-After", String(RETRY_AFTER_SECONDS));
    const message = `Too many requests. Wait ${RETRY_AFTER_SECONDS} s, or send many problems in one batch.`;
    throw new TouringError("rate_limited", message);
  }

  if (keys && key === 0) {
    c.header("WWW-Authenticate", "Bearer");
    throw new TouringError("unauthorized", 'Send a valid key in the header "Authorization: Bearer KEY".');
  }
  await next();
};
