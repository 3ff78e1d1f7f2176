/**
 * A convex problem as a cone program for Clarabel: minimise Σ tⱼ with ‖leg j‖ ≤ tⱼ and each stop in its region.
 * It shares no code with the solver. Each stop is an affine function of the variables, measured from a
 * point of its own region and in a unit near the length of a leg, so place and scale do not matter.
 */
import type { IntersectionRegion, JsonProblem, JsonRegion, Point } from "../../shared/schema/types.ts";

/** constant + Σ coefficient·x[variable] */
interface Affine {
  constant: number;
  terms: [variable: number, coefficient: number][];
}

/** Minimise cost·x where b − Ax lies in the cones. A is stored by columns. */
export interface ClarabelModel {
  /** The length that 1 stands for. */
  unit: number;
  cost: Float64Array;
  columnStarts: Uint32Array;
  rows: Uint32Array;
  values: Float64Array;
  b: Float64Array;
  cones: string;
}

const affine = (constant: number, terms: Affine["terms"] = []): Affine => ({ constant, terms });
const minus = (a: Point, b: Point): Point => a.map((value, k) => value - b[k]);
const dot = (a: Point, b: Point): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

class Program {
  variables = 0;
  readonly legs: number[] = [];
  readonly zero: Affine[] = [];
  readonly nonnegative: Affine[] = [];
  /** The first row of each is at least the norm of the others. */
  readonly cones: Affine[][] = [];

  fresh(count: number): number[] {
    return Array.from({ length: count }, () => this.variables++);
  }

  toModel(unit: number): ClarabelModel {
    const all = [...this.zero, ...this.nonnegative, ...this.cones.flat()];
    const columns = Array.from({ length: this.variables }, () => new Map<number, number>());
    all.forEach(({ terms }, row) => {
      for (const [x, value] of terms)
        if (value !== 0) columns[x].set(row, (columns[x].get(row) ?? 0) - value);
    });
    const columnStarts = new Uint32Array(this.variables + 1);
    for (const [x, column] of columns.entries()) columnStarts[x + 1] = columnStarts[x] + column.size;
    const cost = new Float64Array(this.variables);
    for (const leg of this.legs) cost[leg] = 1;
    const soc = this.cones.map((cone) => cone.length);
    return {
      unit,
      cost,
      columnStarts,
      rows: Uint32Array.from(columns.flatMap((column) => [...column.keys()])),
      values: Float64Array.from(columns.flatMap((column) => [...column.values()])),
      b: Float64Array.from(all, (row) => row.constant),
      cones: JSON.stringify({
        zero: this.zero.length,
        nonneg: this.nonnegative.length,
        soc,
        exp: 0,
        power: [],
      }),
    };
  }
}

/** The edges of a convex ring, unless it is so flat or sharp that they would pin its corners badly. */
function halfplanesOf(ring: Point[]): IntersectionRegion["halfspaces"] {
  const edges = ring.map((from, k) => minus(ring[(k + 1) % ring.length], from));
  const units = edges.map((edge) => edge.map((value) => value / Math.hypot(...edge)));
  const turns = units.map((a, k) => {
    const b = units[(k + 1) % ring.length];
    return Math.atan2(a[0] * b[1] - a[1] * b[0], dot(a, b));
  });
  const side = Math.sign(turns[0]);
  if (!turns.every((turn) => turn * side > 0 && turn * side < 3)) return undefined;
  return units.map(([x, y], k) => {
    const normal = [side * y, -side * x];
    return { normal, offset: dot(normal, minus(ring[k], ring[0])) };
  });
}

/** A point in or near the region. */
function anchorOf(region: JsonRegion): Point {
  switch (region.type) {
    case "point":
      return region.at;
    case "ball":
    case "ellipsoid":
      return region.center;
    case "segment":
      return region.from;
    case "box":
      return region.min;
    case "polygon":
      return region.vertices[0];
    case "hull":
      return region.points[0];
    case "intersection": {
      const { balls = [], halfspaces = [] } = region;
      if (balls.length > 0) return balls.reduce((a, b) => (b.radius < a.radius ? b : a)).center;
      let point = halfspaces[0].normal.map(() => 0);
      for (let sweep = 0; sweep < 100; sweep++) {
        for (const { normal, offset } of halfspaces) {
          const excess = (dot(normal, point) - offset) / dot(normal, normal);
          if (excess > 0) point = point.map((value, k) => value - excess * normal[k]);
        }
      }
      return point;
    }
    default:
      throw new Error(`A ${region.type} is not convex`);
  }
}

