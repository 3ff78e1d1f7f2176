import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { deflateSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readProblem } from "../../shared/formats/index.ts";
import { solve } from "../../shared/solver/index.ts";
import { createApp } from "../../worker/app.ts";
import { LIMIT_VARIABLES } from "../../worker/limits.ts";
import { overlappingBallsInSpace } from "../support/families.ts";
import { overlappingSpheres } from "../support/hard-families.ts";
import { AROUND_A_DISK } from "../support/spoilt.ts";
import { CONFIG, ROOT, startWorker } from "../support/worker.ts";

const LIMITS = {
  bodyBytes: 100_000,
  fileBytes: 20_000,
  values: 8000,
  regions: 200,
  vertices: 50,
  outputPoints: 30,
  batchSize: 8,
  work: 5000,
};

let worker: Awaited<ReturnType<typeof startWorker>>;
beforeAll(async () => {
  const vars = Object.entries(LIMITS).map(([limit, value]) => [LIMIT_VARIABLES[limit][0], String(value)]);
  worker = await startWorker({ vars: Object.fromEntries(vars) });
});
afterAll(() => worker.stop());

async function expectPast(request, status, limit) {
  const response = await request;
  const { code, detail } = await response.json();
  expect([response.status, code]).toEqual([status, "limit_exceeded"]);
  expect(detail).toContain(`${limit} limit of ${LIMITS[limit]}`);
  expect(detail).toContain("touring-regions/solver");
}

async function batchWithin(limits, problems) {
  const request = { method: "POST", body: JSON.stringify({ problems }) };
  return (await (await createApp({ limits }).request("/v1/solve/batch", request)).json()).results;
}

const points = (count) => Array.from({ length: count }, (_, i) => ({ type: "point", at: [i, 0] }));
const vertices = (count) => Array.from({ length: count }, (_, i) => [i, i * i]);
const padded = (bytes) => JSON.stringify(AROUND_A_DISK).padEnd(bytes);
const hard = { ...overlappingBallsInSpace(80), epsilon: 1e-9 };

test("wrangler.toml states the limits that apply when it is silent", () => {
  expect(CONFIG.vars).toMatchObject(Object.fromEntries(Object.values(LIMIT_VARIABLES)));
});

test("the free plan's environment sets every variable, and solves a race", async () => {
  const { vars } = CONFIG.env.free;
  expect(Object.keys(vars)).toEqual(Object.keys(CONFIG.vars));
  const race = { method: "POST", body: readFileSync(`${ROOT}examples/race.xctsk`) };
  const send = (query) => createApp().request(`/v1/solve/file${query}`, race, vars);
  expect((await (await send("")).json()).tour).toMatchObject({ status: "solved", legs: expect.any(Array) });
  expect(await (await send("?output=svg")).text()).toContain("<svg");
});

test("/v1/methods shows the limits that are set", async () => {
  expect((await (await fetch(`${worker.url}/v1/methods`)).json()).limits).toEqual(LIMITS);
});

test("a body may reach the limit but not pass it", async () => {
  expect((await worker.post("/v1/solve", padded(LIMITS.bodyBytes))).status).toBe(200);
  await expectPast(worker.post("/v1/solve", padded(LIMITS.bodyBytes + 1)), 413, "bodyBytes");
  await expectPast(worker.post("/v1/solve/file", padded(LIMITS.fileBytes + 1)), 413, "fileBytes");
});

test("a body with no Content-Length is measured as it is read", async () => {
  const stream = (bytes) => {
    const body = ReadableStream.from(
      padded(bytes)
        .match(/.{1,999}/g)
        .map((text) => Buffer.from(text)),
    );
    return fetch(`${worker.url}/v1/solve`, { method: "POST", body, duplex: "half" });
  };
  expect((await stream(LIMITS.bodyBytes)).status).toBe(200);
  await expectPast(stream(LIMITS.bodyBytes + 1), 413, "bodyBytes");
});

test.each([
  ["states a huge length and sends nothing", { "content-length": 1e12 }, ""],
  ["passes the limit and never ends", {}, padded(LIMITS.bodyBytes + 1)],
])("a caller who %s gets a 413 all the same", async (_, headers, text) => {
  const upload = request(`${worker.url}/v1/solve`, { method: "POST", headers });
  upload.flushHeaders();
  upload.write(text);
  const [{ statusCode }] = await once(upload, "response");
  upload.destroy();
  expect(statusCode).toBe(413);
});

