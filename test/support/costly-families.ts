/** Problems that are dear to read or to measure, for their size. */
import type { JsonProblem, JsonRegion, PartRegion, Point } from "../../shared/schema/types.ts";
import { Random } from "./random.ts";

function repeated(
  count: number,
  dimension: number,
  region: (random: Random, at: Point) => JsonRegion,
): JsonProblem {
  const random = new Random(1);
  const regions = Array.from({ length: count }, () => region(random, random.point(dimension, -5, 5)));
  return { start: new Array(dimension).fill(9), regions };
}

const moved = (at: Point, direction: Point, by: number): Point => at.map((x, k) => x + by * direction[k]);

/** Every constraint touches the unit ball, so every one is on the boundary. */
export function manyConstraints(
  count: number,
  dimension: number,
  size: number,
  kind: "balls" | "halfspaces",
) {
  return repeated(count, dimension, (random, at) => {
    const normals = Array.from({ length: size }, () => random.direction(dimension));
    if (kind === "balls") {
      return {
        type: "intersection",
        balls: normals.map((normal) => ({ center: moved(at, normal, -1), radius: 2 })),
      };
    }
    const offsetOf = (normal: Point): number => normal.reduce((sum, x, k) => sum + x * at[k], 1);
    return {
      type: "intersection",
      halfspaces: normals.map((normal) => ({ normal, offset: offsetOf(normal) })),
    };
  });
}

/** A ball cut down to a line by pairs of opposite halfspaces. */
export function flatIntersections(count: number, dimension: number): JsonProblem {
  return repeated(count, dimension, (random, center) => {
    const halfspaces = Array.from({ length: dimension - 1 }, () => random.direction(dimension)).flatMap(
      (normal) => {
        const offset = normal.reduce((sum, x, k) => sum + x * center[k], 0);
        return [1, -1].map((sign) => ({ normal: normal.map((x) => sign * x), offset: sign * offset }));
      },
    );
    return { type: "intersection", balls: [{ center, radius: 1 }], halfspaces };
  });
}

export function roundHulls(count: number, dimension: number, size: number): JsonProblem {
  return repeated(count, dimension, (random, at) => ({
    type: "hull",
    points: Array.from({ length: size }, () => moved(at, random.direction(dimension), 3)),
  }));
}

export function skewEllipsoids(count: number, dimension: number): JsonProblem {
  return repeated(count, dimension, (random, center) => ({
    type: "ellipsoid",
    center,
    axes: Array.from({ length: dimension }, (_, k) => random.point(dimension, -(2 ** -k), 2 ** -k)),
  }));
}

/** Long teeth: a sweep holds them all at once, and a ray along the spine crosses them all. */
export function combs(count: number, teeth: number): JsonProblem {
  return repeated(count, 2, (_, [x, y]) => {
    const tips = Array.from({ length: 2 * teeth }, (_, k) => [
      x + (k % 2 ? 3 - k / teeth / 4 : k / teeth / 4),
      y - k / teeth,
    ]);
    return { type: "polygon", vertices: [...tips, [x - 1, y - 3], [x - 1, y]] };
  });
}

/** Holes that all touch at one vertex. */
export function fans(count: number, blades: number): JsonProblem {
  return repeated(count, 2, (_, at) => {
    const tip = (k: number, by: number): Point =>
      moved(at, [Math.cos(Math.PI * k), Math.sin(Math.PI * k)], by);
    const holes = Array.from({ length: blades }, (_, k) => [
      at,
      tip((2 * k) / blades, 1),
      tip((2 * k + 1) / blades, 1),
    ]);
    return { type: "polygon", vertices: [0, 0.5, 1, 1.5].map((k) => tip(k, 2)), holes };
  });
}

/** Each region, with a far point beside it, so that `cells` takes it. */
export function inUnions(problem: JsonProblem): JsonProblem {
  const far: PartRegion = { type: "point", at: (problem.start as Point).map(() => 99) };
  return {
    ...problem,
    regions: problem.regions.map((part) => ({ type: "union", parts: [part as PartRegion, far] })),
  };
}

export function onEarth(problem: JsonProblem): JsonProblem {
  return { ...problem, space: "wgs84" };
}
