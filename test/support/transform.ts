/** Changes of a problem whose effect on the optimum is known. */
import type { BoxRegion, JsonProblem, JsonRegion, Point } from "../../shared/schema/types.ts";

const dot = (a: Point, b: Point): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function cornersOf({ min, max }: BoxRegion): Point[] {
  const widen = (corners: Point[], low: number, k: number): Point[] =>
    corners.flatMap((corner) => [
      [...corner, low],
      [...corner, max[k]],
    ]);
  return min.reduce(widen, [[]]);
}

/** The image under x ↦ scale·turn(x) + shift. With no `turn`, boxes stay boxes. */
function similar(
  problem: JsonProblem,
  scale: number,
  shift: Point,
  turn?: (vector: Point) => Point,
): JsonProblem {
  const linear = (vector: Point): Point => (turn?.(vector) ?? vector).map((value) => scale * value);
  const map = (point: Point): Point => linear(point).map((value, k) => value + (shift[k] ?? 0));
  const round = <Round extends { center: Point; radius: number }>(shape: Round): Round => ({
    ...shape,
    center: map(shape.center),
    radius: scale * shape.radius,
  });
  const image = (region: JsonRegion): JsonRegion => {
    switch (region.type) {
      case "point":
        return { ...region, at: map(region.at) };
      case "ball":
      case "sphere":
        return round(region);
      case "segment":
        return { ...region, from: map(region.from), to: map(region.to) };
      case "box":
        if (turn) return { type: "hull", points: cornersOf(region).map(map) };
        return { ...region, min: map(region.min), max: map(region.max) };
      case "hull":
        return { ...region, points: region.points.map(map) };
      case "polygon":
        return {
          ...region,
          vertices: region.vertices.map(map),
          holes: region.holes?.map((hole) => hole.map(map)),
        };
      case "ellipsoid":
        return { ...region, center: map(region.center), axes: region.axes.map(linear) };
      case "intersection":
        return {
          ...region,
          balls: region.balls?.map(round),
          halfspaces: region.halfspaces?.map((halfspace) => {
            const normal = turn?.(halfspace.normal) ?? halfspace.normal;
            return { normal, offset: scale * halfspace.offset + dot(shift, normal) };
          }),
        };
      default:
        throw new Error(`A ${region.type} cannot be transformed`);
    }
  };
  const { start, end, regions } = problem;
  return { ...problem, start: start && map(start), end: end && map(end), regions: regions.map(image) };
}

/** About the origin, in the plane of the first two coordinates. A box becomes the hull of its 2ᵈ corners. */
export function turned(problem: JsonProblem, radians: number): JsonProblem {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return similar(problem, 1, [], ([x, y, ...rest]) => [cos * x - sin * y, sin * x + cos * y, ...rest]);
}

export function moved(problem: JsonProblem, by: Point): JsonProblem {
  return similar(problem, 1, by);
}

export function scaled(problem: JsonProblem, scale: number): JsonProblem {
  return similar(problem, scale, []);
}

export function reversed(problem: JsonProblem): JsonProblem {
  const { start, end, closed, regions } = problem;
  return { ...problem, ...(closed ? {} : { start: end, end: start }), regions: regions.toReversed() };
}
