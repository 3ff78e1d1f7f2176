/** A region, or an end of the path, as it lies in a chart. */
import type { Point } from "../../../schema/types.ts";
import { type Arc, type Contour, edgeCount, subdivided, TURN } from "../../regions/boundary.ts";
import { nearestStation } from "../../spaces/earth/measure.ts";
import { MEASURE_WORK } from "../../spaces/earth/surface.ts";
import type { Figure } from "../areas.ts";
import type { BudgetSlot } from "../budget-slot.ts";
import type { Chart } from "../chart.ts";
import { apart, type Bounds, boundsOf, extend, hypot, side, type Xy } from "../plane.ts";
import { ConicArc } from "./curve.ts";

export interface ChartedRegion {
  /** Its boundary, or all of it if it has no inside. */
  readonly lines: readonly (readonly ConicArc[])[];
  readonly bounds: Bounds;
  /** If it is a single point: that, in the problem's coordinates. */
  readonly point: Point | undefined;
  /** If it has an inside: its nearest point, or the very one that is given if it holds that. */
  readonly closest: ((to: Xy) => Xy) | undefined;
}

export function pointTarget(point: Point, chart: Chart): ChartedRegion {
  const at = chart.project(point[0], point[1]);
  return { lines: [[new ConicArc(at, at)]], bounds: [at.x, at.y, at.x, at.y], point, closest: undefined };
}

type Placing = (x: number, y: number) => Xy;

/** Appends an arc of at most a quarter turn. On the ellipsoid it is halved until a conic fits it. */
function pushArc(
  curves: ConicArc[],
  arc: Arc,
  start: Xy,
  end: Xy,
  place: Placing,
  chart: Chart,
  depth = 0,
): void {
  const half = arc.sweep / 2;
  const at = (angle: number, scale: number): Xy => {
    const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
    return place(arc.x + arc.ax * cos + arc.bx * sin, arc.y + arc.ay * cos + arc.by * sin);
  };
  const radius = hypot(arc.ax, arc.ay);
  const control = at(arc.from + half, chart.earth ? chart.apexOf(radius, half) / radius : 1 / Math.cos(half));
  if (!chart.earth || radius < 100) {
    // The weight is off by the square of the arc's size over the earth's, which is nothing here.
    curves.push(new ConicArc(start, end, control, Math.cos(half)));
    return;
  }
  const weightThrough = ({ x, y }: Xy): number => {
    const ofControl = side(end.x, end.y, start.x, start.y, x, y);
    const ofEnds =
      side(start.x, start.y, control.x, control.y, x, y) * side(control.x, control.y, end.x, end.y, x, y);
    return Math.abs(ofControl) / (2 * Math.sqrt(ofEnds)) || Math.cos(half);
  };
  const middle = at(arc.from + half, 1);
  const weight = Math.min(2, weightThrough(middle));
  const misfit = Math.abs(weightThrough(at(arc.from + half / 2, 1)) - weight) * apart(middle, control);
  if (misfit <= chart.floor || depth === 10) {
    curves.push(new ConicArc(start, end, control, weight));
    return;
  }
  pushArc(curves, { ...arc, sweep: half }, start, middle, place, chart, depth + 1);
  pushArc(curves, { ...arc, from: arc.from + half, sweep: half }, middle, end, place, chart, depth + 1);
}

function curvesOf(given: Contour, chart: Chart): ConicArc[] {
  const { center } = given;
  const contour = center
    ? subdivided(given, TURN / 4)
    : { ...given, vertices: chart.densify(given.vertices, given.role !== "line", chart.longestEdge) };
  const place: Placing = (x, y) => (center ? chart.project(center[0], center[1], x, y) : chart.project(x, y));
  const { vertices, arcs } = contour;
  const points: Xy[] = [];
  for (let at = 0; at < vertices.length; at += 2) points.push(place(vertices[at], vertices[at + 1]));
  const curves: ConicArc[] = [];
  for (let i = 0; i < edgeCount(contour); i++) {
    const [start, end, arc] = [points[i], points[(i + 1) % points.length], arcs?.[i]];
    if (arc) pushArc(curves, arc, start, end, place, chart);
    else if (apart(start, end) > 0) curves.push(new ConicArc(start, end));
  }
  return curves.length > 0 ? curves : [new ConicArc(points[0], points[0])];
}

function closestIn({ shape, zone }: Figure, chart: Chart, budget: BudgetSlot): (to: Xy) => Xy {
  const { earth } = chart;
  const point = new Float64Array(2);
  if (earth && zone) {
    return (to) => {
      budget.spend(zone.cost);
      const [x, y] = chart.pointAt(to);
      const site = earth.site(x, y);
      if (zone.contains?.(site)) return to;
      const { lon, lat } = nearestStation(earth, zone, site, () => budget.spend(4 * MEASURE_WORK)).site;
      return chart.project(lon, lat);
    };
  }
  return (to) => {
    budget.spend(2 + shape.cost);
    point[0] = to.x;
    point[1] = to.y;
    shape.closest(point, point);
    return point[0] === to.x && point[1] === to.y ? to : { x: point[0], y: point[1] };
  };
}

export function targetOf(
  figure: Figure,
  contours: readonly Contour[],
  chart: Chart,
  budget: BudgetSlot,
): ChartedRegion {
  const [{ vertices, center, arcs }] = contours;
  if (contours.length === 1 && vertices.length === 2 && !center && !arcs)
    return pointTarget([vertices[0], vertices[1]], chart);
  const lines = contours.map((contour) => curvesOf(contour, chart));
  const bounds = boundsOf([]);
  for (const curve of lines.flat()) {
    budget.spend(20);
    extend(bounds, curve.bounds);
  }
  const isSolid = contours.some(({ role }) => role !== "line");
  return { lines, bounds, point: undefined, closest: isSolid ? closestIn(figure, chart, budget) : undefined };
}
