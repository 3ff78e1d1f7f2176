import { createApp, warmUp } from "./app.ts";

await warmUp();
// The first line that an isolate logs can take milliseconds, so it should not be a request's.
console.log(JSON.stringify({ event: "start" }));

export default { fetch: createApp({ log: true }).fetch };
