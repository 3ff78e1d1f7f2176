import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { type Service, type ServiceContext, splitList, stateOf } from "../env.ts";

function allowOrigin(origin: string, c: ServiceContext): string | undefined {
  const { env, options } = stateOf(c);
  const allowed = options.corsOrigins ?? splitList(env.CORS_ORIGINS ?? "*");
  if (allowed.includes("*")) return "*";
  return allowed.some((entry) => entry.replace(/\/$/, "").toLowerCase() === origin) ? origin : undefined;
}

export const crossOrigin: MiddlewareHandler<Service> = cors({
  origin: allowOrigin,
  allowMethods: ["GET", "POST"],
  exposeHeaders: ["Retry-After", "X-Request-Id"],
  maxAge: 86_400,
});

/** An SVG answer opened in a browser may use its own styles, and nothing else. */
export const security: MiddlewareHandler<Service> = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    styleSrc: ["'unsafe-inline'"],
    frameAncestors: ["'none'"],
  },
  crossOriginResourcePolicy: "cross-origin",
  strictTransportSecurity: "max-age=15552000",
  xFrameOptions: "DENY",
});
