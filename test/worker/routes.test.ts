import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as z from "zod";
import { routeEntries, routes } from "../../shared/schema/routes.ts";
import { problemDetailsSchema } from "../../shared/schema/service.ts";
import { METHOD_NAMES } from "../../shared/schema/vocabulary.ts";
import { solve } from "../../shared/solver/index.ts";
import { disjointDisks } from "../support/families.ts";
import { AROUND_A_DISK, AROUND_A_DISK_LENGTH, ONE_OF_EACH_REGION } from "../support/spoilt.ts";
import { ROOT, startWorker } from "../support/worker.ts";

const TABLE = "name,x,y,radius\nhome,0,0,0\nmast,4,4,1\nfield,8,0,0\n";

let worker: Awaited<ReturnType<typeof startWorker>>;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

async function json(path, body, headers) {
  return (await worker.post(path, body, headers)).json();
}

async function errorOf(request) {
  const response = await request;
  expect(response.headers.get("content-type")).toBe("application/problem+json");
  const details = problemDetailsSchema.parse(await response.json());
  expect(details.status).toBe(response.status);
  expect(details.requestId).toBe(response.headers.get("x-request-id"));
  return details;
}

describe("POST /v1/solve", () => {
  test("takes JSON that curl -d calls a form, with a byte-order mark too", async () => {
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const tour = await json("/v1/solve", `\uFEFF${JSON.stringify(AROUND_A_DISK)}`, headers);
    expect(routes.solve.answer.parse(tour).length).toBeCloseTo(AROUND_A_DISK_LENGTH, 4);
  });

  test("gives the embedded solver's tour for every kind of region", async () => {
    const problem = { ...AROUND_A_DISK, regions: ONE_OF_EACH_REGION };
    const tour = await json("/v1/solve", problem);
    expect(tour.status).toBe("solved");
    expect(tour.length).toBeCloseTo(solve(problem).length, 9);
  });

  test("solves 50,000 named disks, and verifies their tour", async () => {
    const problem = disjointDisks(50_000);
    const regions = problem.regions.map((disk, i) => ({ ...disk, name: `Wendepunkt № ${i}` }));
    const tour = await json("/v1/solve", { ...problem, regions });
    expect(tour.status).toBe("solved");
    expect(await json("/v1/verify", { problem, tour })).toMatchObject({ valid: true });
  });

  test("reads a letter that lies across two pieces of a long body", async () => {
    const name = "→".repeat(200_000);
    const response = await worker.post("/v1/solve?output=geojson", {
      regions: [{ type: "point", at: [0, 0], name }],
    });
    expect((await response.json()).features[0].properties.name === name).toBe(true);
  });

  test.each([
    ["svg", "image/svg+xml", "<svg"],
    ["csv", "text/csv; charset=utf-8", "leg"],
    ["geojson", "application/geo+json", "FeatureCollection"],
  ])("answers ?output=%s with that file", async (output, type, word) => {
    const response = await worker.post(`/v1/solve?output=${output}`, AROUND_A_DISK);
    expect(response.headers.get("content-type")).toBe(type);
    expect(await response.text()).toContain(word);
  });

  test.each([
    ["?output=png", AROUND_A_DISK, 422, "invalid_input", "output"],
    ["?output=svg&output=csv", AROUND_A_DISK, 422, "invalid_input", "output"],
    ["?ouptut=svg", AROUND_A_DISK, 422, "unknown_field", "ouptut"],
    ["?constructor=1", AROUND_A_DISK, 422, "unknown_field", "constructor"],
    ["", "", 400, "invalid_json", ""],
    ["", "{regions: []}", 400, "invalid_json", ""],
    ["", new Uint8Array([0xff, 0xfe, 0x7b, 0]), 400, "invalid_json", ""],
    ["", { ...AROUND_A_DISK, closed: true }, 422, "conflicting_ends", "end"],
    ["", { regions: [{ type: "oracle" }] }, 422, "not_supported", "regions[0].type"],
  ])("refuses %j with %j", async (query, body, status, code, path) => {
    expect(await errorOf(worker.post(`/v1/solve${query}`, body))).toMatchObject({ status, code, path });
  });

  test("goes round an obstacle, and refuses a start inside one", async () => {
    const obstacles = [{ type: "box", min: [3, -4], max: [5, 4] }];
    const tour = await json("/v1/solve", { start: [0, 0], end: [8, 0], regions: [], obstacles });
    expect(routes.solve.answer.parse(tour).length).toBeCloseTo(5 + 2 + 5, 9);
    const inside = worker.post("/v1/solve", { start: [4, 0], end: [8, 0], regions: [], obstacles });
    expect(await errorOf(inside)).toMatchObject({ status: 422, code: "unreachable", path: "start" });
  });

  test("writes a mission at the altitude of the query", async () => {
    const problem = { space: "wgs84", start: [8, 47], regions: [{ type: "point", at: [8.01, 47] }] };
    expect(await (await worker.post("/v1/solve?output=wpl&altitude=73", problem)).text()).toMatch(
      /^QGC WPL.*\t73\b/s,
    );
    expect(await errorOf(worker.post("/v1/solve?output=wpl", problem))).toMatchObject({ path: "altitude" });
  });

  test("lists the first 20 of many faults", async () => {
    const regions = Array(10_000).fill({ type: "ball", center: [0, 0], radius: -1 });
    const { issues } = await errorOf(worker.post("/v1/solve", { regions }));
    expect(issues.map(({ path }) => path)).toEqual(
      Array.from({ length: 20 }, (_, i) => `regions[${i}].radius`),
    );
  });

  test("keeps an error short when the fault is huge", async () => {
    const huge = "x".repeat(1e6);
    const nested = "[".repeat(1e5) + "]".repeat(1e5);
    const unions = `${'{"type":"union","parts":['.repeat(1e4)}${"]}".repeat(1e4)}`;
    for (const body of [
      huge,
      { [huge]: 1 },
      { method: huge },
      `{"regions":${nested}}`,
      `{"regions":[${unions}]}`,
    ]) {
      const details = await errorOf(worker.post("/v1/solve", body));
      expect(details.status).toBeLessThan(500);
      expect(JSON.stringify(details).length).toBeLessThan(2000);
    }
  });
});

