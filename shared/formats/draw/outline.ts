/**
 * Regions as figures that any map or canvas can draw, in the problem's own coordinates. On the earth,
 * arcs and long edges follow the geodesics. In other dimensions a figure is the region's shadow on two axes.
 */
import type { Point, Problem, Region, SectorRegion } from "../../schema/types.ts";
import { planeHull } from "../../solver/math/plane-hull.ts";
import { sweepBetween } from "../../solver/regions/sector.ts";
import { readShape } from "../../solver/regions/table.ts";
import { DEGREE, type Surface, surfaceOf, wrapDegrees } from "../surface.ts";

export type Figure =
  | { kind: "dot"; at: Point }
  | { kind: "line"; points: Point[] }
  /** An outline and its holes. A ring does not repeat its first point. */
  | { kind: "area"; rings: Point[][] };

/** The two coordinates that are shown. One that the problem lacks is 0. */
export type Axes = readonly [number, number];

const FEWEST_STEPS = 8;
const MOST_STEPS = 120;

/** The curves of one problem share about this many points, which bounds the time and memory of drawing it. */
const POINT_BUDGET = 60_000;

/** An edge on the earth is cut to pieces of at most this many metres, and this many degrees of longitude. */
const LONGEST_PIECE = 25_000;
const WIDEST_PIECE = 1;

function sizeOf(region: Region): number {
  if (region.type === "union") return region.parts.reduce((sum, part) => sum + sizeOf(part), 0);
  if (region.type === "polygon") return [region.vertices, ...(region.holes ?? [])].flat().length;
  if (region.type === "polyline") return region.vertices.length;
  // Each point of these takes a search.
  if (region.type === "intersection")
    return 4 * ((region.balls?.length ?? 0) + (region.halfspaces?.length ?? 0));
  return 1;
}

function convexFigure(points: Point[]): Figure {
  const flat = planeHull(points.flat());
  const corners = Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));
  if (corners.length === 1) return { kind: "dot", at: corners[0] };
  return corners.length === 2 ? { kind: "line", points: corners } : { kind: "area", rings: [corners] };
}

export class Outliner {
  readonly surface: Surface;
  readonly #axes: Axes;
  readonly #dimension: number;
  /** How many points a curve may have. */
  readonly #allowance: number;

  constructor(problem: Problem, dimension: number, axes: Axes = [0, 1]) {
    this.surface = surfaceOf(problem.space);
    this.#axes = axes;
    this.#dimension = dimension;
    const size = problem.regions.reduce((sum, region) => sum + sizeOf(region), 1);
    this.#allowance = Math.min(MOST_STEPS, Math.ceil(POINT_BUDGET / size));
  }

  /** Whether there are so many regions that a circle is better given by its centre and radius. */
  get isCoarse(): boolean {
    return this.#allowance < 3 * FEWEST_STEPS;
  }

