import { describe, expect, it } from "vitest";
import {
  fromGeoJSON,
  OUTPUT_FORMATS,
  readProblem,
  toGeoJSON,
  writeTour,
} from "../../shared/formats/index.ts";
import { metered, workDone } from "../../shared/solver/geometry.ts";
import { solve } from "../../shared/solver/index.ts";
import { refusal, SAMPLES } from "./samples.ts";

const site = (id, x, properties) => ({
  type: "Feature",
  id,
  properties,
  geometry: { type: "Point", coordinates: [x, 0] },
});
const having = ({ features }, role) => features.filter(({ properties }) => properties.role === role);

function frozen(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

describe("GeoJSON objects", () => {
  const given = frozen({
    type: "FeatureCollection",
    features: [
      site("home", 0, { role: "start", crew: 2 }),
      site(7, 0.02, { name: "Far", region: "Bretagne", order: "A-113", tags: { height: 3 } }),
      site("b", 0.01, null),
    ],
  });
  const reading = frozen(fromGeoJSON(given, { order: "free" }));
  const tour = frozen(solve(reading.problem));
  const written = toGeoJSON({ ...reading, tour });

  it("keep each feature's id and properties, even under a name of ours", () => {
    for (const { id, properties } of given.features) {
      expect(written.features.find((feature) => feature.id === id)?.properties).toMatchObject(
        properties ?? {},
      );
    }
    expect(written.features[0].properties["tour:order"]).toBe(2);
    expect(having(written, "stop").map(({ properties }) => properties.id)).toEqual(["b", 7]);
  });

  it("have the line as one feature", () => {
    expect(having(written, "path").map(({ geometry }) => geometry)).toEqual([
      { type: "LineString", coordinates: [0, 0.01, 0.02].map((x) => [x, 0]) },
    ]);
  });

  it("are what the text is, and come out the same after another round", () => {
    expect(JSON.parse(writeTour({ ...reading, tour }, "geojson"))).toEqual(written);
    const again = fromGeoJSON(written);
    expect(again.problem).toEqual(reading.problem);
    expect(toGeoJSON({ ...again, tour })).toEqual(written);
  });

  it("are refused if they are text, or hold themselves", () => {
    const loop = { type: "GeometryCollection", geometries: [] };
    loop.geometries.push(loop);
    expect(() => fromGeoJSON(loop)).toThrow("nesting");
    expect(() => fromGeoJSON("{}")).toThrow("readProblem");
  });
});

describe("a tour in a free order among obstacles", () => {
  // The path goes to the second region, over the wall by two corners, and to the first.
  const problem = {
    start: [0, 0],
    regions: [
      { type: "point", at: [10, 0], name: "Far", id: "f" },
      { type: "point", at: [1, 0], name: "Near" },
    ],
    obstacles: [{ type: "box", min: [4, -9], max: [7, 4], name: "Wall", id: 1 }],
    fence: { type: "ball", center: [5, 0], radius: 8 },
    order: "free",
    seed: 4,
    clearance: 0,
    epsilon: 1e-4,
  };
  const path = [
    [0, 0],
    [1, 0],
    [4, 4],
    [7, 4],
    [10, 0],
  ];
  const legs = [
    { length: 1, pathIndex: 1 },
    { length: 13, pathIndex: 4 },
  ];
  const tour = {
    status: "stopped",
    reason: "order",
    length: 14,
    lowerBound: 13,
    gap: 1 / 14,
    points: [path[4], path[1]],
    order: [1, 0],
    path,
    legs,
  };

  it("is a table of its stops and turns, in the order of travel", () => {
    expect(writeTour({ problem, tour }, "csv").split("\r\n")).toEqual([
      "stop,name,x,y,leg,total,region,id",
      "start,,0,0,0,0,,",
      "1,Near,1,0,1,1,2,",
      "turn,,4,4,5,6,,",
      "turn,,7,4,3,9,,",
      "2,Far,10,0,5,14,1,f",
      "",
    ]);
  });

  it("reads back from GeoJSON as the same problem", async () => {
    const text = writeTour({ problem, tour }, "geojson");
    expect(having(JSON.parse(text), "path")[0].geometry.coordinates).toEqual(path);
    expect((await readProblem(text)).problem).toEqual(problem);
  });

  it("is drawn with its obstacles and its fence, and called the best order found", () => {
    const svg = writeTour({ problem, tour }, "svg");
    expect(svg).toMatch(/<g id="fence".*<circle.*<g id="obstacles".*Obstacle Wall.*<title>2 Far/s);
    expect(/<g id="path".*?d="M(.*?)"/s.exec(svg)[1].split(" ")).toHaveLength(2 * path.length);
    expect(svg).toContain("best order found");
    expect(writeTour({ problem, tour: { ...tour, order: undefined, reason: "budget" } }, "svg")).toContain(
      "for this order",
    );
  });

  it("is a GPX route through its turns, with a track round each zone", async () => {
    const obstacles = [{ type: "ball", center: [5, 0], radius: 9000 }];
    const gpx = writeTour({ problem: { ...problem, obstacles, space: "wgs84" }, tour }, "gpx");
    expect(gpx.match(/<type>\w+/g)).toEqual(["<type>obstacle", "<type>fence"]);
    expect((await readProblem(gpx)).problem.regions.map(({ at }) => at)).toEqual(path);
  });

  it.each([
    [{ path: undefined }, "tour.path"],
    [{ order: [1, 1] }, "tour.order"],
  ])("is not written with %j", (fault, place) => {
    expect(() => writeTour({ problem, tour: { ...tour, ...fault } }, "svg")).toThrow(place);
  });
});

it("no control character of a file reaches an output or a warning", async () => {
  const nasty = "a\u001b[2J\u0007\u007f\u009b\u202e";
  const features = [
    site(nasty, 0, { name: nasty, [nasty]: [nasty] }),
    site(1, 0.01, { role: nasty, note: nasty }),
  ];
  const reading = await readProblem(JSON.stringify({ name: nasty, features }), { altitude: 30 });
  const tour = solve(reading.problem);
  const texts = [
    ...OUTPUT_FORMATS.map((format) => writeTour({ ...reading, tour }, format)),
    ...reading.warnings,
  ];
  for (const text of [...texts, reading.title, reading.problem.regions[0].name]) {
    expect(text).not.toMatch(/[^\P{Cc}\t\r\n]|\u202e/u);
  }
});

describe("work", () => {
  const table = (rows) => `lat,lon,radius\n${"46.5,7.25,9000\n46.5,7.5,9000\n".repeat(rows / 2)}`;

  it("is reported by a reading, in step with the file", async () => {
    const [small, large] = [await readProblem(table(100)), await readProblem(table(1000))];
    expect(large.work / small.work).toBeGreaterThan(8);
    expect(large.work / small.work).toBeLessThan(11);
  });

  it("includes the solve that a race takes", async () => {
    const unmarked = SAMPLES.xctsk.replace(/"(SSS|ESS)"/g, "null");
    const { problem, work } = await readProblem(unmarked);
    expect((await readProblem(SAMPLES.xctsk)).work - work).toBeGreaterThan(solve(problem).work / 2);
  });

  it("ends a reading at its limit, before a costly repair too", async () => {
    const ring = Array.from({ length: 3000 }, (_, i) => [Math.cos(i / 477), Math.sin(i / 477)]);
    for (const text of [
      table(50_000),
      JSON.stringify({ type: "Polygon", coordinates: [[...ring, [0, 2]]] }),
    ]) {
      expect(await refusal(text, { limits: { work: 1e6 } })).toMatchObject({
        code: "limit_exceeded",
        message: expect.stringContaining("limits.work"),
      });
    }
  });

  it.each(["svg", "geojson"])("is counted while %s is drawn, and cut off by the meter", async (format) => {
    const { problem } = await readProblem(table(20_000));
    const tour = { points: problem.regions.map(({ center }) => center), length: 1, gap: 0, status: "solved" };
    const before = workDone();
    expect(() => metered(1, () => writeTour({ problem, tour }, format))).toThrow("maxWork");
    expect(workDone() - before).toBeLessThan(3e6);
  });
});