describe("POST /v1/solve/batch", () => {
  test("one bad problem does not fail the others", async () => {
    const problems = [
      AROUND_A_DISK,
      { regions: [{ type: "blob" }] },
      null,
      { start: [0], end: [2], regions: [] },
    ];
    const { results } = routes.solveBatch.answer.parse(await json("/v1/solve/batch", { problems }));
    expect(results).toMatchObject([
      { tour: { length: expect.closeTo(AROUND_A_DISK_LENGTH, 4) } },
      { error: { status: 422, code: "invalid_input", path: "regions[0].type" } },
      { error: { code: "invalid_input" } },
      { tour: { length: 2 } },
    ]);
  });

  test("an empty batch has no results, and a misspelt one is refused", async () => {
    expect(await json("/v1/solve/batch", { problems: [] })).toEqual({ results: [] });
    expect(await json("/v1/solve/batch", { problem: [] })).toMatchObject({
      code: "unknown_field",
      path: "problem",
    });
  });
});

describe("POST /v1/solve/file", () => {
  test("answers with the problem, its tour and the format", async () => {
    const answer = routes.solveFile.answer.parse(await json("/v1/solve/file", TABLE));
    expect(answer).toMatchObject({ format: "csv", warnings: [] });
    expect(answer.tour.length).toBeCloseTo(AROUND_A_DISK_LENGTH, 4);
  });

  test("takes numbers, flags and text from the query", async () => {
    const { problem, tour } = await json(
      "/v1/solve/file?radius=1&epsilon=1e-8&closed&certificate=true",
      "x,y\n0,0\n5,0",
    );
    expect(problem).toMatchObject({ epsilon: 1e-8, closed: true, certificate: true });
    expect(tour.length).toBeCloseTo(2 * (5 - 2), 6);
  });

  test("takes a form with one file, as curl -F sends", async () => {
    const body = new FormData();
    body.set("file", new Blob([TABLE]), "stops.csv");
    const send = () => fetch(`${worker.url}/v1/solve/file`, { method: "POST", body });
    expect((await (await send()).json()).tour.length).toBeCloseTo(AROUND_A_DISK_LENGTH, 4);
    body.set("radius", "400");
    expect(await errorOf(send())).toMatchObject({ code: "invalid_file" });
  });

  test("chooses the order on request, and always gives the path", async () => {
    const { tour } = await json("/v1/solve/file?order=free&seed=3", "x,y\n0,0\n9,0\n4,0");
    expect(tour).toMatchObject({ length: 9, legs: [{}, {}] });
    expect((await json("/v1/solve/file", "x,y\n0,0\n9,0\n4,0")).tour.path).toEqual([
      [0, 0],
      [9, 0],
      [4, 0],
    ]);
  });

  test("writes a mission back, and keeps its items out of the JSON answer", async () => {
    const mission = readFileSync(`${ROOT}examples/inspection.plan`);
    expect(routes.solveFile.answer.safeParse(await json("/v1/solve/file", mission)).error).toBeUndefined();
    expect(await json("/v1/solve/file?output=plan", mission)).toMatchObject({ fileType: "Plan" });
    expect(await (await worker.post("/v1/solve/file?output=kml", mission)).text()).toContain("<kml");
  });

  test("draws the file on request", async () => {
    expect(await (await worker.post("/v1/solve/file?output=svg", TABLE)).text()).toMatch(/<svg.*mast/s);
  });

  test.each([
    ["?epsilon=", "invalid_input", "epsilon"],
    ["?epsilon=0x1", "invalid_input", "epsilon"],
    ["?epsilon=2", "out_of_range", "epsilon"],
    ["?closed=maybe", "invalid_input", "closed"],
    ["?limits=1", "unknown_field", "limits"],
  ])("refuses %s", async (query, code, path) => {
    expect(await errorOf(worker.post(`/v1/solve/file${query}`, TABLE))).toMatchObject({ code, path });
  });
});

