import type { RateLimit } from "@cloudflare/workers-types";
import type { Context } from "hono";
import type { ErrorCode } from "../shared/error.ts";

/** What wrangler.toml and the secrets provide. The `MAX_` variables are read by limits.ts. */
export interface Env {
  /** A secret: keys separated by commas or white space. Without it the service is open. */
  API_KEYS?: string;
  /** `*`, or origins separated by commas or white space. */
  CORS_ORIGINS?: string;
  RATE_LIMITER?: RateLimit;
  RETRY_AFTER_SECONDS?: number | string;
  [limit: `MAX_${string}`]: number | string | undefined;
}

/** What a request adds to its log line: counts and our own words, never anything the caller sent. */
export interface LogFields {
  route?: string;
  /** The position of the caller's key in `API_KEYS`, from 1. */
  key?: number;
  bytes?: number;
  problems?: number;
  work?: number;
  code?: ErrorCode;
  stack?: string[];
}

export interface Service {
  Bindings: Env;
  Variables: { requestId: string; log: LogFields };
}

export type ServiceContext = Context<Service>;

export function splitList(list: string): string[] {
  return list.split(/[\s,]+/).filter((item) => item !== "");
}
