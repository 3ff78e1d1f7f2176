/** Sends one route's request: checks it, retries it, and checks the answer. */
import { createFetch } from "ofetch";
import { errorAt, TouringError } from "../shared/error.ts";
import { check } from "../shared/schema/check.ts";
import { type Route, routes } from "../shared/schema/routes.ts";
import type { MethodsAnswer } from "../shared/schema/service-types.ts";
import { UNASKED_BYTES } from "../shared/schema/size.ts";
import { type Reply, readAnswer, readFailure } from "./answer.ts";
import { pause, retryDelay, throwIfAborted } from "./retry.ts";

export interface ClientOptions {
  /** Where the service is, such as `https://touring-regions.example.workers.dev`. */
  baseUrl: string | URL;
  apiKey?: string;
  /** Milliseconds for each attempt, up to the answer's last byte. Default 60,000; 0 for no limit. */
  timeout?: number;
  /** How many more attempts to make after a failure that may pass. Default 2. */
  retry?: number | false;
  fetch?: typeof globalThis.fetch;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** Replaces the client's timeout for this call. */
  timeout?: number;
}

/** A file's content. A `File` is a `Blob`, and Node's `Buffer` is a `Uint8Array`. */
export type FileContent = string | Uint8Array | ArrayBuffer | Blob;

export type Send = (route: Route, body: unknown, options?: CallOptions) => Promise<unknown>;

interface Outgoing {
  route: Route;
  query: Record<string, unknown>;
  body: string | Blob | undefined;
}

/** Timers take any longer delay as 0. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** JSON.stringify writes NaN as null. 1e999 reads back as not finite, and is refused for that. */
export function toJson(value: unknown): string {
  try {
    const json = JSON.stringify(value);
    if (!json.includes("null")) return json;
    const mark = `not finite ${Math.random()}`;
    const marked = (_: string, item: unknown): unknown =>
      typeof item === "number" && !Number.isFinite(item) ? mark : item;
    return JSON.stringify(value, marked).replaceAll(`"${mark}"`, "1e999");
  } catch (cause) {
    throw new TouringError("invalid_input", "The request cannot be written as JSON.", { cause });
  }
}

function encodeBody({ body: expected }: Route, body: unknown): string | Blob | undefined {
  if (!expected) return undefined;
  if (expected.schema) return toJson(check(expected.envelope ?? expected.schema, body));
  const isBytes = ArrayBuffer.isView(body) || body instanceof ArrayBuffer || body instanceof Blob;
  if (isBytes || typeof body === "string") return new Blob([body as BlobPart]);
  throw errorAt("invalid_input", "", "give a file's content as text, bytes or a Blob");
}

function checkOptions({ baseUrl, apiKey }: Partial<ClientOptions> = {}): void {
  if (!(baseUrl instanceof URL) && (typeof baseUrl !== "string" || !/^(https?:\/\/.|\/|$)/i.test(baseUrl))) {
    throw errorAt("invalid_input", "baseUrl", "give the service's URL, such as http://127.0.0.1:8787");
  }
  if (apiKey && !/^[!-~]+$/.test(String(apiKey).trim())) {
    throw errorAt("invalid_input", "apiKey", "give the key alone, in printable ASCII");
  }
}

export function createTransport(client: ClientOptions): Send {
  checkOptions(client);
  const baseURL = String(client.baseUrl);
  const retries = Number(client.retry ?? 2);
  const authorization = client.apiKey ? [["authorization", `Bearer ${String(client.apiKey).trim()}`]] : [];
  // ofetch's own retries and timeout are off: they know no Retry-After, and a signal disables the timeout.
  const ofetch = createFetch({
    fetch: (url, init) => (client.fetch ?? fetch)(url, init),
    defaults: { baseURL, retry: false, ignoreResponseError: true, responseType: "text" },
  });

  async function attempt(
    { route, query, body }: Outgoing,
    timeout: number,
    signal?: AbortSignal,
  ): Promise<Reply> {
    throwIfAborted(signal);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = timeout > 0 ? setTimeout(abort, Math.min(timeout, LONGEST_TIMEOUT)) : undefined;
    signal?.addEventListener("abort", abort);
    try {
      const response = await ofetch.raw<string>(route.path, {
        method: route.method,
        headers: Object.fromEntries(authorization),
        query,
        body,
        signal: controller.signal,
      });
      return { status: response.status, headers: response.headers, text: response._data ?? "" };
    } catch (cause) {
      throwIfAborted(signal);
      throw controller.signal.aborted
        ? new TouringError("timeout", `No answer within ${timeout} ms. Raise the timeout.`, { cause })
        : new TouringError("network", `The connection to ${baseURL || "the service"} failed.`, { cause });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  /** The service may hang up on a body far past its limit, which would look like a fault of the network. */
  async function refuseLargeBody(
    { route, query, body }: Outgoing,
    timeout: number,
    signal?: AbortSignal,
  ): Promise<void> {
    // A unit of a string is at most three bytes.
    if (body === undefined || (typeof body === "string" && 3 * body.length <= UNASKED_BYTES)) return;
    const { size } = new Blob([body]);
    if (size <= UNASKED_BYTES) return;
    // If the limits cannot be had, the request itself will show why.
    const answer = await attempt({ route: routes.methods, query: {}, body: undefined }, timeout, signal)
      .then((reply) => readAnswer(reply, routes.methods) as MethodsAnswer)
      .catch(() => undefined);
    const limit = route.body?.schema && (query.output ?? "json") === "json" ? "bodyBytes" : "fileBytes";
    if (!answer || size <= answer.limits[limit]) return;
    const message = `The body of ${size} bytes is past this service's ${limit} limit of ${answer.limits[limit]}. The embedded solver, touring-regions/solver, has no such limit.`;
    throw new TouringError("limit_exceeded", message, { status: 413 });
  }

  return async (route, body, options = {}) => {
    const { signal, timeout = client.timeout ?? 60_000, ...query } = options;
    const outgoing = {
      route,
      query: route.query ? check(route.query, query) : {},
      body: encodeBody(route, body),
    };
    await refuseLargeBody(outgoing, timeout, signal);
    for (let failures = 0; ; failures++) {
      let reply: Reply | undefined;
      try {
        reply = await attempt(outgoing, timeout, signal);
        if (reply.status !== 200) throw readFailure(reply);
        return readAnswer(reply, route, outgoing.query.output);
      } catch (error) {
        const delay = failures < retries ? retryDelay(error as TouringError, reply, failures) : undefined;
        if (delay === undefined) throw error;
        await pause(delay, signal);
      }
    }
  };
}