  readonly flatten = (point: Point): Point => [point[this.#axes[0]] ?? 0, point[this.#axes[1]] ?? 0];

  /** The points with enough others between them that straight strokes follow the shortest paths. */
  trace(points: Point[]): Point[] {
    const { surface } = this;
    if (!surface.isEarth) return points.map(this.flatten);
    return points.flatMap((from, i) => {
      const to = points[i + 1];
      const turned = to ? Math.abs(wrapDegrees(to[0] - from[0])) : 0;
      if (!to || turned + Math.abs(to[1] - from[1]) < 0.1) return [from];
      const length = surface.distance(from, to);
      const bearing = surface.bearing(from, to);
      const pieces = Math.min(
        this.#allowance,
        Math.ceil(Math.max(length / LONGEST_PIECE, turned / WIDEST_PIECE)),
      );
      return Array.from({ length: pieces }, (_, k) =>
        k === 0 ? from : surface.move(from, bearing, (length * k) / pieces),
      );
    });
  }

  /** The figures of a region that `solve` accepts. */
  figuresOf(region: Region): Figure[] {
    switch (region.type) {
      case "point":
        return [{ kind: "dot", at: this.flatten(region.at) }];
      case "ball":
      case "sphere":
        return this.#round(region.center, region.radius, region.type === "ball");
      case "segment":
        return [{ kind: "line", points: this.trace([region.from, region.to]) }];
      case "polyline":
        return [{ kind: "line", points: this.trace(region.vertices) }];
      case "polygon":
        return [
          { kind: "area", rings: [region.vertices, ...(region.holes ?? [])].map((ring) => this.#ring(ring)) },
        ];
      case "sector":
        return [this.#sector(region)];
      case "union":
        return region.parts.flatMap((part) => this.figuresOf(part));
      case "box": {
        const [min, max] = [region.min, region.max].map(this.flatten);
        return [convexFigure([min, [max[0], min[1]], max, [min[0], max[1]]])];
      }
      case "hull":
        return [convexFigure(region.points.map(this.flatten))];
      case "ellipsoid":
        return [this.#ellipsoid(this.flatten(region.center), region.axes.map(this.flatten))];
      case "intersection":
      case "oracle":
        return [this.#probed(region)];
    }
  }

  #bearings(from: number, sweep: number): number[] {
    const steps = Math.ceil((Math.max(FEWEST_STEPS, this.#allowance) * sweep) / 360);
    return Array.from(
      { length: sweep < 360 ? steps + 1 : steps },
      (_, k) => from + (sweep * k) / Math.max(steps, 1),
    );
  }

  #arc(center: Point, radius: number, from = 0, sweep = 360): Point[] {
    return this.#bearings(from, sweep).map((bearing) => this.surface.move(center, bearing, radius));
  }

  #ring(vertices: Point[]): Point[] {
    const isClosed =
      vertices.length > 1 && vertices[0].every((value, k) => value === vertices[vertices.length - 1][k]);
    return this.trace(isClosed ? vertices : [...vertices, vertices[0]]).slice(0, -1);
  }

  #round(center: Point, radius: number, solid: boolean): Figure[] {
    if (radius === 0) return [{ kind: "dot", at: this.flatten(center) }];
    if (this.#dimension === 1) {
      const points = [-radius, radius].map((offset) => [center[0] + offset, 0]);
      return solid ? [{ kind: "line", points }] : points.map((at) => ({ kind: "dot", at }));
    }
    const ring = this.#arc(this.flatten(center), radius);
    return [solid ? { kind: "area", rings: [ring] } : { kind: "line", points: [...ring, ring[0]] }];
  }

  #sector({ center, radius, innerRadius = 0, from, to }: SectorRegion): Figure {
    if (radius === 0) return { kind: "dot", at: center };
    const sweep = sweepBetween(from, to);
    const outer = this.#arc(center, radius, from % 360, sweep);
    const inner = innerRadius > 0 ? this.#arc(center, innerRadius, from % 360, sweep) : [center];
    if (sweep === 0) return { kind: "line", points: this.trace([inner[0], outer[0]]) };
    if (innerRadius === radius) return { kind: "line", points: sweep < 360 ? outer : [...outer, outer[0]] };
    if (sweep === 360) return { kind: "area", rings: innerRadius > 0 ? [outer, inner] : [outer] };
    return { kind: "area", rings: [this.#ring([...outer, ...inner.reverse()])] };
  }

  /** The shadow is an ellipse with the matrix M = Σ aₖaₖᵀ. Any L with LLᵀ = M maps the unit circle onto it. */
  #ellipsoid(center: Point, axes: Point[]): Figure {
    const entry = (i: number, j: number): number => axes.reduce((sum, axis) => sum + axis[i] * axis[j], 0);
    const wide = Math.sqrt(entry(0, 0));
    const shear = wide > 0 ? entry(0, 1) / wide : 0;
    const tall = Math.sqrt(Math.max(0, entry(1, 1) - shear * shear));
    return convexFigure(
      this.#bearings(0, 360).map((degrees) => {
        const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
        return [center[0] + wide * cos, center[1] + shear * cos + tall * sin];
      }),
    );
  }

  /** A convex body's nearest points to a ring of far points lie along the rim of its shadow. */
  #probed(region: Region): Figure {
    const dimension = this.#dimension;
    const shape = readShape(region, { dimension });
    const [min, max, probe] = [0, 1, 2].map(() => new Float64Array(dimension));
    shape.bounds(min, max);
    const far = 100 * Math.hypot(...max.map((value, k) => value - min[k]));
    return convexFigure(
      this.#bearings(0, 360).map((degrees) => {
        for (let k = 0; k < dimension; k++) probe[k] = (min[k] + max[k]) / 2;
        probe[this.#axes[0]] += far * Math.cos(degrees * DEGREE);
        if (dimension > 1) probe[this.#axes[1]] += far * Math.sin(degrees * DEGREE);
        shape.closest(probe, probe);
        return this.flatten(Array.from(probe));
      }),
    );
  }
}