/** Adds the region's constraints, and returns (stop − anchor) / unit. */
function addRegion(program: Program, region: JsonRegion, anchor: Point, unit: number): Affine[] {
  const local = (point: Point): Point => minus(point, anchor).map((value) => value / unit);
  const combine = (weights: number[], vectors: Point[]): Affine[] =>
    anchor.map((_, k) =>
      affine(
        0,
        weights.map((weight, j) => [weight, vectors[j][k]]),
      ),
    );
  const hull = (points: Point[]): Affine[] => {
    const weights = program.fresh(points.length - 1);
    for (const weight of weights) program.nonnegative.push(affine(0, [[weight, 1]]));
    program.nonnegative.push(
      affine(
        1,
        weights.map((weight) => [weight, -1]),
      ),
    );
    return combine(weights, points.slice(1).map(local));
  };
  /** The offsets of these halfspaces are measured from the anchor. */
  const constrained = ({ balls = [], halfspaces = [] }: Omit<IntersectionRegion, "type">): Affine[] => {
    const stop = program.fresh(anchor.length);
    for (const { center, radius } of balls) {
      const away = local(center).map((value, k) => affine(-value, [[stop[k], 1]]));
      if (radius === 0) program.zero.push(...away);
      else program.cones.push([affine(radius / unit), ...away]);
    }
    for (const { normal, offset } of halfspaces) {
      const size = Math.hypot(...normal);
      if (size === 0) continue;
      program.nonnegative.push(
        affine(
          offset / size / unit,
          stop.map((x, k) => [x, -normal[k] / size]),
        ),
      );
    }
    return stop.map((x) => affine(0, [[x, 1]]));
  };

  switch (region.type) {
    case "ball":
      return region.radius > 0 ? constrained({ balls: [region] }) : combine([], []);
    case "segment":
      return hull([region.from, region.to]);
    case "hull":
      return hull(region.points);
    case "polygon": {
      const halfspaces = halfplanesOf(region.vertices);
      return halfspaces ? constrained({ halfspaces }) : hull(region.vertices);
    }
    case "box":
      return local(region.max).map((side) => {
        if (side === 0) return affine(0);
        const [share] = program.fresh(1);
        program.nonnegative.push(affine(0, [[share, 1]]), affine(1, [[share, -1]]));
        return affine(0, [[share, side]]);
      });
    case "ellipsoid": {
      const u = program.fresh(region.axes.length);
      if (u.length > 0) program.cones.push([affine(1), ...u.map((x) => affine(0, [[x, 1]]))]);
      return combine(
        u,
        region.axes.map((axis) => axis.map((value) => value / unit)),
      );
    }
    case "intersection":
      return constrained({
        balls: region.balls,
        halfspaces: region.halfspaces?.map(({ normal, offset }) => ({
          normal,
          offset: offset - dot(normal, anchor),
        })),
      });
    default:
      return combine([], []);
  }
}

/** Polygons must be convex: any other is taken as its hull. `stretch` multiplies the unit. */
export function clarabelModel({ start, end, closed, regions }: JsonProblem, stretch = 1): ClarabelModel {
  const fixed = (at: Point | undefined): JsonRegion[] => (at ? [{ type: "point", at }] : []);
  const stops = [...fixed(start), ...regions, ...fixed(end)];
  const anchors = stops.map(anchorOf);
  const legs = Array.from({ length: Math.max(0, stops.length - (closed ? 0 : 1)) }, (_, from) => {
    const to = (from + 1) % stops.length;
    return { from, to, step: minus(anchors[to], anchors[from]) };
  });
  const unit = stretch * (legs.reduce((sum, { step }) => sum + Math.hypot(...step), 0) / legs.length || 1);
  const program = new Program();
  const offsets = stops.map((region, i) => addRegion(program, region, anchors[i], unit));
  for (const { from, to, step } of legs) {
    const [length] = program.fresh(1);
    const leg = step.map((value, k) => {
      const back = offsets[from][k].terms.map(([x, factor]): [number, number] => [x, -factor]);
      return affine(value / unit, [...offsets[to][k].terms, ...back]);
    });
    program.legs.push(length);
    program.cones.push([affine(0, [[length, 1]]), ...leg]);
  }
  return program.toModel(unit);
}
