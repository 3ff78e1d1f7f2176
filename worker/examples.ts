/** The examples of the OpenAPI document. Their answers are computed, so that they stay true. */
import { readProblem } from "../shared/formats/index.ts";
import type { RouteName } from "../shared/schema/routes.ts";
import type { Health } from "../shared/schema/service-types.ts";
import type { JsonProblem, JsonRegion, Point } from "../shared/schema/types.ts";
import { ABOUT } from "./about.ts";
import { readLimits } from "./limits.ts";
import { solveBatch, solveReading, solveWithin, verifyWithin } from "./solving.ts";

export interface Example {
  summary: string;
  request?: unknown;
  answer: unknown;
}

export type Examples = Partial<Record<RouteName, Record<string, Example>>>;

const disk = (center: Point, radius: number): JsonRegion => ({ type: "ball", center, radius });

const ONE_DISK: JsonProblem = { start: [0, 0], end: [8, 0], regions: [disk([4, 4], 1)] };

const FREE_ORDER: JsonProblem = {
  order: "free",
  closed: true,
  regions: [disk([0, 0], 1), disk([9, 7], 2), disk([8, 0], 1), disk([1, 6], 1)],
};

const ON_THE_EARTH: JsonProblem = {
  space: "wgs84",
  start: [7.85, 46.68],
  regions: [disk([8.04, 46.62], 2000), disk([8.18, 46.73], 400)],
  path: true,
};

const NO_FLY: JsonProblem = { ...ONE_DISK, obstacles: [{ type: "box", min: [1, 1], max: [3, 5] }] };

const TABLE = "name,x,y,radius\nhome,0,0,0\nmast,4,4,1\nfield,8,0,0\n";

export async function computeExamples(): Promise<Examples> {
  const limits = readLimits({});
  const solved = (summary: string, request: JsonProblem): Example => ({
    summary,
    request,
    answer: solveWithin(request, limits),
  });
  const batch = { problems: [ONE_DISK, { regions: [disk([0, 0], -1)] }] };
  const claim = { problem: ONE_DISK, tour: { points: [[4, 0]] } };
  return {
    solve: {
      disk: solved("Touch a disk on the way", ONE_DISK),
      order: solved("Choose the order of a round trip", FREE_ORDER),
      obstacle: solved("Keep out of a box", NO_FLY),
      earth: solved("Two cylinders on the earth, with the line to draw", ON_THE_EARTH),
    },
    solveBatch: {
      mixed: {
        summary: "A good problem and a bad one",
        request: batch,
        answer: { results: solveBatch(batch, limits, {}) },
      },
    },
    solveFile: {
      table: { summary: "A table", request: TABLE, answer: solveReading(await readProblem(TABLE), limits) },
    },
    verify: {
      missed: { summary: "A tour that misses its disk", request: claim, answer: verifyWithin(claim, limits) },
    },
    health: {
      up: { summary: "The service is up", answer: { status: "ok", version: ABOUT.version } satisfies Health },
    },
  };
}
