/** A solved problem laid out on a page, in pixels with y down. */
import type { Point, Problem, Region } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { lineThrough, type Stop } from "../stops.ts";
import { DEGREE } from "../surface.ts";
import type { Box } from "./labels.ts";
import { type Axes, type Figure, Outliner } from "./outline.ts";
import { type Bounds, chooseAxes, enclose, middleOf, projectionAbout, sizeOf } from "./projection.ts";

/** A round region can do without an outline, which matters when there are thousands. */
export type Mark = Figure | { kind: "circle"; at: Point; radius: number; solid: boolean };

export interface Scene {
  /** The part of the page that the map takes. */
  readonly area: Box;
  /** Pixels to a unit of length. */
  readonly scale: number;
  readonly axes: Axes;
  /** For each region. */
  readonly marks: Mark[][];
  readonly obstacles: Mark[][];
  readonly fence: Mark[];
  readonly path: Point[];
  readonly stops: Point[];
  /** Whether north is up over the whole map, as it is not near a pole. */
  readonly northIsUp: boolean;
}

const MARGIN = 56;
const LOWEST = 240;

/** Within so many metres of the middle of the map, its scale is true to half a pixel in a page, so circles stay round. */
const TRUE_WITHIN = 350_000;

export function pointsOf(mark: Mark): Point[][] {
  if (mark.kind === "area") return mark.rings;
  return [mark.kind === "line" ? mark.points : [mark.at]];
}

export function boundsOf(marks: Mark[][], path: Point[]): Bounds {
  const bounds = enclose({ min: [], max: [] }, path.length > 0 ? path : [[0, 0]]);
  for (const mark of marks.flat()) {
    if (mark.kind === "circle")
      enclose(
        bounds,
        [-mark.radius, mark.radius].map((offset) => mark.at.map((value) => value + offset)),
      );
    else for (const points of pointsOf(mark)) enclose(bounds, points);
  }
  return bounds;
}

/** Everything, unless regions so dwarf the path that it would be a knot. Then the path and its surroundings. */
function frame(all: Bounds, path: Bounds): Bounds {
  if (sizeOf(path) > sizeOf(all) / 3 || sizeOf(path) < sizeOf(all) / 1000) return all;
  const room = Math.max(sizeOf(path) / 4, sizeOf(all) / 40);
  return {
    min: path.min.map((value, k) => Math.max(all.min[k], value - room)),
    max: path.max.map((value, k) => Math.min(all.max[k], value + room)),
  };
}

/** Moves a mark's points. It replaces them one by one, so that a large scene is never held twice. */
function transform(mark: Mark, move: (point: Point) => Point, scale: number): void {
  charge(20 * pointsOf(mark).reduce((sum, points) => sum + points.length, 0));
  if (mark.kind === "circle") mark.radius *= scale;
  if (mark.kind === "circle" || mark.kind === "dot") mark.at = move(mark.at);
  else if (mark.kind === "line") mark.points = mark.points.map(move);
  else mark.rings = mark.rings.map((ring) => ring.map(move));
}

/** A region as marks on the flat map that `forward` projects to. On the earth a circle stays one within `trueWithin`. */
export function marksOf(
  region: Region,
  outliner: Outliner,
  forward: (point: Point) => Point,
  trueWithin = 0,
): Mark[] {
  if ((region.type === "ball" || region.type === "sphere") && region.radius > 0 && region.center.length > 1) {
    const at = forward(outliner.flatten(region.center));
    if (
      !outliner.surface.isEarth ||
      outliner.isCoarse ||
      Math.hypot(at[0], at[1]) + region.radius < trueWithin
    ) {
      return [{ kind: "circle", at, radius: region.radius, solid: region.type === "ball" }];
    }
  }
  const figures = outliner.figuresOf(region);
  for (const figure of figures) transform(figure, forward, 1);
  return figures;
}

/** A length of 1, 2 or 5 times a power of ten that takes at most so many pixels. */
export function scaleStep(
  pixelsPerUnit: number,
  mostPixels: number,
  onEarth: boolean,
): { length: number; caption: string } {
  const most = mostPixels / pixelsPerUnit;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = Number((([5, 2].find((step) => step * power <= most) ?? 1) * power).toPrecision(1));
  return { length, caption: !onEarth ? `${length}` : length >= 1000 ? `${length / 1000} km` : `${length} m` };
}

/** The map begins at `top`, is `width` wide, and is as high as its content needs, up to its width. */
export function layOut(problem: Problem, stops: readonly Stop[], width: number, top: number): Scene {
  const places = stops.map(({ at }) => at);
  const dimension = places[0]?.length ?? 2;
  const axes = chooseAxes(places);
  const outliner = new Outliner(problem, dimension, axes);
  const { surface } = outliner;
  const center = surface.isEarth ? middleOf(places) : [0, 0];
  const { forward } = projectionAbout(center, surface);
  const draw = (region: Region): Mark[] => marksOf(region, outliner, forward, TRUE_WITHIN);
  const marks = problem.regions.map(draw);
  const obstacles = (problem.obstacles ?? []).map(draw);
  const fence = problem.fence ? draw(problem.fence) : [];
  const all = [...marks, ...obstacles, fence];
  const path = outliner.trace(lineThrough(stops)).map(forward);
  charge(20 * path.length + 300 * all.length);

  const { min, max } = frame(boundsOf(all, path), boundsOf([], path));
  const [across, down] = [max[0] - min[0], max[1] - min[1]];
  const fitted = (width - 2 * MARGIN) / Math.max(across, down);
  const scale = Number.isFinite(fitted) ? fitted : 1;
  const height = Math.max(LOWEST, Math.round(down * scale + 2 * MARGIN));
  const toPage = ([x, y]: Point): Point => [
    width / 2 + (x - min[0] - across / 2) * scale,
    top + height / 2 - (y - min[1] - down / 2) * scale,
  ];
  for (const mark of all.flat()) transform(mark, toPage, scale);
  const toPole = surface.isEarth ? surface.distance(center, [0, center[1] < 0 ? -90 : 90]) : 0;
  return {
    area: { x: 0, y: top, width, height },
    scale,
    axes,
    marks,
    obstacles,
    fence,
    path: path.map(toPage),
    stops: places.map((place) => toPage(forward(outliner.flatten(place)))),
    northIsUp: Math.max(across, down) < toPole * Math.tan(20 * DEGREE),
  };
}
