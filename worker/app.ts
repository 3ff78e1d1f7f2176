/** The entry `touring-regions/worker`: the service as a Hono app. */
import type { Hono as App } from "hono";
import { Hono } from "hono/tiny";
import { TouringError } from "../shared/error.ts";
import { routeEntries } from "../shared/schema/routes.ts";
import { type AppOptions, type Service, stateOf } from "./env.ts";
import { answerError } from "./errors.ts";
import { handlers } from "./handlers.ts";
import { readLimits } from "./limits.ts";
import { access } from "./middleware/access.ts";
import { crossOrigin, security } from "./middleware/headers.ts";
import { logRequest } from "./middleware/log.ts";
import { checkOptions } from "./options.ts";

export type { AppLimits, AppOptions } from "./env.ts";
export { warmUp } from "./warm-up.ts";

const ROUTE_LIST = routeEntries.map(([, { method, path }]) => `${method} ${path}`).join(", ");

/**
 * The service, to serve as it is or to mount with `app.route(path, createApp())`. It needs no bindings. Its
 * middleware stands on its own routes alone, so the other routes of the app that mounts it are left as they are.
 *
 * @throws TouringError for a bad option.
 */
export function createApp(options: AppOptions = {}): App {
  checkOptions(options);
  // The tiny router has nothing to build on the first request.
  const app = new Hono<Service>({ strict: false });
  const begin = logRequest(options);
  for (const [name, { method, path }] of routeEntries) {
    app.use(path, begin, security, crossOrigin);
    if (method === "POST") app.post(path, access);
    app.on(method, path, (c) => {
      const { log, env } = stateOf(c);
      log.route = name;
      return handlers[name](c, readLimits(env, options.limits));
    });
    app.all(path, (c) => {
      c.header("Allow", method.replace("GET", "GET, HEAD"));
      throw new TouringError("method_not_allowed", `Use ${method} for ${path}.`);
    });
  }
  app.onError(answerError);
  // Hono does not carry this over to an app that mounts this one.
  const elsewhere = new Hono<Service>().use(begin, security, crossOrigin, () => {
    throw new TouringError("not_found", `No such route. The routes are ${ROUTE_LIST}.`);
  });
  elsewhere.onError(answerError);
  app.notFound((c) => elsewhere.fetch(c.req.raw, c.env));
  return app as unknown as App;
}
