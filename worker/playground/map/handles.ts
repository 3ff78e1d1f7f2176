/** The points by which a selected region is reshaped. */
import type {
  BoxRegion,
  EllipsoidRegion,
  JsonRegion,
  PartRegion,
  Point,
  SectorRegion,
} from "../../../shared/schema/types.ts";
import { sweepBetween } from "../../../shared/solver/geometry.ts";
import { tidy } from "../model/reshape.ts";
import { type Chart, centerOf } from "./chart.ts";

export interface Handle<Of = JsonRegion> {
  /** A flat point. */
  readonly at: Point;
  /** An `edge` handle adds a corner. The `size` handle scales the whole region. */
  readonly kind: "point" | "edge" | "size";
  dragged(to: Point): Of;
  readonly removed?: () => Of;
}

function within<Part, Whole>(handles: Handle<Part>[], put: (part: Part) => Whole): Handle<Whole>[] {
  return handles.map(({ at, kind, dragged, removed }) => ({
    at,
    kind,
    dragged: (to) => put(dragged(to)),
    removed: removed && (() => put(removed())),
  }));
}

function point<Of>(at: Point, dragged: (to: Point) => Of): Handle<Of> {
  return { at, kind: "point", dragged };
}

function halfway(from: Point, to: Point): Point {
  return centerOf({ min: from, max: to });
}

function corners(chart: Chart, points: Point[], fewest: number): Handle<Point[]>[] {
  return points.map((corner, i) => ({
    ...point(chart.toFlat(corner), (to) => points.with(i, chart.fromFlat(to, corner))),
    removed: points.length > fewest ? () => points.toSpliced(i, 1) : undefined,
  }));
}

function line(chart: Chart, vertices: Point[], isRing: boolean): Handle<Point[]>[] {
  const repeats = isRing && vertices.length > 3 && String(vertices[0]) === String(vertices.at(-1));
  const points = repeats ? vertices.slice(0, -1) : vertices;
  const own = corners(chart, points, isRing ? 3 : 2);
  const edges = own.slice(0, isRing ? undefined : -1).map(
    ({ at }, i): Handle<Point[]> => ({
      at: halfway(at, own[(i + 1) % own.length].at),
      kind: "edge",
      dragged: (to) => points.toSpliced(i + 1, 0, chart.fromFlat(to, points[i])),
    }),
  );
  return own.concat(edges);
}

function sector(chart: Chart, region: SectorRegion): Handle<PartRegion>[] {
  const { center, radius, innerRadius = 0, from, to } = region;
  const middle = from + sweepBetween(from, to) / 2;
  const handle = (bearing: number, distance: number, change: (to: Point) => object): Handle<PartRegion> =>
    point(chart.beside(center, bearing, distance), (flat) => ({ ...region, ...change(flat) }));
  const reach = (flat: Point): number => chart.measure(center, flat).distance;
  return [
    handle(middle, radius, (flat) => ({ radius: Math.max(innerRadius, reach(flat)) })),
    handle(middle, innerRadius, (flat) => ({ innerRadius: Math.min(radius, reach(flat)) })),
    handle(from, radius, (flat) => ({ from: chart.measure(center, flat).bearing })),
    handle(to, radius, (flat) => ({ to: chart.measure(center, flat).bearing })),
  ];
}

function box(chart: Chart, region: BoxRegion): Handle<PartRegion>[] {
  const pairs = [
    [region.min, region.max],
    [region.max, region.min],
  ];
  return pairs.map(([corner, opposite]) =>
    point(chart.toFlat(corner), (to) => {
      const moved = chart.fromFlat(to, corner);
      const pick = (extreme: typeof Math.min): Point => moved.map((value, k) => extreme(value, opposite[k]));
      return { ...region, min: pick(Math.min), max: pick(Math.max) };
    }),
  );
}

function ellipsoid(chart: Chart, region: EllipsoidRegion): Handle<PartRegion>[] {
  const { center, axes } = region;
  return axes.map((axis, i) => {
    const tip = center.map((value, k) => value + axis[k]);
    return point(chart.toFlat(tip), (to) => {
      const turned = chart.fromFlat(to, tip).map((value, k) => tidy(value - center[k]));
      return { ...region, axes: axes.with(i, turned) };
    });
  });
}

function handlesOfPart(chart: Chart, region: PartRegion): Handle<PartRegion>[] {
  switch (region.type) {
    case "ball":
    case "sphere":
      return (chart.dimension === 1 ? [90, 270] : [0, 90, 180, 270]).map((bearing) =>
        point(chart.beside(region.center, bearing, region.radius), (to) => ({
          ...region,
          radius: chart.measure(region.center, to).distance,
        })),
      );
    case "segment":
      return within(corners(chart, [region.from, region.to], 2), ([from, to]) => ({ ...region, from, to }));
    case "hull":
      return within(corners(chart, region.points, 1), (points) => ({ ...region, points }));
    case "polyline":
      return within(line(chart, region.vertices, false), (vertices) => ({ ...region, vertices }));
    case "polygon":
      return [
        ...within(line(chart, region.vertices, true), (vertices) => ({ ...region, vertices })),
        ...(region.holes ?? []).flatMap((hole, i, holes) =>
          within(line(chart, hole, true), (ring) => ({ ...region, holes: holes.with(i, ring) })),
        ),
      ];
    case "sector":
      return sector(chart, region);
    case "box":
      return box(chart, region);
    case "ellipsoid":
      return ellipsoid(chart, region);
    case "point":
    case "intersection":
      return [];
  }
}

/** It stands off the corner of the bounds, where a vertex may be. */
function sizeHandle(chart: Chart, region: JsonRegion): Handle[] {
  const bounds = chart.draw(region)?.bounds;
  if (!bounds || "center" in region) return [];
  const [x, y] = centerOf(bounds);
  const at = [x + 1.25 * (bounds.max[0] - x), y + 1.25 * (bounds.min[1] - y)];
  const reach = (flat: Point): number => Math.hypot(flat[0] - x, flat[1] - y);
  if (reach(at) === 0) return [];
  const dragged = (to: Point): JsonRegion =>
    chart.scaled(region, Math.max(0.01, Number((reach(to) / reach(at)).toFixed(2))));
  return [{ at, kind: "size", dragged }];
}

export function handlesOf(chart: Chart, region: JsonRegion): Handle[] {
  const own: Handle[] =
    region.type === "union"
      ? region.parts.flatMap((part, i) =>
          within(handlesOfPart(chart, part), (next) => ({ ...region, parts: region.parts.with(i, next) })),
        )
      : handlesOfPart(chart, region);
  return own.concat(sizeHandle(chart, region));
}
