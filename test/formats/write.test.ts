import { parseXml } from "@rgrove/parse-xml";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { OUTPUT_FORMATS, readProblem, writeTour } from "../../shared/formats/index.ts";
import { solve } from "../../shared/solver/index.ts";
import { convexProblem } from "../support/arbitraries.ts";
import { DEGREE, lengthOf, SAMPLES } from "./samples.ts";

const solved = (problem) => ({ problem, tour: solve(problem) });
const point = (at, name?) => ({ type: "point", at, name });

async function solvedFile(file) {
  const read = await readProblem(file);
  return { ...read, tour: solve(read.problem) };
}

/** The geometry written for one region. The tour does not matter to it. */
function geometryOf(region, space?) {
  const tour = { points: [region.center ?? region.min ?? [0, 0]] };
  return JSON.parse(writeTour({ problem: { space, regions: [region] }, tour }, "geojson")).features[0]
    .geometry;
}

const polygonsOf = ({ type, coordinates }) => (type === "Polygon" ? [coordinates] : coordinates);

/** Signed, so a ring that is wound the wrong way shows. */
function areaOf(geometry, height = (y) => y) {
  const ringArea = (ring) =>
    ring
      .slice(1)
      .reduce((sum, [x, y], i) => sum + ((ring[i][0] - x) * (height(y) + height(ring[i][1]))) / 2, 0);
  return polygonsOf(geometry)
    .flat()
    .reduce((sum, ring) => sum + ringArea(ring), 0);
}