test("a small body of very many values is refused before it is parsed", async () => {
  await expectPast(worker.post("/v1/solve", Array(LIMITS.values / 2).fill([])), 413, "values");
  const wide = Object.fromEntries(vertices(1000).map(([i]) => [`field ${i}`, 0]));
  for (const body of ["[".repeat(LIMITS.values), wide]) {
    expect((await (await worker.post("/v1/solve", body)).json()).detail).toContain("than any request");
  }
  const name = "[,".repeat(LIMITS.values);
  expect((await worker.post("/v1/solve", { regions: [{ ...points(1)[0], name }] })).status).toBe(200);
});

test("regions are counted with the parts of unions, on every route", async () => {
  const problem = { regions: points(LIMITS.regions + 1) };
  expect((await worker.post("/v1/solve", { regions: points(LIMITS.regions) })).status).toBe(200);
  await expectPast(worker.post("/v1/solve", problem), 422, "regions");
  await expectPast(
    worker.post("/v1/solve", { regions: [{ type: "union", parts: problem.regions }] }),
    422,
    "regions",
  );
  await expectPast(worker.post("/v1/verify", { problem, tour: { points: [] } }), 422, "regions");
  const { results } = await (
    await worker.post("/v1/solve/batch", { problems: [problem, AROUND_A_DISK] })
  ).json();
  expect(results).toMatchObject([{ error: { code: "limit_exceeded" } }, { tour: { status: "solved" } }]);
  const file = await worker.post("/v1/solve/file", `x,y\n${vertices(LIMITS.regions + 9).join("\n")}`);
  expect(await file.json()).toMatchObject({
    code: "limit_exceeded",
    detail: expect.stringContaining("regions"),
  });
});

test.each([
  { type: "polyline", vertices: vertices(51) },
  { type: "hull", points: vertices(51) },
  { type: "polygon", vertices: vertices(3), holes: [vertices(24), vertices(24)] },
  { type: "intersection", halfspaces: vertices(13).map((normal) => ({ normal, offset: 1 })) },
])("the vertices of a $type are counted", async (region) => {
  await expectPast(worker.post("/v1/solve", { regions: [region] }), 422, "vertices");
});

test("in 16 dimensions a region weighs 64, wherever the first coordinates are", async () => {
  const center = Array(16).fill(0);
  const ball = { type: "ball", center, radius: 1 };
  const union = {
    type: "union",
    parts: [{ type: "intersection", halfspaces: [], balls: [{ radius: 1, center }] }],
  };
  expect((await worker.post("/v1/solve", { regions: [ball, ball, ball] })).status).toBe(200);
  await expectPast(worker.post("/v1/solve", { regions: [union, ball, ball, ball] }), 422, "regions");
});

test("on the earth a region weighs 5", async () => {
  const onEarth = (count) => worker.post("/v1/solve", { space: "wgs84", regions: points(count) });
  expect((await onEarth(LIMITS.regions / 5)).status).toBe(200);
  await expectPast(onEarth(LIMITS.regions / 5 + 1), 422, "regions");
});

test("a problem that is written as a file has smaller limits", async () => {
  const draw = (path, body) => worker.post(`${path}?output=svg`, body);
  expect((await draw("/v1/solve", { regions: points(LIMITS.outputPoints) })).status).toBe(200);
  for (const path of ["/v1/solve", "/v1/solve/file"]) {
    await expectPast(draw(path, { regions: points(LIMITS.outputPoints + 1) }), 422, "outputPoints");
    await expectPast(draw(path, padded(LIMITS.fileBytes + 1)), 413, "fileBytes");
  }
});

test("a batch may reach the limit but not pass it", async () => {
  const batch = (size) => worker.post("/v1/solve/batch", { problems: Array(size).fill(AROUND_A_DISK) });
  expect((await batch(LIMITS.batchSize)).status).toBe(200);
  await expectPast(batch(LIMITS.batchSize + 1), 422, "batchSize");
});

