/**
 * A plain visibility graph in the plane, which owes nothing to the solver. Its tours are allowed, so no true bound is
 * above them; between points, and with nothing round, they are the shortest. It takes coordinates of up to about 1,000.
 */
import type { Area, AreaPart, Point, Problem } from "../../shared/schema/types.ts";

type Scene = Pick<Problem, "obstacles" | "fence" | "clearance">;

/** Rings, or a centre alone and a radius. */
interface Solid {
  rings: Point[][];
  radius: number;
}

/** A path may be this far inside an obstacle. */
export const PROBE = 1e-8;

const span = (p: Point, q: Point): number => Math.hypot(q[0] - p[0], q[1] - p[1]);
const cross = (o: Point, p: Point, q: Point): number =>
  (p[0] - o[0]) * (q[1] - o[1]) - (p[1] - o[1]) * (q[0] - o[0]);
const mix = (p: Point, q: Point, t: number): Point => [p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])];
const share = (p: Point, q: Point, x: Point): number =>
  ((x[0] - p[0]) * (q[0] - p[0]) + (x[1] - p[1]) * (q[1] - p[1])) / span(p, q) ** 2 || 0;
const offSegment = (p: Point, q: Point, x: Point): number =>
  span(x, mix(p, q, Math.min(1, Math.max(0, share(p, q, x)))));
const wallsOf = ({ rings }: Solid): Point[][] =>
  rings.flatMap((ring) => ring.map((a, k) => [a, ring[(k + 1) % ring.length]]));

/** The corners of the convex hull. */
export function wrapped(points: Point[]): Point[] {
  const sorted = points.toSorted((p, q) => p[0] - q[0] || p[1] - q[1]);
  const half = (list: Point[]): Point[] => {
    const kept: Point[] = [];
    for (const p of list) {
      while (kept.length > 1 && cross(kept[kept.length - 2], kept[kept.length - 1], p) <= 0) kept.pop();
      kept.push(p);
    }
    return kept.slice(0, Math.max(1, kept.length - 1));
  };
  return [...half(sorted), ...half(sorted.toReversed())];
}

function solidOf(part: AreaPart): Solid {
  if (part.type === "ball") return { rings: [[part.center]], radius: part.radius };
  if (part.type === "polygon") return { rings: [part.vertices, ...(part.holes ?? [])], radius: 0 };
  if (part.type === "hull") return { rings: [wrapped(part.points)], radius: 0 };
  const { min, max } = part;
  return { rings: [[min, [max[0], min[1]], max, [min[0], max[1]]]], radius: 0 };
}

const solidsOf = (area: Area): Solid[] => (area.type === "union" ? area.parts : [area]).map(solidOf);

function holds(solid: Solid, x: Point): boolean {
  if (solid.radius > 0) return span(solid.rings[0][0], x) < solid.radius;
  let isInside = false;
  for (const ring of solid.rings) {
    ring.forEach((a, k) => {
      const b = ring[(k + 1) % ring.length];
      if (a[1] > x[1] !== b[1] > x[1] && cross(a, b, x) > 0 === b[1] > a[1]) isInside = !isInside;
    });
  }
  return isInside;
}

function gapBetween(p: Point, q: Point, a: Point, b: Point): number {
  if (cross(p, q, a) * cross(p, q, b) < -1e-12 && cross(a, b, p) * cross(a, b, q) < -1e-12) return 0;
  return Math.min(offSegment(p, q, a), offSegment(p, q, b), offSegment(a, b, p), offSegment(a, b, q));
}

export class VisibilityGraph {
  private readonly obstacles: Solid[];
  private readonly fence: Solid[];
  private readonly walls: Point[][];
  private readonly clearance: number;
  private graph: { corners: Point[]; between: number[][] } | undefined;
  private readonly steps: number;

  /** Each circle is gone round in `steps` steps. With a clearance, a path keeps within one part of the fence at a time. */
  constructor({ obstacles = [], fence, clearance = 0 }: Scene, steps = 16) {
    this.obstacles = obstacles.flatMap(solidsOf);
    this.fence = fence ? solidsOf(fence) : [];
    this.walls = [...this.obstacles, ...this.fence].flatMap(wallsOf);
    this.clearance = clearance;
    this.steps = steps;
  }

  private isOpen(x: Point): boolean {
    const isFenced = this.fence.length === 0 || this.fence.some((solid) => holds(solid, x));
    return isFenced && !this.obstacles.some((solid) => holds(solid, x));
  }

  private keepsClear(p: Point, q: Point): boolean {
    const least = this.clearance - PROBE;
    const isAway = (solid: Solid): boolean =>
      wallsOf(solid).every(([a, b]) => gapBetween(p, q, a, b) >= solid.radius + least);
    const isWithin = (solid: Solid): boolean =>
      solid.radius > 0
        ? [p, q].every((end) => span(solid.rings[0][0], end) <= solid.radius - least)
        : holds(solid, p) && isAway(solid);
    return this.obstacles.every(isAway) && (this.fence.length === 0 || this.fence.some(isWithin));
  }

