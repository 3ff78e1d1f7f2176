/** Paints the map: the grid, the regions, the path, the labels, and what is being edited. */
import { legMiddles } from "../../../shared/formats/draw/arrows.ts";
import { enclose, sizeOf } from "../../../shared/formats/draw/projection.ts";
import { scaleStep } from "../../../shared/formats/draw/scene.ts";
import type { JsonProblem, Point, Tour } from "../../../shared/schema/types.ts";
import { faultsByPlace } from "../model/faults.ts";
import type { Place } from "../model/sketch.ts";
import { currentOutcome } from "../model/store.ts";
import { Brush } from "./brush.ts";
import type { Chart } from "./chart.ts";
import { paintLabels } from "./labels.ts";
import type { Shown, View } from "./view.ts";

/** With more regions than this in sight, strokes are thin and the path has no dots. */
const CROWD = 150;

interface Route {
  readonly stops: Point[];
  /** Through the stops, along the geodesics. */
  readonly path: Point[];
}

const routes = new WeakMap<Tour, Route>();

function routeOf(chart: Chart, { start, end, closed }: JsonProblem, tour: Tour): Route {
  let route = routes.get(tour);
  if (!route) {
    const points = [start, ...tour.points, closed ? (start ?? tour.points[0]) : end].filter((at) => !!at);
    const path = chart.trace(points);
    route = { path, stops: path.length === points.length ? path : points.map(chart.toFlat) };
    routes.set(tour, route);
  }
  return route;
}

function paintGrid({ context, camera, colors }: Brush, step: number): void {
  const gap = step * camera.scale;
  const [x, y] = camera.toPixel(camera.center.map((value) => value - (value % step)));
  context.fillStyle = colors.grid;
  for (let left = x % gap; left < camera.width; left += gap)
    context.fillRect(Math.round(left), 0, 1, camera.height);
  for (let top = y % gap; top < camera.height; top += gap)
    context.fillRect(0, Math.round(top), camera.width, 1);
}

function paintRegions(brush: Brush, view: View, shown: Shown[], faulty: Map<Place, string>): void {
  const { colors, camera, context } = brush;
  const { selected } = view.store.state;
  const isPicked = (place: Place): boolean =>
    place === selected || place === view.hovered || faulty.has(place);
  brush.use(colors.region, colors.region, shown.length > CROWD ? 0.7 : 1.5);
  for (const { place, marks, bounds } of shown) {
    if (typeof place !== "number" || isPicked(place)) continue;
    if (shown.length > CROWD && sizeOf(bounds) * camera.scale < 3) {
      const [x, y] = camera.toPixel(bounds.min);
      context.fillRect(x - 0.5, y - 1.5, 2, 2);
    } else for (const mark of marks) brush.mark(mark, 0.13);
  }
  for (const { place, marks } of shown) {
    if (typeof place !== "number" || !isPicked(place)) continue;
    const color = faulty.has(place) ? colors.danger : colors.region;
    brush.use(color, color, place === selected ? 2.5 : 2);
    for (const mark of marks) brush.mark(mark, 0.22);
  }
}

/** An arrowhead on each leg that has room for one. */
function paintArrows({ context, camera }: Brush, { stops, path }: Route): void {
  for (const { span, ends } of legMiddles(stops, path)) {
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

function paintRoute(brush: Brush, route: Route, isCrowded: boolean): void {
  const { colors, camera } = brush;
  brush.line(route.path, colors.path, isCrowded ? 1 : 2.75);
  if (isCrowded) return;
  paintArrows(brush, route);
  brush.use(colors.path, colors.map, 1.5);
  const inSight = route.stops.filter((at) => camera.sees({ min: at, max: at }, 8));
  for (const at of inSight) brush.dot(camera.toPixel(at), 4.75);
}

function paintEnds(brush: Brush, view: View, shown: Shown[], faulty: Map<Place, string>): void {
  const { colors, camera } = brush;
  for (const { place, bounds } of shown) {
    if (typeof place === "number") continue;
    const color = faulty.has(place) ? colors.danger : colors.ink;
    const radius = place === view.store.state.selected || place === view.hovered ? 8 : 6;
    brush.use(place === "start" ? colors.map : color, color, 2.5);
    brush.dot(camera.toPixel(bounds.min), radius);
  }
}

function paintHandles(brush: Brush, view: View): void {
  const { colors, camera, context } = brush;
  for (const { at, kind } of view.handles()) {
    const [x, y] = camera.toPixel(at);
    if (kind === "edge") brush.use(colors.region, colors.map, 1);
    else brush.use(colors.map, colors.region, 2);
    if (kind !== "size") brush.dot([x, y], kind === "edge" ? 3.5 : 5);
    else {
      context.fillRect(x - 5, y - 5, 10, 10);
      context.strokeRect(x - 5, y - 5, 10, 10);
    }
  }
  if (view.draft.length === 0) return;
  brush.line(
    view.pointer ? [...view.draft, camera.toFlat(view.pointer)] : view.draft,
    colors.region,
    2,
    [6, 5],
  );
  brush.use(colors.map, colors.region, 2);
  for (const [i, at] of view.draft.entries()) brush.dot(camera.toPixel(at), i === 0 ? 7 : 4);
}

/** The bar is one square of the grid long. */
function paintScale(brush: Brush, { length, caption }: ReturnType<typeof scaleStep>): void {
  const { context, camera, colors } = brush;
  const [x, y, size] = [16, camera.height - 18, length * camera.scale];
  brush.use(colors.muted, colors.muted, 1.25);
  context.stroke(new Path2D(`M${x} ${y - 5}v5h${size}v-5`));
  brush.setFont(500, 11.5);
  brush.text(caption, [x + size + 8, y - 2], colors.muted);
}

export function paint(canvas: HTMLCanvasElement, view: View): void {
  const { camera, chart, store } = view;
  const brush = new Brush(canvas, camera);
  const step = scaleStep(camera.scale, 110, chart.surface.isEarth);
  const shown = view.shown();
  const faulty = faultsByPlace(store.state);
  paintGrid(brush, step.length);
  paintRegions(brush, view, shown, faulty);

  const { outcome, slow } = store.state;
  let path: Point[] = [];
  if (outcome?.solution) {
    const { sketch, solution } = outcome;
    const route = routeOf(chart, sketch.problem, solution.tour);
    path = route.path;
    brush.context.globalAlpha = slow && !currentOutcome(store.state) ? 0.35 : 1;
    paintRoute(brush, route, shown.length > CROWD);
    if (solution.optimum) {
      brush.line(
        routeOf(chart, sketch.problem, solution.optimum.tour).path,
        brush.colors.optimum,
        1.75,
        [5, 5],
      );
    }
    brush.context.globalAlpha = 1;
  }
  paintEnds(brush, view, shown, faulty);
  paintLabels(brush, view, shown, path, faulty);
  paintHandles(brush, view);
  paintScale(brush, step);
}
