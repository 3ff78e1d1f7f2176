/**
 * A problem on a flat sheet, y up: the plane itself, two of more axes, or a projection of the earth in
 * metres. "Flat" points are on the sheet. A chart is made when a problem is opened, and edits leave it be.
 */
import { type Axes, Outliner } from "../../../shared/formats/draw/outline.ts";
import {
  type Bounds,
  chooseAxes,
  enclose,
  middleOf,
  type Projection,
  projectionAbout,
  sizeOf,
} from "../../../shared/formats/draw/projection.ts";
import { boundsOf, type Mark, marksOf, pointsOf } from "../../../shared/formats/draw/scene.ts";
import type { Surface } from "../../../shared/formats/surface.ts";
import type { JsonProblem, JsonRegion, Point } from "../../../shared/schema/types.ts";
import { pointsIn, reshaped, tidy } from "../model/reshape.ts";
import { isOnEarth, placesOf, regionAt, type Sketch } from "../model/sketch.ts";

export interface Drawing {
  readonly marks: Mark[];
  readonly bounds: Bounds;
}

/** Seven decimals of a degree are about a centimetre. */
const EARTH_DECIMALS = 7;

/** Within this many metres of its centre, the projection stretches a circle by under 0.04%. */
const UNDISTORTED = 300_000;

export function centerOf({ min, max }: Bounds): Point {
  return [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
}

function dimensionOf({ regions }: JsonProblem, points: Point[]): number {
  const [first] = regions.flatMap((region) => (region.type === "union" ? region.parts : region));
  const normal = first?.type === "intersection" ? first.halfspaces?.[0]?.normal : undefined;
  return (points[0] ?? normal)?.length ?? 2;
}

export class Chart {
  readonly dimension: number;
  readonly axes: Axes;
  readonly surface: Surface;
  readonly #outliner: Outliner;
  readonly #projection: Projection;
  /** Gives a new point the coordinates that the sheet does not show. */
  readonly #template: Point;
  readonly #drawings = new WeakMap<JsonRegion, Drawing | undefined>();

  constructor(problem: JsonProblem) {
    const ends = [problem.start, problem.end].filter((end) => end !== undefined);
    const shapes = problem.regions.concat(problem.obstacles ?? [], problem.fence ?? []);
    const points = ends.concat(shapes.flatMap(pointsIn));
    const onEarth = isOnEarth(problem);
    this.dimension = onEarth ? 2 : dimensionOf(problem, points);
    const sound = points.filter((point) => point.length === this.dimension);
    this.axes = chooseAxes(sound);
    this.#outliner = new Outliner(problem, this.dimension, this.axes);
    this.surface = this.#outliner.surface;
    this.#projection = projectionAbout(middleOf(onEarth ? sound : []), this.surface);
    this.#template = sound[0] ?? new Array(this.dimension).fill(0);
  }

  readonly toFlat = (point: Point): Point => this.#projection.forward(this.#outliner.flatten(point));

  /** The point of the problem at a flat one, with the hidden coordinates of `like`. */
  fromFlat(flat: Point, like: Point = this.#template): Point {
    if (this.surface.isEarth) {
      return this.#projection.inverse(flat).map((degrees) => Number(degrees.toFixed(EARTH_DECIMALS)));
    }
    return like.map((value, k) => (this.axes.includes(k) ? tidy(flat[this.axes.indexOf(k)]) : value));
  }

  /** The flat point at a true bearing and distance from a point of the problem. */
  beside(point: Point, bearing: number, distance: number): Point {
    return this.#projection.forward(this.surface.move(this.#outliner.flatten(point), bearing, distance));
  }

  /** The true bearing and distance from a point of the problem to a flat one, rounded for people to read. */
  measure(point: Point, flat: Point): { bearing: number; distance: number } {
    const [from, to] = [this.#outliner.flatten(point), this.#projection.inverse(flat)];
    return {
      bearing: Math.round(this.surface.bearing(from, to) + 360) % 360,
      distance: Number(this.surface.distance(from, to).toPrecision(4)),
    };
  }

  trace(points: Point[]): Point[] {
    return this.#outliner.trace(points).map(this.#projection.forward);
  }

  /** Nothing for a region too faulty to have an outline. */
  draw(region: JsonRegion): Drawing | undefined {
    if (!this.#drawings.has(region)) this.#drawings.set(region, this.#outline(region));
    return this.#drawings.get(region);
  }

  boundsOf(sketch: Sketch): Bounds {
    const all: Bounds = { min: [], max: [] };
    for (const place of placesOf(sketch.problem)) {
      const bounds = this.draw(regionAt(sketch, place) as JsonRegion)?.bounds;
      if (bounds) enclose(all, [bounds.min, bounds.max]);
    }
    return all.min.length > 0 ? all : { min: [0, 0], max: [0, 0] };
  }

  moved(region: JsonRegion, [right, up]: Point): JsonRegion {
    if (!this.draw(region)) return region;
    return reshaped(region, (point) => {
      const [x, y] = this.toFlat(point);
      return this.fromFlat([x + right, y + up], point);
    });
  }

  /** About the middle of its drawing, or about its centre if it has one. */
  scaled(region: JsonRegion, factor: number): JsonRegion {
    const drawing = this.draw(region);
    if ("center" in region || !drawing) return reshaped(region, (point) => point, factor);
    const middle = centerOf(drawing.bounds);
    const pivot = this.fromFlat(middle, pointsIn(region)[0]);
    const away = (point: Point, from: Point): Point =>
      point.map((value, k) => tidy(from[k] + factor * (value - from[k])));
    const onEarth = (point: Point): Point => this.fromFlat(away(this.toFlat(point), middle));
    return reshaped(region, this.surface.isEarth ? onEarth : (point) => away(point, pivot), factor);
  }

  /** Spares a circle on the earth the hundred geodesics of its outline, where that would look the same. */
  #asCircle(region: JsonRegion): Mark[] | undefined {
    if (!this.surface.isEarth || (region.type !== "ball" && region.type !== "sphere")) return undefined;
    const [at, radius] = [this.toFlat(region.center), region.radius];
    if (radius === 0 || Math.hypot(...at) + radius > UNDISTORTED) return undefined;
    return [{ kind: "circle", at, radius, solid: region.type === "ball" }];
  }

  #outline(region: JsonRegion): Drawing | undefined {
    try {
      const marks = this.#asCircle(region) ?? marksOf(region, this.#outliner, this.#projection.forward);
      const bounds = boundsOf([marks], pointsOf(marks[0])[0]);
      return Number.isFinite(sizeOf(bounds)) ? { marks, bounds } : undefined;
    } catch {
      // The solver names the fault, and the page shows that.
      return undefined;
    }
  }
}
