import { readFileSync } from "node:fs";
import { Hono } from "hono";
import { expect, onTestFinished, test, vi } from "vitest";
import { createClient } from "../../sdk/index.ts";
import { ABOUT } from "../../worker/about.ts";
import { createApp } from "../../worker/app.ts";
import { AROUND_A_DISK, AROUND_A_DISK_LENGTH } from "../support/spoilt.ts";
import { bundleWorker, ROOT, startWorker } from "../support/worker.ts";

const post = (body, headers = {}) => ({ method: "POST", body: JSON.stringify(body), headers });

test("in workerd it serves under a path of another app, with its limits and its errors", async () => {
  const host = await startWorker({
    script: await bundleWorker("test/worker/host-worker.ts"),
    rateLimit: false,
  });
  onTestFinished(host.stop);
  const client = createClient({ baseUrl: `${host.url}/teams/red/tours` });
  expect((await client.solve(AROUND_A_DISK)).length).toBeCloseTo(AROUND_A_DISK_LENGTH, 4);
  expect((await client.openapi()).servers).toEqual([{ url: "/teams/red/tours" }]);
  await expect(client.solve({ regions: Array(3).fill(AROUND_A_DISK.regions[0]) })).rejects.toMatchObject({
    code: "limit_exceeded",
    status: 422,
    requestId: expect.any(String),
  });
  const wrong = await fetch(`${host.url}/teams/red/tours/v1/solve`);
  expect([wrong.status, wrong.headers.get("allow")]).toEqual([405, "POST"]);
});

test("mounted at the root, it leaves the other routes, their errors and their variables alone", async () => {
  const host = new Hono()
    .use(async (c, next) => {
      c.set("requestId", "mine");
      await next();
      c.header("x-mine", c.get("requestId"));
    })
    .route("/", createApp({ apiKeys: ["key"] }))
    .post("/v1/orders", (c) => c.text("taken"))
    .get("/broken", () => Promise.reject(new Error("mine")))
    .onError((error, c) => c.text(error.message, 500));
  const order = await host.request("/v1/orders", post({}));
  expect(await order.text()).toBe("taken");
  expect([...order.headers.keys()]).toEqual(["content-type", "x-mine"]);
  expect(await (await host.request("/broken")).text()).toBe("mine");
  expect(await (await host.request("/nothing")).text()).toBe("404 Not Found");
  const refused = await host.request("/v1/solve", post(AROUND_A_DISK));
  expect([refused.status, refused.headers.get("x-mine")]).toEqual([401, "mine"]);
});

test("it takes a body that the other app has read", async () => {
  const host = new Hono().use((c, next) => c.req.json().then(next)).route("/", createApp());
  expect(await (await host.request("/v1/solve", post(AROUND_A_DISK))).json()).toMatchObject({
    status: "solved",
  });
});

test("an option replaces its variable, and the other variables stand", async () => {
  const app = createApp({ limits: { regions: 7 }, apiKeys: ["new"], corsOrigins: ["https://a.example"] });
  const env = { MAX_REGIONS: 8, MAX_VERTICES: 9, API_KEYS: "old", CORS_ORIGINS: "*" };
  const answer = await app.request("/v1/methods", { headers: { origin: "https://b.example" } }, env);
  expect(answer.headers.get("access-control-allow-origin")).toBeNull();
  expect((await answer.json()).limits).toMatchObject({ regions: 7, vertices: 9 });
  const status = async (key) =>
    (await app.request("/v1/solve", post(AROUND_A_DISK, { authorization: `Bearer ${key}` }), env)).status;
  expect([await status("new"), await status("old")]).toEqual([200, 401]);
});

test("it logs only when asked", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await createApp().request("/v1/health");
  expect(log).not.toHaveBeenCalled();
  await createApp({ log: true }).request("/v1/health");
  expect(log).toHaveBeenCalledOnce();
});

test.each([
  [{ apiKey: "key" }, "apiKey"],
  [{ apiKeys: "key" }, "apiKeys"],
  [{ apiKeys: [""] }, "apiKeys"],
  [{ apiKeys: [undefined] }, "apiKeys"],
  [{ limits: { region: 5 } }, "limits.region"],
  [{ limits: { work: 0 } }, "limits.work"],
])("createApp(%j) is refused", (options, path) => {
  expect(() => createApp(options)).toThrow(expect.objectContaining({ path }));
});

test("the service names itself as package.json does", () => {
  expect(JSON.parse(readFileSync(`${ROOT}package.json`, "utf8"))).toMatchObject(ABOUT);
});
