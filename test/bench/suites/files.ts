/** Whether counted work bounds the time of reading a file and of writing a tour, on the costliest of each kind. */
import { readProblem, writeTour } from "touring-regions/formats";
import { metered, workDone } from "../../../dist/shared/solver/geometry.js";
import { Random } from "../../support/random.ts";
import { type Benchmark, duration, figure, type Row } from "../harness.ts";

const BYTES = 400_000;
const LIMIT = 2e7;

const random = new Random(1);
const filled = (piece) => piece.repeat(BYTES / piece.length);
const circle = (count, radius, lon = 11) =>
  Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [lon + radius * Math.cos(angle), 44 + radius * Math.sin(angle)];
  });
const polygon = (...coordinates) => JSON.stringify({ type: "Polygon", coordinates });
const features = (geometry) => `[${filled(`${geometry},`)}${geometry}]`;
const [A, B, C, D] = circle(4, 0.001);

const FILES = {
  "a table": () => `x,y\n${filled("1,2\n")}`,
  "a table of degrees and minutes": () => `lat,lon,radius\n${filled(`46°30'15"N,7°1'2"E,"1,5km"\n`)}`,
  "a table of WKT": () => `wkt\n${filled("POINT(1 2)\n")}`,
  "GeoJSON triangles": () => features(polygon([A, B, C])),
  "GeoJSON rings to repair": () => features(polygon([A, C, B, D])),
  "a long ring to repair": () => polygon([...circle(2000, 0.1), [11, 44.2]]),
  "a scribble": () =>
    polygon(Array.from({ length: 10_000 }, () => [random.next() / 100, random.next() / 100])),
  "long edges": () => `{"type":"LineString","coordinates":[${filled("[0,50],[90,50],")}[1,2]]}`,
  "KML points": () => filled("<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>"),
  "a KML track": () => `<Placemark><Track>${filled("<coord>1 2 3</coord>")}</Track></Placemark>`,
  "a SeeYou task": () =>
    `A,,,4400.000N,01100.000E\nB,,,4401.000N,01100.000E\n---Related Tasks---\nT,,${"A,B,".repeat(10_000)}`,
};

const many = (count, make) => Array.from({ length: count }, make);
const disk = () => ({ type: "ball", center: [20 * random.next(), 40 + 20 * random.next()], radius: 9000 });
const zigzag = () => ({ type: "polyline", vertices: many(900, () => [random.next(), random.next()]) });

const PROBLEMS = {
  "10,000 disks": () => ({ regions: many(10_000, disk) }),
  "1,000 disks on the earth": () => ({ space: "wgs84", regions: many(1000, disk) }),
  "outlines over the date line": () => ({
    space: "wgs84",
    regions: many(20, () => ({ type: "polygon", vertices: circle(900, 5, 180) })),
  }),
  zigzags: () => ({ regions: many(50, zigzag) }),
};

/** The CPU time of the second of two runs. One that is cut off at the limit counts as far as it got. */
async function rowOf(name: string, task: () => unknown): Promise<Row> {
  const attempt = async () => {
    try {
      await task();
    } catch (error) {
      if (!/^(limit_exceeded|budget_too_small|invalid_file)$/.test(error.code)) throw error;
    }
  };
  await attempt();
  const [before, clock] = [workDone(), process.cpuUsage()];
  await attempt();
  const { user, system } = process.cpuUsage(clock);
  const work = workDone() - before;
  return {
    name,
    value: (1e3 * (user + system)) / work,
    unit: "ns",
    atMost: 60,
    note: `${duration((user + system) / 1e3)} for ${figure(work)}`,
  };
}

export const benchmarks: Benchmark[] = [
  {
    name: "time for a unit of work, reading",
    async *run() {
      for (const [name, make] of Object.entries(FILES)) {
        const text = make();
        yield await rowOf(name, () => readProblem(text, { limits: { work: LIMIT } }));
      }
    },
  },
  {
    name: "time for a unit of work, writing",
    async *run() {
      for (const [name, make] of Object.entries(PROBLEMS)) {
        const problem = make();
        const points = problem.regions.map(({ center, vertices }) => center ?? vertices[0]);
        const solved = { problem, tour: { points, status: "solved", length: 1, gap: 0 } };
        for (const format of ["svg", "geojson"]) {
          yield await rowOf(`${name}, as ${format}`, () => metered(LIMIT, () => writeTour(solved, format)));
        }
      }
    },
  },
];
