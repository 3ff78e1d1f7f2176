import type { Context } from "hono";
import type { ErrorCode } from "../shared/error.ts";
import type { Limits } from "../shared/schema/service-types.ts";

export interface AppLimits extends Limits {
  /** The bodies that an isolate is receiving, all together. */
  inFlightBytes: number;
}

/** Each option that is given replaces the Worker's variable of the same meaning. */
export interface AppOptions {
  /** Each replaces its `MAX_` variable. */
  limits?: { [Limit in keyof AppLimits]?: number | undefined } | undefined;
  /** With a list, every POST needs `Authorization: Bearer KEY`. Replaces `API_KEYS`. */
  apiKeys?: readonly string[] | undefined;
  /** The origins of the pages that may call it, or `"*"` among them for all. Replaces `CORS_ORIGINS`. */
  corsOrigins?: readonly string[] | undefined;
  /** Write a line of JSON for each request. By default only a fault of the service gets one. */
  log?: boolean | undefined;
}

/** What wrangler.toml and the secrets may provide. The `MAX_` variables are read by limits.ts. */
export interface Env {
  /** A secret: keys separated by commas or white space. Without it the service is open. */
  API_KEYS?: string;
  /** `*`, or origins separated by commas or white space. */
  CORS_ORIGINS?: string;
  RATE_LIMITER?: { limit?(options: { key: string }): Promise<{ success: boolean }> };
  RETRY_AFTER_SECONDS?: number | string;
  [limit: `MAX_${string}`]: number | string | undefined;
}

/** What a request adds to its log line: counts and our own words, never anything the caller sent. */
export interface LogFields {
  route?: string;
  /** The position of the caller's key among the keys, from 1. */
  key?: number;
  bytes?: number;
  problems?: number;
  work?: number;
  code?: ErrorCode;
  stack?: string[];
}

export interface RequestState {
  readonly requestId: string;
  readonly log: LogFields;
  readonly options: AppOptions;
  /** Empty where there are no bindings. */
  readonly env: Env;
}

/** One variable, under a name that the app which mounts this one will not use. */
export interface Service {
  Variables: { touringRegions: RequestState };
}

export type ServiceContext = Context<Service>;

export function stateOf(c: ServiceContext): RequestState {
  return c.get("touringRegions");
}

export function splitList(list: string): string[] {
  return list.split(/[\s,]+/).filter((item) => item !== "");
}