describe("POST /v1/verify", () => {
  test("finds a point outside its region", async () => {
    const verdict = await json("/v1/verify", { problem: AROUND_A_DISK, tour: { points: [[4, 0]] } });
    expect(routes.verify.answer.parse(verdict)).toMatchObject({
      valid: false,
      length: 8,
      violations: [{ path: "points[0]" }],
    });
  });

  test("refuses a misspelt claim", async () => {
    const body = { problem: AROUND_A_DISK, tour: { points: [[4, 3]], lowerbound: 99 } };
    expect(await json("/v1/verify", body)).toMatchObject({ code: "unknown_field", path: "tour.lowerbound" });
  });
});

describe("GET", () => {
  const get = async (path) => (await fetch(worker.url + path)).json();

  test.each(routeEntries.filter(([, { method }]) => method === "GET"))(
    "%s meets its schema",
    async (_, route) => {
      expect(route.answer.safeParse(await get(route.path)).error).toBeUndefined();
    },
  );

  test("/v1/methods lists every method", async () => {
    expect((await get("/v1/methods")).methods.map(({ name }) => name)).toEqual(METHOD_NAMES);
  });

  test("/openapi.json has every route, and no reference that leads nowhere", async () => {
    const document = await get("/openapi.json");
    for (const [name, { method, path }] of routeEntries) {
      expect(document.paths[path][method.toLowerCase()].operationId).toBe(name);
    }
    const references = [...JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g)].map(
      ([, target]) => target,
    );
    const targets = Object.keys(document.components.schemas).map((id) => `#/components/schemas/${id}`);
    expect(new Set(references)).toEqual(new Set(targets));
  });

  test("the Problem of /openapi.json takes good problems and refuses a misspelt field", async () => {
    const schemas = JSON.stringify((await get("/openapi.json")).components.schemas);
    const $defs = JSON.parse(schemas.replaceAll("#/components/schemas/", "#/$defs/"));
    const documented = z.fromJSONSchema({ ...$defs.Problem, $defs });
    expect(documented.safeParse({ regions: ONE_OF_EACH_REGION }).error).toBeUndefined();
    expect(documented.safeParse($defs.Problem.examples[0]).error).toBeUndefined();
    expect(documented.safeParse({ regions: [], epsilom: 1 }).success).toBe(false);
  });

  test("each example of /openapi.json gets the answer that it shows", async () => {
    const { paths } = await get("/openapi.json");
    for (const [, { path }] of routeEntries.filter(([, { method }]) => method === "POST")) {
      const { requestBody, responses } = paths[path].post;
      const [{ examples }] = Object.values(requestBody.content);
      expect(Object.keys(examples)).not.toEqual([]);
      for (const [name, { value }] of Object.entries(examples)) {
        expect(await json(path, value)).toEqual(
          responses[200].content["application/json"].examples[name].value,
        );
      }
    }
  });

  test("an unknown path is a 404, and the wrong method a 405 that names the right one", async () => {
    expect(await errorOf(fetch(`${worker.url}/v2/%E0%A4%A`))).toMatchObject({
      status: 404,
      code: "not_found",
    });
    const response = await fetch(`${worker.url}/v1/solve`);
    expect(response.headers.get("allow")).toBe("POST");
    expect(await errorOf(response)).toMatchObject({ status: 405, code: "method_not_allowed" });
  });
});
