/** The entry `touring-regions/worker`: the service as a Hono app. */
import type { Hono } from "hono";
import type { AppOptions } from "./env.ts";
import { checkOptions } from "./options.ts";
import { buildApp } from "./routing.ts";

export type { AppLimits, AppOptions } from "./env.ts";
export { warmUp } from "./warm-up.ts";

/**
 * The service, to serve as it is or to mount with `app.route(path, createApp())`. It needs no bindings, and leaves
 * the other routes of the app that mounts it as they are.
 *
 * @throws TouringError for a bad option.
 */
export function createApp(options: AppOptions = {}): Hono {
  checkOptions(options);
  return buildApp(options) as unknown as Hono;
}