  /** Between any two places where the segment meets an outline, there must be room on one side of it. */
  allows(p: Point, q: Point): boolean {
    if (this.clearance > 0) return this.isOpen(p) && this.keepsClear(p, q);
    const length = span(p, q);
    if (length < 100 * PROBE) {
      const round = Array.from({ length: 64 }, (_, k) => k / 10);
      return round.some((k) => this.isOpen([p[0] + PROBE * Math.cos(k), p[1] + PROBE * Math.sin(k)]));
    }
    const cuts = [0, 1];
    for (const [a, b] of this.walls) {
      if (offSegment(p, q, a) < 1e-6) cuts.push(share(p, q, a));
      if (cross(p, q, a) * cross(p, q, b) < 0) cuts.push(cross(a, b, p) / (cross(a, b, p) - cross(a, b, q)));
    }
    for (const { rings, radius } of [...this.obstacles, ...this.fence]) {
      const half = Math.sqrt(radius ** 2 - (cross(p, q, rings[0][0]) / length) ** 2) / length;
      cuts.push(share(p, q, rings[0][0]) - half, share(p, q, rings[0][0]) + half);
    }
    const sorted = cuts.filter((t) => t >= 0 && t <= 1).sort((s, t) => s - t);
    const [dx, dy] = [(PROBE * (p[1] - q[1])) / length, (PROBE * (q[0] - p[0])) / length];
    return sorted.every((t, k) => {
      if (k === 0 || (t - sorted[k - 1]) * length < 100 * PROBE) return true;
      const [x, y] = mix(p, q, (t + sorted[k - 1]) / 2);
      return [1, -1, 1e-3, -1e-3].some((side) => this.isOpen([x + side * dx, y + side * dy]));
    });
  }

  private cornersOf(solid: Solid, isFence: boolean): Point[] {
    const radius = (solid.radius + this.clearance) / Math.cos(Math.PI / this.steps);
    if (isFence && solid.radius > 0) return [];
    return solid.rings.flat().flatMap(([x, y]) =>
      Array.from({ length: radius > 0 ? this.steps : 1 }, (_, k) => {
        const angle = (2 * Math.PI * (k + 0.5)) / this.steps;
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      }),
    );
  }

  /** Where the outlines of two parts of the fence cross. */
  private joints(): Point[] {
    const walls = this.fence.flatMap(wallsOf);
    return walls.flatMap(([p, q], i) =>
      walls
        .slice(0, i)
        .filter(([a, b]) => cross(p, q, a) * cross(p, q, b) < 0 && cross(a, b, p) * cross(a, b, q) < 0)
        .map(([a, b]) => mix(p, q, cross(a, b, p) / (cross(a, b, p) - cross(a, b, q)))),
    );
  }

  private direct(p: Point, q: Point): number {
    return this.allows(p, q) ? span(p, q) : Infinity;
  }

  private build(): { corners: Point[]; between: number[][] } {
    const corners = [
      ...this.obstacles.flatMap((solid) => this.cornersOf(solid, false)),
      ...this.fence.flatMap((solid) => this.cornersOf(solid, true)),
      ...this.joints(),
    ].filter((corner) => this.allows(corner, corner));
    const between = corners.map((p, i) => corners.map((q, j) => (j < i ? this.direct(p, q) : 0)));
    for (let i = 0; i < corners.length; i++) for (let j = 0; j < i; j++) between[j][i] = between[i][j];
    for (let k = 0; k < corners.length; k++)
      for (const row of between)
        for (let j = 0; j < corners.length; j++) row[j] = Math.min(row[j], row[k] + between[k][j]);
    return { corners, between };
  }

  /** The lengths of the shortest paths from each of some points to each of others. */
  private table(from: Point[], to: Point[]): number[][] {
    this.graph ??= this.build();
    const { corners, between } = this.graph;
    const lasts = to.map((q) => corners.map((corner) => this.direct(corner, q)));
    return from.map((p) => {
      const first = corners.map((corner) => this.direct(p, corner));
      const reach = between.map((row) => Math.min(...row.map((length, k) => first[k] + length)));
      return to.map((q, j) => Math.min(this.direct(p, q), ...reach.map((length, k) => length + lasts[j][k])));
    });
  }

  /** The shortest tour through one of each region's samples, in order, or Infinity. */
  shortest({ start, end, closed }: Pick<Problem, "start" | "end" | "closed">, samples: Point[][]): number {
    const given = [...(start ? [[start]] : []), ...samples, ...(end ? [[end]] : [])];
    const layers = given.map((layer) => layer.filter((point) => this.allows(point, point)));
    if (closed) layers.push(layers[0]);
    const tables = layers.slice(1).map((layer, i) => this.table(layers[i], layer));
    const from = (costs: number[]): number[] =>
      tables.reduce(
        (before, table, i) =>
          layers[i + 1].map((_, j) => Math.min(...before.map((cost, k) => cost + table[k][j]))),
        costs,
      );
    if (!closed) return Math.min(...from(layers[0].map(() => 0)));
    return Math.min(...layers[0].map((_, k) => from(layers[0].map((_, j) => (j === k ? 0 : Infinity)))[k]));
  }
}
