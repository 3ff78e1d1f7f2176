/** Changes of a problem whose effect on the optimum is known. */
import type { JsonProblem, JsonRegion, Point } from "../../shared/schema/types.ts";

/** The image under a map that multiplies every distance by `scale`. */
function similar(problem: JsonProblem, scale: number, map: (point: Point) => Point): JsonProblem {
  const image = (region: JsonRegion): JsonRegion => {
    switch (region.type) {
      case "point":
        return { ...region, at: map(region.at) };
      case "ball":
        return { ...region, center: map(region.center), radius: scale * region.radius };
      case "segment":
        return { ...region, from: map(region.from), to: map(region.to) };
      case "hull":
        return { ...region, points: region.points.map(map) };
      case "polygon":
        return {
          ...region,
          vertices: region.vertices.map(map),
          holes: region.holes?.map((hole) => hole.map(map)),
        };
      default:
        throw new Error(`A ${region.type} cannot be transformed`);
    }
  };
  const { start, end, regions } = problem;
  return { ...problem, start: start && map(start), end: end && map(end), regions: regions.map(image) };
}

/** About the origin, in the plane of the first two coordinates. */
export function turned(problem: JsonProblem, radians: number): JsonProblem {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return similar(problem, 1, ([x, y, ...rest]) => [cos * x - sin * y, sin * x + cos * y, ...rest]);
}

export function moved(problem: JsonProblem, by: Point): JsonProblem {
  return similar(problem, 1, (point) => point.map((value, k) => value + by[k]));
}

export function scaled(problem: JsonProblem, scale: number): JsonProblem {
  return similar(problem, scale, (point) => point.map((value) => scale * value));
}

export function reversed(problem: JsonProblem): JsonProblem {
  const { start, end, closed, regions } = problem;
  return { ...problem, ...(closed ? {} : { start: end, end: start }), regions: regions.toReversed() };
}
