/** A tour on the sheet, and its painting. */
import { legMiddles } from "../../../shared/formats/draw/arrows.ts";
import { enclose } from "../../../shared/formats/draw/projection.ts";
import type { JsonProblem, Point, Tour } from "../../../shared/schema/types.ts";
import type { Brush } from "./brush.ts";
import type { Chart } from "./chart.ts";

export interface DrawnTour {
  /** In travel order. */
  readonly stops: Point[];
  /** The stops, and the turns round obstacles between them. */
  readonly turns: Point[];
  /** Through the turns, along the geodesics. */
  readonly path: Point[];
}

const drawnTours = new WeakMap<Tour, DrawnTour>();

export function drawnTourOf(chart: Chart, { start, end, closed }: JsonProblem, tour: Tour): DrawnTour {
  let drawnTour = drawnTours.get(tour);
  if (!drawnTour) {
    const visits = tour.order?.map((i) => tour.points[i]) ?? tour.points;
    const points = [start, ...visits, closed ? (start ?? visits[0]) : end].filter((at) => !!at);
    const line = tour.path ?? points;
    const path = chart.trace(line);
    const turns = path.length === line.length ? path : line.map(chart.toFlat);
    drawnTour = { path, turns, stops: line.length === points.length ? turns : points.map(chart.toFlat) };
    drawnTours.set(tour, drawnTour);
  }
  return drawnTour;
}

/** An arrowhead on each straight stretch that has room for one. */
function paintArrows({ context, camera }: Brush, { turns, path }: DrawnTour): void {
  for (const { span, ends } of legMiddles(turns, path)) {
    if (span * camera.scale < 56) continue;
    if (!camera.sees(enclose({ min: [], max: [] }, ends))) continue;
    const [a, b] = ends.map(camera.toPixel);
    context.save();
    context.translate((a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
    context.rotate(Math.atan2(b[1] - a[1], b[0] - a[0]));
    context.fill(new Path2D("M7 0-6 6-3 0-6-6Z"));
    context.restore();
  }
}

export function paintDrawnTour(brush: Brush, drawnTour: DrawnTour, isCrowded: boolean): void {
  const { colors, camera } = brush;
  brush.line(drawnTour.path, colors.path, isCrowded ? (drawnTour.stops.length > 1000 ? 1 : 1.75) : 2.75);
  if (isCrowded) return;
  paintArrows(brush, drawnTour);
  brush.use(colors.path, colors.map, 1.5);
  const inSight = drawnTour.stops.filter((at) => camera.sees({ min: at, max: at }, 8));
  for (const at of inSight) brush.dot(camera.toPixel(at), 4.75);
}
