/** stored/ holds inputs of release 5348325 and the tours that it wrote. Neither they nor these calls may change. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { readProblem, writeTour } from "../../shared/formats/index.ts";
import { claimedTourSchema, tourSchema } from "../../shared/schema/tour.ts";
import { solve, verify } from "../../shared/solver/index.ts";
import { ROOT, startWorker } from "../support/worker.ts";

const STORED = join(ROOT, "test/release/stored");
const FILES = ["disks.csv", "fields.geojson", "inspection.plan", "race.xctsk", "shapes.json", "triangle.cup"];

const text = (name) => readFileSync(join(STORED, name), "utf8");
const written = (file, extension) => text(file.replace(/\..*/, `.tour.${extension}`));
const tourOf = (file) => JSON.parse(written(file, "json"));

function expectTourOf(file, { status, length }) {
  expect(status).toBe("solved");
  expect(Math.abs(length / tourOf(file).length - 1)).toBeLessThan(1e-5);
}

describe.each(FILES)("%s", (file) => {
  it("gives the same length, and its stored tour is still valid", async () => {
    const { problem } = await readProblem(text(file));
    expectTourOf(file, solve(problem));
    expect(verify(problem, claimedTourSchema.parse(tourSchema.parse(tourOf(file)))).violations).toEqual([]);
  });

  it("opens whole from its stored GeoJSON, whose properties are all still written", async () => {
    const reading = await readProblem(text(file));
    const reopened = await readProblem(written(file, "geojson"));
    expect(reopened.problem.regions).toMatchObject(
      reading.problem.regions.map(({ id, ...region }) => region),
    );
    expectTourOf(file, solve(reopened.problem));
    const outline = (geojson) =>
      JSON.parse(geojson).features.map(({ properties, geometry }) => ({
        role: properties.role,
        type: geometry.type,
        has: Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, typeof value])),
      }));
    expect(outline(writeTour({ ...reading, tour: tourOf(file) }, "geojson"))).toMatchObject(
      outline(written(file, "geojson")),
    );
  });
});

const worker = await startWorker();
afterAll(() => worker.stop());

it.each([
  [
    "solve race.xctsk --ess circle --task 1 -q",
    0,
    /^9 +Goal +45\.78\d+ +6\.21\d+ .*\n\nTotal +79\.16\d km\nSpeed section +73\.93/m,
  ],
  [
    "solve disks.csv -o csv --format csv --encoding utf-8 --decimal point",
    0,
    /^stop,name,x,y,leg,total\r?\n1,Dock,0,0,0,0/,
  ],
  ["solve disks.csv --closed -e 1e-9 -m conic --space euclidean --certificate -o json", 0, /"certificate":/],
  ["solve inspection.plan -r 20m --no-closed --output svg", 0, /<\/svg>/],
  ["solve fields.geojson --output gpx", 0, /<rtept /],
  ["solve shapes.json --max-work 1 -o json", 3, /"reason":"budget"/],
  ["verify disks.csv disks.tour.json -o json", 0, /"valid":true,"length":[\d.]+,"lowerBound":/],
  ["verify shapes.json disks.tour.json -o json", 4, /"valid":false/],
  ["solve missing.csv", 1, /^$/],
  ["solve disks.csv --colour", 2, /^$/],
])("touring-regions %s exits with %i", (line, code, output) => {
  const args = [join(ROOT, "sdk/cli/main.ts"), ...line.split(" ")];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: STORED, encoding: "utf8" });
  expect(status).toBe(code);
  expect(stdout).toMatch(output);
});

it("answers on each route as it did", async () => {
  const post = async (path, body) => (await worker.post(path, body)).json();
  const get = async (path) => (await fetch(worker.url + path)).json();
  const problem = JSON.parse(text("shapes.json"));
  expectTourOf("shapes.json", await post("/v1/solve", problem));
  const { results } = await post("/v1/solve/batch", { problems: [problem, { regions: 1 }] });
  expectTourOf("shapes.json", results[0].tour);
  expect(results[1].error).toMatchObject({ code: "invalid_input", path: "regions" });
  const file = await post("/v1/solve/file?format=xctsk&ess=circle&epsilon=1e-6", text("race.xctsk"));
  expectTourOf("race.xctsk", file.tour);
  expect(file).toMatchObject({
    format: "xctsk",
    problem: { space: "wgs84" },
    speedSection: expect.closeTo(73932, -1),
  });
  expect(await post("/v1/verify", { problem, tour: tourOf("shapes.json") })).toMatchObject({ valid: true });
  expect(await post("/v1/solve?output=geojson", problem)).toMatchObject({ type: "FeatureCollection" });
  expect(await get("/v1/health")).toMatchObject({ status: "ok" });
  expect(Object.keys((await get("/v1/methods")).limits)).toEqual(
    expect.arrayContaining([
      "bodyBytes",
      "fileBytes",
      "values",
      "regions",
      "vertices",
      "outputPoints",
      "batchSize",
      "work",
    ]),
  );
  expect(await get("/openapi.json")).toHaveProperty(["paths", "/v1/solve"]);
});
