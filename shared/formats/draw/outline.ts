/**
 * Regions as figures that any map or canvas can draw, in the problem's own coordinates. On the earth,
 * arcs and long edges follow the geodesics. In other dimensions a figure is the region's shadow on two axes.
 */
import type { Point, Problem, Region } from "../../schema/types.ts";
import { type Contour, charge, planeHull, readShape, subdivided, TURN } from "../../solver/geometry.ts";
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

/** The points that a region lists. */
function sizeOf(value: unknown): number {
  if (!Array.isArray(value))
    return typeof value === "object" && value ? Math.max(1, sizeOf(Object.values(value))) : 0;
  return typeof value[0] === "number" ? 1 : value.reduce((sum: number, item) => sum + sizeOf(item), 0);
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
    const size = 1 + sizeOf([problem.regions, problem.obstacles, problem.fence]);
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
    if (region.type === "union") return region.parts.flatMap((part) => this.figuresOf(part));
    const isInPlane = this.#dimension === 2;
    if (region.type === "oracle" || (region.type === "intersection" && !isInPlane))
      return [this.#probed(region)];
    if (this.#dimension === 1 && (region.type === "ball" || region.type === "sphere")) {
      const points = [-region.radius, region.radius].map((offset) => [region.center[0] + offset, 0]);
      return region.type === "ball" ? [convexFigure(points)] : points.map((at) => ({ kind: "dot", at }));
    }
    const figures: Figure[] = [];
    const shape = readShape(isInPlane ? region : this.#shadow(region), { dimension: 2, isVerbatim: true });
    for (const contour of shape.boundary()) {
      const points = this.#pointsAlong(contour);
      const last = figures.at(-1);
      if (contour.role === "hole" && last?.kind === "area") last.rings.push(points);
      else if (contour.role !== "line") figures.push({ kind: "area", rings: [points] });
      else figures.push(points.length > 1 ? { kind: "line", points } : { kind: "dot", at: points[0] });
    }
    return figures;
  }

  /** The same type of region with each of its points and vectors flattened, which is its shadow. */
  #shadow(region: Region): unknown {
    const flatten = (value: unknown): unknown => {
      if (!Array.isArray(value)) return value;
      return typeof value[0] === "number" ? this.flatten(value) : value.map(flatten);
    };
    return Object.fromEntries(Object.entries(region).map(([key, value]) => [key, flatten(value)]));
  }

  #pointsAlong(contour: Contour): Point[] {
    const { surface } = this;
    const { role, vertices, arcs, center } = subdivided(
      contour,
      TURN / Math.max(FEWEST_STEPS, this.#allowance),
    );
    charge(4 * vertices.length);
    const corners: Point[] = [];
    for (let at = 0; at < vertices.length; at += 2) {
      const [x, y] = [vertices[at], vertices[at + 1]];
      if (!center) corners.push([x, y]);
      else if (!surface.isEarth) corners.push([center[0] + x, center[1] + y]);
      else corners.push(surface.move([center[0], center[1]], Math.atan2(x, y) / DEGREE, Math.hypot(x, y)));
    }
    const isClosed = corners.length > 1 && corners[0].every((x, k) => x === corners[corners.length - 1][k]);
    if (role !== "line" && !isClosed) corners.push(corners[0]);
    // An arc is in short steps already, and a straight edge on the earth is not.
    const points = arcs
      ? corners.flatMap((from, i) =>
          arcs[i] || !corners[i + 1] ? [from] : this.trace([from, corners[i + 1]]).slice(0, -1),
        )
      : this.trace(corners);
    return role === "line" ? points : points.slice(0, -1);
  }

  /** A convex body's nearest points to a ring of far points lie along the rim of its shadow. */
  #probed(region: Region): Figure {
    const dimension = this.#dimension;
    const shape = readShape(region, { dimension });
    const [min, max, probe] = [0, 1, 2].map(() => new Float64Array(dimension));
    shape.bounds(min, max);
    const far = 100 * Math.hypot(...max.map((value, k) => value - min[k]));
    const steps = Math.max(FEWEST_STEPS, this.#allowance);
    return convexFigure(
      Array.from({ length: steps }, (_, step) => {
        for (let k = 0; k < dimension; k++) probe[k] = (min[k] + max[k]) / 2;
        probe[this.#axes[0]] += far * Math.cos((TURN * step) / steps);
        if (dimension > 1) probe[this.#axes[1]] += far * Math.sin((TURN * step) / steps);
        charge(shape.cost);
        shape.closest(probe, probe);
        return this.flatten(Array.from(probe));
      }),
    );
  }
}
