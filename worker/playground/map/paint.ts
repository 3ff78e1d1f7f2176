/** Paints the map: the ground, the barriers, the regions, the path, the labels, and what is being edited. */
import { sizeOf } from "../../../shared/formats/draw/projection.ts";
import { scaleStep } from "../../../shared/formats/draw/scene.ts";
import { faultsByPlace } from "../model/faults.ts";
import { isBarrier, isEnd, type Place } from "../model/sketch.ts";
import { paintBarriers } from "./barriers.ts";
import type { BaseMap } from "./base-map.ts";
import { Brush } from "./brush.ts";
import { type DrawnTour, drawnTourOf, paintDrawnTour } from "./drawn-tour.ts";
import { paintLabels } from "./labels.ts";
import type { Shown, View } from "./view.ts";

/** With more regions than this in sight, strokes are thin and the path has no dots. */
const CROWD = 150;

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

function paintEnds(brush: Brush, view: View, shown: Shown[], faulty: Map<Place, string>): void {
  const { colors, camera } = brush;
  for (const { place, bounds } of shown) {
    if (!isEnd(place)) continue;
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

/** The tiles are faded into the page's ground, so that the problem stands out on any of them. */
function paintBaseMap(brush: Brush, view: View, baseMap: BaseMap): void {
  const { context, colors, camera } = brush;
  baseMap.paint(brush, view.chart);
  context.globalAlpha = Number(getComputedStyle(context.canvas).getPropertyValue("--map-veil"));
  context.fillStyle = colors.map;
  context.fillRect(0, 0, camera.width + 1, camera.height + 1);
  context.globalAlpha = 1;
}

function paintTour(brush: Brush, { store, chart }: View, isCrowded: boolean): DrawnTour | undefined {
  const { outcome, slow, sketch } = store.state;
  if (!outcome?.solution) return undefined;
  const { problem } = outcome.sketch;
  const { tour, optimum } = outcome.solution;
  const drawnTour = drawnTourOf(chart, problem, tour);
  brush.context.globalAlpha = slow && outcome.sketch !== sketch ? 0.35 : 1;
  paintDrawnTour(brush, drawnTour, isCrowded);
  if (optimum) brush.line(drawnTourOf(chart, problem, optimum.tour).path, brush.colors.optimum, 1.75, [5, 5]);
  brush.context.globalAlpha = 1;
  return drawnTour;
}

export function paint(canvas: HTMLCanvasElement, view: View, baseMap: BaseMap | undefined): void {
  const { camera, chart, store } = view;
  const brush = new Brush(canvas, camera);
  const step = scaleStep(camera.scale, 110, chart.surface.isEarth);
  const shown = view.shown();
  const stops = shown.filter(({ place }) => !isBarrier(place));
  const faulty = faultsByPlace(store.state);
  if (baseMap) paintBaseMap(brush, view, baseMap);
  else paintGrid(brush, step.length);
  paintBarriers(brush, view, shown.slice(stops.length), faulty);
  paintRegions(brush, view, stops, faulty);
  const drawnTour = paintTour(brush, view, stops.length > CROWD);
  paintEnds(brush, view, stops, faulty);
  paintLabels(brush, view, shown, drawnTour, faulty);
  paintHandles(brush, view);
  paintScale(brush, step);
}
