import type { MiddlewareHandler } from "hono";
import type { AppOptions, Env, LogFields, Service } from "../env.ts";

/** Gives each request its state and an id, and writes one line of JSON for it. */
export function logRequest(options: AppOptions, isWarmUp: boolean): MiddlewareHandler<Service> {
  return async (c, next) => {
    const requestId = isWarmUp ? "" : crypto.randomUUID();
    const log: LogFields = {};
    c.set("touringRegions", { requestId, log, options, env: (c.env ?? {}) as Env });
    await next();
    c.res.headers.set("X-Request-Id", requestId);
    const { status } = c.res;
    const isFault = log.code === "internal" || log.stack !== undefined;
    if (!isFault && !options.log) return;
    console[isFault ? "error" : "log"](JSON.stringify({ requestId, method: c.req.method, status, ...log }));
  };
}
