/** A Worker of someone else's that mounts the service. */
import { Hono } from "hono";
import { createApp } from "../../worker/app.ts";

export default new Hono().route("/teams/:team/tours", createApp({ limits: { regions: 2 } }));
