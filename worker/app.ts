import { Hono } from "hono/tiny";
import { TouringError } from "../shared/error.ts";
import { routeEntries } from "../shared/schema/routes.ts";
import type { Service, ServiceContext } from "./env.ts";
import { answerError } from "./errors.ts";
import { handlers } from "./handlers.ts";
import { readLimits } from "./limits.ts";
import { access } from "./middleware/access.ts";
import { crossOrigin, security } from "./middleware/headers.ts";
import { logRequest } from "./middleware/log.ts";

function noSuchRoute(c: ServiceContext): TouringError {
  const methods = routeEntries.filter(([, { path }]) => path === c.req.path).map(([, { method }]) => method);
  if (methods.length > 0) {
    c.header("Allow", methods.join(", ").replace("GET", "GET, HEAD"));
    return new TouringError("method_not_allowed", `Use ${methods.join(" or ")} for ${c.req.path}.`);
  }
  const known = routeEntries.map(([, { method, path }]) => `${method} ${path}`);
  return new TouringError("not_found", `No such route. The routes are ${known.join(", ")}.`);
}

// The tiny router has nothing to build on the first request.
export const app = new Hono<Service>({ strict: false });

app.use(logRequest, security, crossOrigin);
app.post("*", access);
for (const [name, { method, path }] of routeEntries) {
  app.on(method, path, (c) => {
    c.var.log.route = name;
    return handlers[name](c, readLimits(c.env));
  });
}
app.notFound((c) => answerError(noSuchRoute(c), c));
app.onError(answerError);
