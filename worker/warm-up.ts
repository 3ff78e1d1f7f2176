/**
 * Runs the common kinds of request at start-up. A Worker gets a second for that, against 10 ms for a
 * request on the free plan, and compiling the solver on first use takes several times as long as solving.
 * No state is kept, so no answer depends on it.
 */
import { readProblem } from "../shared/formats/index.ts";
import type { JsonRegion, Point } from "../shared/schema/types.ts";
import { readLimits } from "./limits.ts";
import { openApiJson } from "./openapi.ts";
import { solveWithin } from "./solving.ts";

/** Enough for the hot loops to be optimised. Each round adds to the time of a start. */
const ROUNDS = 8;

/** A meander along x, which bends at some regions and passes straight through others. */
function meander(count: number, place: (center: Point, i: number) => JsonRegion): string {
  const regions = Array.from({ length: count }, (_, i) =>
    place([1.6 * i + 0.5, Math.sin(i) + Math.sin(i * i)], i),
  );
  return JSON.stringify({ start: [-2, 0], end: [1.6 * count + 2, 0.5], regions });
}

function disk(center: Point, i: number): JsonRegion {
  return { type: "ball", center, radius: 0.7 + 0.4 * Math.cos(i) };
}

function triangle([x, y]: Point): JsonRegion {
  return { type: "polygon", vertices: [-0.5, 0, 0.5].map((dx) => [x + dx, y + 2 * dx * dx]) };
}

function race(): string {
  const types = ["TAKEOFF", "SSS", ...new Array(6), "ESS", undefined];
  const turnpoints = types.map((type, i) => ({
    type,
    radius: 400 + 1900 * (i % 4),
    waypoint: { name: `${i}`, lat: 46 + Math.sin(2 * i) / 8, lon: 7 + i / 20, altSmoothed: 1000 },
  }));
  return JSON.stringify({ taskType: "CLASSIC", version: 1, earthModel: "WGS84", turnpoints });
}

export async function warmUp(): Promise<void> {
  const limits = readLimits({});
  const answer = (problem: unknown): string => JSON.stringify(solveWithin(problem, limits));
  const task = new TextEncoder().encode(race());
  await openApiJson("/");
  answer(JSON.parse(meander(20, triangle)));
  answer({ regions: [0, 3, 6].map((x) => disk([x, x % 2, 0.5], x)), closed: true });
  answer({ regions: [0, 3, 6].map((x) => disk([x, 3 * (x % 2), 0.5], x)) });
  for (let round = 0; round < ROUNDS; round++) {
    answer((await readProblem(task)).problem);
    answer(JSON.parse(meander(round % 2 === 0 ? 1000 : 10 * round, disk)));
  }
}
