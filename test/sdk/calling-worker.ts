/** A Worker that calls the service through the client, as it would over a service binding. */
import { createClient } from "../../sdk/index.ts";
import service from "../../worker/index.ts";

export default {
  async fetch(request, env) {
    const fetch = async (url, init) => service.fetch(new Request(url, init), env);
    const client = createClient({ baseUrl: "https://service.example", fetch });
    return Response.json(await client.solve(await request.json()));
  },
};