test.each([
  ["regions", { regions: points(0.4 * LIMITS.regions) }],
  ["vertices", { regions: [{ type: "hull", points: vertices(0.4 * LIMITS.vertices) }] }],
  ["regions", { regions: [...points(0.4 * LIMITS.regions), { type: "blob" }] }],
])("the limit on %s holds for a whole batch, failed problems included", async (limit, problem) => {
  const results = await batchWithin({ ...LIMITS, work: 1e7 }, [problem, problem, problem, AROUND_A_DISK]);
  expect(results.map(({ error }) => error?.code === "budget_too_small")).toEqual([false, false, true, false]);
  expect(results[2].error).toMatchObject({
    path: "maxWork",
    detail: expect.stringContaining(`${limit} limit`),
  });
});

test("a batch pays for the work of a problem that fails", async () => {
  const polygon = { type: "polygon", vertices: vertices(2000) };
  const failing = { regions: [polygon, { type: "blob" }] };
  const results = await batchWithin({ work: 1000 }, [failing, AROUND_A_DISK]);
  expect(results.map(({ error }) => error.code)).toEqual(["invalid_input", "budget_too_small"]);
});

test("obstacles and the fence count as regions do", async () => {
  const disk = { type: "ball", center: [0, 0], radius: 1 };
  const polygon = { type: "polygon", vertices: vertices(26) };
  const post = (more) => worker.post("/v1/solve", { ...AROUND_A_DISK, ...more });
  await expectPast(post({ obstacles: Array(LIMITS.regions / 5).fill(disk) }), 422, "regions");
  await expectPast(
    post({ obstacles: [polygon], fence: { type: "union", parts: [polygon] } }),
    422,
    "vertices",
  );
});

test("a file that unpacks to more than the limit is refused", async () => {
  const packed = deflateSync(Buffer.alloc(100 * LIMITS.fileBytes, " ")).toString("base64");
  const response = await worker.post("/v1/solve/file", `XCTSKZ:${packed}`);
  expect(await response.json()).toMatchObject({ code: "limit_exceeded" });
});

test.each([undefined, 1e12])("the work limit caps a maxWork of %s, and the tour says so", async (maxWork) => {
  const tour = await (await worker.post("/v1/solve", { ...hard, maxWork })).json();
  expect(tour).toMatchObject({ status: "stopped", reason: "budget" });
  expect(tour.work).toBeLessThanOrEqual(LIMITS.work);
  expect(tour.detail).toContain("MAX_WORK");
});

test("a smaller maxWork stands", async () => {
  const tour = await (await worker.post("/v1/solve", { ...hard, maxWork: 500 })).json();
  expect(tour.work).toBeLessThanOrEqual(500);
  expect(tour.detail).toContain("maxWork");
});

test("a batch shares one work limit, and hard problems do not starve an easy one", async () => {
  // Its work is all search. Reading cannot stop halfway, and would overdraw a share.
  const circles = overlappingSpheres(15);
  const { work } = solve(circles);
  const results = await batchWithin({ work }, [circles, circles, circles, AROUND_A_DISK]);
  expect(results.map(({ tour }) => tour.status)).toEqual(["stopped", "stopped", "stopped", "solved"]);
  expect(results.reduce((sum, { tour }) => sum + tour.work, 0)).toBeLessThanOrEqual(work);
});

test("a method that cannot fit is refused with the limit named, and the rest of its batch is solved", async () => {
  const problems = [{ ...AROUND_A_DISK, method: "unions", epsilon: 1e-4 }, AROUND_A_DISK];
  const { results } = await (await worker.post("/v1/solve/batch", { problems })).json();
  expect(results).toMatchObject([
    { error: { code: "budget_too_small", detail: expect.stringContaining("MAX_WORK") } },
    { tour: { status: "solved" } },
  ]);
});

test("the solving that reading a race takes comes out of the work limit", async () => {
  const race = readFileSync(`${ROOT}examples/race.xctsk`);
  const reading = await readProblem(race);
  const work = reading.work + Math.floor(solve(reading.problem).work / 2);
  const answer = await createApp({ limits: { work } }).request("/v1/solve/file", {
    method: "POST",
    body: race,
  });
  const { tour } = await answer.json();
  expect(tour).toMatchObject({ status: "stopped", detail: expect.stringContaining("MAX_WORK") });
  expect(tour.work).toBeLessThan(solve(reading.problem).work);
});