describe("what is written", () => {
  it.each(["json", "xctsk", "cup", "plan", "geojson", "csv"])("from a %s file reads back", async (format) => {
    const result = await solvedFile(SAMPLES[format]);
    const { problem, tour, startName } = result;
    expect(JSON.parse(writeTour(result, "json"))).toEqual(tour);
    const back = await readProblem(writeTour(result, "geojson"));
    expect([back.problem, back.startName]).toEqual([problem, startName]);
    for (const output of problem.space ? ["csv", "gpx"] : ["csv"]) {
      expect(await lengthOf(writeTour(result, output))).toBeCloseTo(tour.length, 2);
    }
  });

  it("is well formed and reads back for convex shapes in any dimension", () =>
    fc.assert(
      fc.asyncProperty(convexProblem, async (problem) => {
        const result = solved(problem);
        const svg = writeTour(result, "svg");
        expect(parseXml(svg).root.name).toBe("svg");
        expect(svg).not.toMatch(/NaN|Infinity|undefined/);
        if (problem.regions.length === 0 && !problem.start) return;
        const { start, end, regions } = (await readProblem(writeTour(result, "geojson"))).problem;
        expect({ start, end, regions }).toEqual(
          JSON.parse(JSON.stringify({ start: problem.start, end: problem.end, regions: problem.regions })),
        );
        expect(await lengthOf(writeTour(result, "csv"))).toBeCloseTo(result.tour.length, 9);
      }),
      { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
    ));

  it("keeps any name as text", () => {
    const names = [
      '</title><script>"&',
      "=1+1",
      " @SUM(A1)",
      "\t-2",
      'a;=cmd|"x"',
      "bell\x07\uD800\uFFFF\r\n+1",
    ];
    const result = {
      ...solved({ space: "wgs84", regions: names.map((name, i) => point([i, 0], name)) }),
      title: names[0],
    };
    for (const output of ["svg", "gpx"]) {
      const text = writeTour(result, output);
      expect(text).not.toContain("<script");
      expect(parseXml(text).root.text).toContain(names[0]);
    }
    for (const delimiter of [",", ";"]) {
      const cells = Papa.parse(writeTour(result, "csv"), { delimiter }).data.flat();
      expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
    }
  });

  it("cuts a huge name short in XML", () => {
    const name = "&".repeat(1e5);
    const result = { ...solved({ space: "wgs84", regions: [point([0, 0], name)] }), title: name };
    for (const output of ["svg", "gpx"]) expect(writeTour(result, output).length).toBeLessThan(5000);
  });

  it("is refused for GPX off the earth, an unknown format or another problem's tour", () => {
    const result = solved({ regions: [point([0, 0])] });
    expect(() => writeTour(result, "gpx")).toThrow(/not on the earth/);
    expect(() => writeTour(result, "pdf")).toThrow(OUTPUT_FORMATS.join(", "));
    expect(() => writeTour({ ...result, problem: { regions: [] } }, "csv")).toThrow(/tour of this problem/);
  });
});

it("CSV has a row for each stop, with its leg and the total", () => {
  const result = solved({ start: [0, 0], closed: true, regions: [point([3, 4], "a, b"), point([3, 0])] });
  expect(writeTour(result, "csv").split("\r\n")).toEqual([
    "stop,name,x,y,leg,total",
    "start,,0,0,0,0",
    '1,"a, b",3,4,5,5',
    "2,,3,0,4,9",
    "end,,0,0,3,12",
    "",
  ]);
});

describe("GeoJSON", () => {
  const square = (low, high) => [
    [low, low],
    [low, high],
    [high, high],
    [high, low],
  ];

  it.each([
    [{ type: "ball", center: [1, 2, 3], radius: 2 }, 4 * Math.PI],
    [{ type: "box", min: [0, 0, 0], max: [2, 3, 9] }, 6],
    [{ type: "hull", points: [...square(0, 2), [1, 1]] }, 4],
    [{ type: "polygon", vertices: square(0, 3), holes: [square(1, 2)] }, 8],
    [
      {
        type: "ellipsoid",
        center: [0, 0],
        axes: [
          [3, 1],
          [1, 2],
        ],
      },
      5 * Math.PI,
    ],
    [{ type: "sector", center: [0, 0], radius: 2, innerRadius: 1, from: 350, to: 80 }, 0.75 * Math.PI],
    [{ type: "sector", center: [0, 0], radius: 2, innerRadius: 1, from: 0, to: 360 }, 3 * Math.PI],
    [
      {
        type: "intersection",
        balls: [{ center: [0, 0], radius: 1 }],
        halfspaces: [{ normal: [1, 0], offset: 0 }],
      },
      Math.PI / 2,
    ],
    [{ type: "oracle", closest: (p) => p.map((value) => Math.max(0, Math.min(2, value))) }, 4],
  ])("outlines a shape with its true area: %j", (region, area) => {
    expect(areaOf(geometryOf(region)) / area).toBeCloseTo(1, 2);
  });

  it("cuts round shapes at the date line and the poles, and keeps their area", () => {
    const radius = 6371000;
    const cap = (metres) => 2 * Math.PI * (1 - Math.cos(metres / radius));
    const center = fc.tuple(
      fc.constantFrom(180, -180, 179, -178.5, 0, 77, 181),
      fc.constantFrom(0, 60, 88, -89, 90, -90),
    );
    fc.assert(
      fc.property(
        center,
        fc.constantFrom(0, 1.5e5),
        fc.nat(359),
        fc.constantFrom(40, 180, 300, 360),
        (at, innerRadius, from, sweep) => {
          const geometry = geometryOf(
            { type: "sector", center: at, radius: 4e5, innerRadius, from, to: from + sweep },
            "fai-sphere",
          );
          // Longitude against the sine of latitude is a map of equal areas.
          const area = (areaOf(geometry, (lat) => Math.sin((lat * Math.PI) / 180)) * Math.PI) / 180;
          expect(area / (((cap(4e5) - cap(innerRadius)) * sweep) / 360)).toBeCloseTo(1, 1);
          for (const [lon] of polygonsOf(geometry).flat(2)) expect(Math.abs(lon)).toBeLessThanOrEqual(180);
        },
      ),
      { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
    );
  });

  it("cuts the path at the date line", () => {
    const result = solved({ space: "wgs84", start: [179.97, 0], end: [-179.97, 0], regions: [] });
    expect(JSON.parse(writeTour(result, "geojson")).features[0]).toMatchObject({
      properties: { role: "path", length: expect.closeTo(0.06 * DEGREE, 3) },
      geometry: {
        type: "MultiLineString",
        coordinates: [
          [
            [179.97, 0],
            [180, 0],
          ],
          [
            [-180, 0],
            [-179.97, 0],
          ],
        ],
      },
    });
  });

  it("reads an outline that was edited as the polygon that it now is", async () => {
    const json = JSON.parse(writeTour(await solvedFile(SAMPLES.csv), "geojson"));
    json.features[1].geometry.coordinates[0][3][0] += 0.01;
    const { problem, warnings } = await readProblem(JSON.stringify(json));
    expect(problem.regions.slice(1, 3).map(({ type }) => type)).toEqual(["polygon", "ball"]);
    expect(warnings[0]).toContain("features[1] has changed");
  });

  it("gives thousands of disks as centres with a radius, which read back too", async () => {
    const problem = {
      regions: Array.from({ length: 6000 }, (_, i) => ({ type: "ball", center: [i, i % 7], radius: 0.25 })),
    };
    const text = writeTour(
      { problem, tour: { points: problem.regions.map(({ center }) => center) } },
      "geojson",
    );
    expect(text).not.toContain("Polygon");
    expect((await readProblem(text)).problem).toEqual(problem);
  });
});

describe("SVG", () => {
  const groupOf = (svg, id) => parseXml(svg).root.children.find((node) => node.attributes?.id === id);
  const elementsOf = (group, name) => group.children.filter((node) => node.name === name);
  const numbersOf = (path) => path.attributes.d.slice(1).split(" ").map(Number);

  it("labels every stop with its order and name, and no two badges overlap", async () => {
    const result = await solvedFile(SAMPLES.xctsk);
    const labels = groupOf(writeTour(result, "svg"), "labels");
    expect(elementsOf(labels, "text").map(({ text }) => text)).toEqual([
      "start",
      "Décollage",
      ...result.problem.regions.flatMap(({ name }, i) => [`${i + 1}`, name]),
    ]);
    const boxes = elementsOf(labels, "rect").map(({ attributes }) => [
      +attributes.x,
      +attributes.y,
      +attributes.width,
    ]);
    for (const [i, [x, y, width]] of boxes.entries()) {
      for (const [u, v, other] of boxes.slice(0, i))
        expect(x + width <= u || u + other <= x || Math.abs(y - v) >= 18).toBe(true);
    }
  });

  it.each([
    [undefined, [0, 0], [3, 4], 5],
    ["wgs84", [179.5, 0], [-179.5, 0], DEGREE / 1000],
    ["fai-sphere", [0, 89], [180, 89], (6371 * Math.PI) / 90],
  ])("has a scale by which the path measures its length, in %s", (space, start, end, length) => {
    const svg = writeTour(solved({ space, start, end, regions: [] }), "svg");
    const path = numbersOf(elementsOf(groupOf(svg, "path"), "path")[0]);
    const scale = groupOf(svg, "scale");
    const bar = numbersOf(scale.children[0]);
    const pixels = Math.hypot(path.at(-2) - path[0], path.at(-1) - path[1]);
    expect(((pixels / (bar[4] - bar[0])) * Number.parseFloat(scale.text)) / length).toBeCloseTo(1, 2);
  });

  it("shows the two axes along which a path in space moves", () => {
    expect(writeTour(solved({ regions: [point([0, 0, 0]), point([5, 0, 7])] }), "svg")).toContain(
      "x to the right, z up",
    );
  });
});
