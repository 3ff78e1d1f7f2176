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

/** The image under x ↦ scale·turn(x) + shift. With no turn, boxes stay boxes. */
function similar(problem: JsonProblem, scale: number, shift: Point, radians = 0): JsonProblem {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  const turn =
    radians === 0
      ? undefined
      : ([x, y, ...rest]: Point): Point => [cos * x - sin * y, sin * x + cos * y, ...rest];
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
      case "polyline":
        return { ...region, vertices: region.vertices.map(map) };
      case "sector": {
        const degrees = (radians * 180) / Math.PI;
        const from = region.from - degrees;
        // Rounding must not open a whole ring by a hair, or close it to nothing.
        const to = Math.abs(region.to - region.from) >= 360 ? from + 361 : region.to - degrees;
        return { ...round(region), innerRadius: scale * (region.innerRadius ?? 0), from, to };
      }
      case "union":
        return { ...region, parts: region.parts.map(image) as typeof region.parts };
    }
  };
  const { start, end, regions } = problem;
  return { ...problem, start: start && map(start), end: end && map(end), regions: regions.map(image) };
}

/** About the origin, in the plane of the first two coordinates. A box becomes the hull of its 2ᵈ corners. */
export function turned(problem: JsonProblem, radians: number): JsonProblem {
  return similar(problem, 1, [], radians);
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
