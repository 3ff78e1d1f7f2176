import type { MiddlewareHandler } from "hono";
import type { LogFields, Service } from "../env.ts";

/** Gives each request an id, and writes one line of JSON for it. */
export const logRequest: MiddlewareHandler<Service> = async (c, next) => {
  const requestId = crypto.randomUUID();
  const log: LogFields = {};
  c.set("requestId", requestId);
  c.set("log", log);
  await next();
  c.res.headers.set("X-Request-Id", requestId);
  const { status } = c.res;
  console[status < 500 && !log.stack ? "log" : "error"](
    JSON.stringify({ requestId, method: c.req.method, status, ...log }),
  );
};
