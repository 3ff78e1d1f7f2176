/** The route table as a Hono app. Its middleware stands on its own routes alone, so that it can be mounted. */
import { Hono } from "hono/tiny";
import { TouringError } from "../shared/error.ts";
import { CONTENT_TYPES } from "../shared/formats/vocabulary.ts";
import { routeEntries } from "../shared/schema/routes.ts";
import { type AppOptions, type Service, stateOf } from "./env.ts";
import { answerError } from "./errors.ts";
import { handlers } from "./handlers.ts";
import { readLimits } from "./limits.ts";
import { access } from "./middleware/access.ts";
import { crossOrigin, security } from "./middleware/headers.ts";
import { logRequest } from "./middleware/log.ts";

const ROUTE_LIST = routeEntries.map(([, { method, path }]) => `${method} ${path}`).join(", ");

/** A Worker that is starting may neither draw a random number nor make a body of text, so a warm-up does neither. */
export function buildApp(options: AppOptions, isWarmUp = false): Hono<Service> {
  // The tiny router has nothing to build on the first request.
  const app = new Hono<Service>({ strict: false });
  const begin = logRequest(options, isWarmUp);
  for (const [name, { method, path }] of routeEntries) {
    app.use(path, begin, security, crossOrigin);
    if (method === "POST") app.post(path, access);
    app.on(method, path, async (c) => {
      const { log, env } = stateOf(c);
      log.route = name;
      const { text, output } = await handlers[name](c, readLimits(env, options.limits));
      return new Response(isWarmUp ? null : text, { headers: { "content-type": CONTENT_TYPES[output] } });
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
  return app;
}
