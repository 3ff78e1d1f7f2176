/** What ordinary strict TypeScript must allow. The install check compiles it with `exactOptionalPropertyTypes`. */
import { createClient, problemSchema, type StopReason, tourSchema } from "touring-regions";
import { writeTour } from "touring-regions/formats";
import { createPlanner, solve, solveConic, verify } from "touring-regions/solver";

const frozen = {
  start: [0, 0],
  end: [8, 0],
  order: "free",
  regions: [{ type: "ball", center: [4, 4], radius: 1, id: 7 }],
  obstacles: [{ type: "box", min: [20, 20], max: [21, 21] }],
} as const;
const here: readonly [number, number] = [1, 1];
const maybe = (): [number, number] | undefined => undefined;

const tour = solve(frozen, { onProgress: ({ length, lowerBound }) => length > 2 * lowerBound });
if (tour.status === "stopped") {
  const reason: StopReason = tour.reason;
  throw new Error(`${reason}: ${tour.detail.trim()}`);
}
verify(frozen, tourSchema.parse(tour));
writeTour({ problem: frozen, tour }, "svg");
solve(problemSchema.parse(frozen));
solveConic({ start: here, end: maybe(), regions: frozen.regions });

const planner = createPlanner(frozen);
planner.setStart(here);
planner.setRegion(0, frozen.regions[0]);
planner.setObstacles(frozen.obstacles);

export async function remote(): Promise<string> {
  const client = createClient({ baseUrl: "https://service.example" });
  await client.solveMany([frozen, problemSchema.parse(frozen)]);
  const answer = await client.solve(frozen);
  return answer.status === "stopped" ? answer.detail : (await client.solveParallel(frozen)).status;
}
