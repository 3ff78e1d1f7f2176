import type { JsonRegion, Point } from "../shared/schema/types.ts";
import { buildApp } from "./routing.ts";

/** Enough for the hot loops to be optimised. Each round adds to the time of a start. */
const ROUNDS = 8;

/** A meander along x, which bends at some regions and passes straight through others. */
function meander(count: number, place: (center: Point, i: number) => JsonRegion, more = {}): string {
  const regions = Array.from({ length: count }, (_, i) =>
    place([1.6 * i + 0.5, Math.sin(i) + Math.sin(i * i)], i),
  );
  return JSON.stringify({ start: [-2, 0], end: [1.6 * count + 2, 0.5], regions, ...more });
}

function disk(center: Point, i: number): JsonRegion {
  return { type: "ball", center, radius: 0.7 + 0.4 * Math.cos(i) };
}

function triangle([x, y]: Point): JsonRegion {
  return { type: "polygon", vertices: [-0.5, 0, 0.5].map((dx) => [x + dx, y + 2 * dx * dx]) };
}

function notched([x, y]: Point): JsonRegion {
  return {
    type: "polygon",
    vertices: [
      [x - 0.5, y],
      [x, y + 0.2],
      [x + 0.5, y],
      [x, y + 0.6],
    ],
  };
}

function mixed(center: Point, i: number): JsonRegion {
  const [x, y] = center;
  const shapes: JsonRegion[] = [
    { type: "box", min: center, max: [x + 0.5, y + 0.5] },
    { type: "segment", from: center, to: [x + 0.3, y + 0.6] },
    {
      type: "ellipsoid",
      center,
      axes: [
        [0.5, 0.1],
        [0, 0.3],
      ],
    },
    { type: "point", at: center },
  ];
  return shapes[i % 5] ?? disk(center, i);
}

function waypoints(): string {
  const features = Array.from({ length: 8 }, (_, i) => ({
    type: "Feature",
    properties: { name: `${i}`, radius: 30 },
    geometry: { type: "Point", coordinates: [7 + i / 200, 46 + Math.sin(2 * i) / 200] },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

function race(round: number): string {
  const types = ["TAKEOFF", "SSS", ...new Array(6), "ESS", undefined];
  const turnpoints = types.map((type, i) => ({
    type,
    radius: 400 + 1900 * (i % 4),
    waypoint: {
      name: `${i}`,
      lat: 46 + Math.sin(2 * i + round) / 8,
      lon: 7 + Math.cos(i + round) / 5,
      altSmoothed: 1000,
    },
  }));
  return JSON.stringify({
    taskType: "CLASSIC",
    version: 1,
    earthModel: "WGS84",
    turnpoints,
    sss: { type: "RACE", timeGates: ["12:00:00Z"] },
  });
}

/**
 * Runs the common kinds of request. Await it at the top of a Worker's module: Cloudflare allows a second for that,
 * against 10 ms for a request on the free plan, and compiling the code on first use takes several times as long as
 * running it. No state is kept, so no answer depends on it.
 */
export async function warmUp(): Promise<void> {
  const app = buildApp({}, true);
  const post = async (path: string, text: string): Promise<void> => {
    const body = new ReadableStream({
      start(stream) {
        stream.enqueue(new TextEncoder().encode(text));
        stream.close();
      },
    });
    const response = await app.request(path, { method: "POST", body, duplex: "half" } as RequestInit);
    if (!response.ok) throw new Error(`The warm-up got ${response.status} from ${path}.`);
  };
  await app.request("/openapi.json");
  for (const place of [triangle, notched, mixed]) await post("/v1/solve", meander(10, place));
  await post(
    "/v1/solve",
    JSON.stringify({ regions: [0, 3, 6].map((x) => disk([x, x % 2, 0.5], x)), closed: true }),
  );
  await post("/v1/solve", meander(6, disk, { order: "free" }));
  await post("/v1/solve/file?output=geojson", waypoints());
  await post("/v1/solve/file?output=plan&altitude=50", waypoints());
  for (let round = 0; round < ROUNDS; round++) {
    await post("/v1/solve/file", race(round));
    await post("/v1/solve/file?output=svg", race(round + 0.5));
    await post("/v1/solve", meander(round % 2 === 0 ? 1000 : 10 * round, disk));
  }
}
