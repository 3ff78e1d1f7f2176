/** A problem that is typed as JSON, as an edit of the sketch that it replaces. */
import { errorAt } from "../../../shared/error.ts";
import { check } from "../../../shared/schema/check.ts";
import { problemSchema } from "../../../shared/schema/problem.ts";
import type { JsonProblem } from "../../../shared/schema/types.ts";
import { type Sketch, withGeometry, withObstacles, withRegions } from "./sketch.ts";

/** @throws TouringError if the text is no problem. */
export function parseProblem(text: string): JsonProblem {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw errorAt("invalid_json", "", `This is not JSON yet: ${(cause as Error).message}`);
  }
  return check(problemSchema, value);
}

interface Match<Shape> {
  /** For each new shape, the index of the old one that it is, or else the shape itself. */
  readonly items: (number | Shape)[];
  readonly hasUnchanged: boolean;
}

/** A shape whose text is unchanged is known by that. One that took the place of a shape which is gone is that one, edited. */
function match<Shape>(before: Shape[] = [], after: Shape[] = []): Match<Shape> {
  const unclaimed = new Map<string, number[]>();
  for (let i = before.length - 1; i >= 0; i--) {
    const text = JSON.stringify(before[i]);
    if (!unclaimed.get(text)?.push(i)) unclaimed.set(text, [i]);
  }
  const origins = after.map((shape) => unclaimed.get(JSON.stringify(shape))?.pop());
  const claimed = new Set(origins);
  return {
    items: origins.map(
      (origin, i) => origin ?? (before.length === after.length && !claimed.has(i) ? i : after[i]),
    ),
    hasUnchanged: origins.some((origin) => origin !== undefined),
  };
}

/** Nothing if the problem is another one altogether, to which the sketch's title and details do not belong. */
export function withTyped(sketch: Sketch, problem: JsonProblem): Sketch | undefined {
  const old = sketch.problem;
  const [regions, obstacles] = [match(old.regions, problem.regions), match(old.obstacles, problem.obstacles)];
  const sharesEnd = (["start", "end"] as const).some(
    (end) => old[end] && String(old[end]) === String(problem[end]),
  );
  const isRelated = regions.hasUnchanged || obstacles.hasUnchanged || (sharesEnd && old.regions.length <= 1);
  if (!isRelated || old.space !== problem.space) return undefined;
  return withGeometry({ ...withObstacles(withRegions(sketch, regions.items), obstacles.items), problem }, {});
}
