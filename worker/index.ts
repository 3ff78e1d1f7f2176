import { app } from "./app.ts";
import { warmUp } from "./warm-up.ts";

await warmUp();
// The first line that an isolate logs can take milliseconds, so it should not be a request's.
console.log(JSON.stringify({ event: "start" }));

export default { fetch: app.fetch };
