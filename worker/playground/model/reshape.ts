/** Moves and scales a region of any type. */
import type { JsonRegion, PartRegion, Point } from "../../../shared/schema/types.ts";
import { dot } from "../../../shared/solver/geometry.ts";

/** The points that place a region. */
export function pointsIn(region: JsonRegion): Point[] {
  if ("center" in region) return [region.center];
  switch (region.type) {
    case "point":
      return [region.at];
    case "segment":
      return [region.from, region.to];
    case "box":
      return [region.min, region.max];
    case "hull":
      return region.points;
    case "polygon":
    case "polyline":
      return region.vertices;
    case "intersection":
      return (region.balls ?? []).map(({ center }) => center);
    case "union":
      return region.parts.flatMap(pointsIn);
  }
}

/** Without the noise that sums and products of decimals leave. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** The image of a region under `move`, which turns nothing and multiplies every length by `factor`. */
export function reshaped(region: JsonRegion, move: (point: Point) => Point, factor = 1): JsonRegion {
  const grow = (length: number): number => (factor === 1 ? length : tidy(length * factor));
  switch (region.type) {
    case "point":
      return { ...region, at: move(region.at) };
    case "ball":
    case "sphere":
      return { ...region, center: move(region.center), radius: grow(region.radius) };
    case "sector": {
      const inner = region.innerRadius === undefined ? {} : { innerRadius: grow(region.innerRadius) };
      return { ...region, center: move(region.center), radius: grow(region.radius), ...inner };
    }
    case "ellipsoid":
      return { ...region, center: move(region.center), axes: region.axes.map((axis) => axis.map(grow)) };
    case "segment":
      return { ...region, from: move(region.from), to: move(region.to) };
    case "box":
      return { ...region, min: move(region.min), max: move(region.max) };
    case "hull":
      return { ...region, points: region.points.map(move) };
    case "polyline":
      return { ...region, vertices: region.vertices.map(move) };
    case "polygon": {
      const holes = region.holes && { holes: region.holes.map((hole) => hole.map(move)) };
      return { ...region, vertices: region.vertices.map(move), ...holes };
    }
    case "intersection": {
      const balls = region.balls?.map(({ center, radius }) => ({
        center: move(center),
        radius: grow(radius),
      }));
      // Under x ↦ factor·x + t, normal·x ≤ offset becomes normal·x ≤ factor·offset + normal·t.
      const halfspaces = region.halfspaces?.map(({ normal, offset }) => ({
        normal,
        offset: grow(offset) + dot(normal, move(normal.map(() => 0)), normal.length),
      }));
      return { ...region, ...(balls && { balls }), ...(halfspaces && { halfspaces }) };
    }
    case "union":
      return { ...region, parts: region.parts.map((part) => reshaped(part, move, factor) as PartRegion) };
  }
}
