/**
 * The boundary of lines and circles round an origin that is inside them all. Along each ray from the origin it
 * follows the constraint that is met first. Two constraints change places only where they cross, so each new one
 * is compared with each edge between their crossings.
 *
 * No corner is ever judged in or out, so the contour always closes. And an edge that is given to the wrong
 * constraint lies further out than the true one, which only weakens a bound.
 */
import { charge } from "../budget/meter.ts";
import { BLUR, CURVATURE, EXTRAS, OFFSET, rayLength } from "../math/constraint-rows.ts";
import { turn } from "../math/plane-hull.ts";
import { type Arc, type Contour, contourThrough } from "./boundary.ts";
import type { Frame } from "./shape.ts";

/** ½κ‖u‖² + a·u ≤ b, with b > 0. */
interface Limit {
  readonly ax: number;
  readonly ay: number;
  readonly curvature: number;
  readonly b: number;
}

/** An edge runs counterclockwise from its point to that of the next, along its limit. */
interface Side {
  readonly x: number;
  readonly y: number;
  readonly limit: Limit;
}

/** The t > 0 at which t·(x, y) is on the limit, or Infinity. */
function distanceAlong({ ax, ay, curvature, b }: Limit, x: number, y: number): number {
  return rayLength(curvature * (x * x + y * y), ax * x + ay * y, b);
}

/** Where two limits cross. If they miss, where they come nearest: a comparison there would tell nothing. */
function crossings(first: Limit, second: Limit): [number, number][] {
  const [round, other] = first.curvature >= second.curvature ? [first, second] : [second, first];
  const share = round.curvature && other.curvature / round.curvature;
  const size = Math.hypot(other.ax - share * round.ax, other.ay - share * round.ay);
  // They cross on the line n·u = height, at u = height·n + t·(−ny, nx).
  const nx = (other.ax - share * round.ax) / size;
  const ny = (other.ay - share * round.ay) / size;
  const height = (other.b - share * round.b) / size;
  const slope = round.ay * nx - round.ax * ny;
  const room = round.b - height * (round.ax * nx + round.ay * ny + (round.curvature * height) / 2);
  const squared = slope * slope + 2 * round.curvature * room;
  const sum = slope + (slope < 0 ? -1 : 1) * Math.sqrt(squared);
  const steps = squared > 0 ? [(2 * room) / sum, -sum / round.curvature] : [-slope / round.curvature];
  return steps.filter(Number.isFinite).map((t) => [height * nx - t * ny, height * ny + t * nx]);
}

function isBefore(x: number, y: number, laterX: number, laterY: number): boolean {
  return turn([0, 0, x, y, laterX, laterY], 0, 2, 4) > 0;
}

function moveOnto(limit: Limit, x: number, y: number): Side {
  const t = distanceAlong(limit, x, y);
  return { x: t * x, y: t * y, limit };
}

function excessOf({ ax, ay, curvature, b }: Limit, { x, y }: Side): number {
  return (curvature * (x * x + y * y)) / 2 + ax * x + ay * y - b;
}

/** Cuts a run of edges within one quadrant. Its last entry only marks its end. */
function cut(run: readonly Side[], limit: Limit): Side[] {
  const kept: Side[] = [];
  for (let i = 0; i + 1 < run.length; i++) {
    const edge = run[i];
    const end = run[i + 1];
    // An arc strays from its chord by at most κ·chord²/4, and a limit's gradient is no longer than 1 inside it.
    const sagitta = (edge.limit.curvature * ((end.x - edge.x) ** 2 + (end.y - edge.y) ** 2)) / 4;
    if (Math.max(excessOf(limit, edge), excessOf(limit, end)) < -sagitta) {
      if (kept.at(-1)?.limit !== edge.limit) kept.push(edge);
      continue;
    }
    charge(40);
    const stops = crossings(edge.limit, limit)
      .filter(([x, y]) => isBefore(edge.x, edge.y, x, y) && isBefore(x, y, end.x, end.y))
      .sort((p, q) => (isBefore(...p, ...q) ? -1 : 1));
    let from = [edge.x, edge.y];
    for (const to of [...stops, [end.x, end.y]]) {
      const [x, y] = [from[0] + to[0], from[1] + to[1]];
      const nearer = distanceAlong(limit, x, y) < distanceAlong(edge.limit, x, y) ? limit : edge.limit;
      if (kept.at(-1)?.limit !== nearer) kept.push({ x: from[0], y: from[1], limit: nearer });
      from = to;
    }
  }
  const end = run[run.length - 1];
  kept[0] = moveOnto(kept[0].limit, kept[0].x, kept[0].y);
  return [...kept, moveOnto(kept[kept.length - 1].limit, end.x, end.y)];
}

function arcOf({ x, y, limit }: Side, end: Side): Arc {
  const r = 1 / limit.curvature;
  // The gradient at the edge's start is the unit vector from the centre to it.
  const outX = limit.ax + x / r;
  const outY = limit.ay + y / r;
  const radius = r * Math.sqrt(limit.ax ** 2 + limit.ay ** 2 + (2 * limit.b) / r);
  const [dx, dy] = [(end.x - x) / r, (end.y - y) / r];
  const sweep = Math.abs(Math.atan2(outX * dy - outY * dx, outX * (outX + dx) + outY * (outY + dy)));
  const from = Math.atan2(outY, outX);
  return { x: -r * limit.ax, y: -r * limit.ay, ax: radius, ay: 0, bx: 0, by: radius, from, sweep };
}

/**
 * The contour of a plane intersection, from its rows. Each is loosened by its blur, or by `margin` if that is more,
 * so the true set is inside.
 */
export function contourOf({ origin, axes, rows }: Frame, reach: number, margin: number): Contour {
  const center = origin.slice();
  const rank = axes.length;
  if (rank === 0) return contourThrough("line", center);
  const limits: Limit[] = [];
  for (let row = 0, at = rank; row < rows.length; row += rank + EXTRAS, at = row + rank) {
    const b = rows[at + OFFSET] + Math.max(margin, rows[at + BLUR]);
    limits.push({ ax: rows[row], ay: rank === 2 ? rows[row + 1] : 0, curvature: rows[at + CURVATURE], b });
  }
  if (rank === 1) {
    const ends = [-1, 1].map(
      (x) => x * limits.reduce((t, limit) => Math.min(t, distanceAlong(limit, x, 0)), reach),
    );
    return { role: "line", center, vertices: ends.flatMap((t) => [t * axes[0][0], t * axes[0][1]]) };
  }
  const compass = [1, 0, 0, 1, -1, 0, 0, -1, 1, 0];
  const edges = [0, 2, 4, 6].flatMap((at) => {
    const [x, y, endX, endY] = compass.slice(at, at + 4);
    const far = { ax: (x + endX) * Math.SQRT1_2, ay: (y + endY) * Math.SQRT1_2, curvature: 0, b: 2 * reach };
    let run = [moveOnto(far, x, y), moveOnto(far, endX, endY)];
    for (const limit of limits) {
      charge(4 + run.length);
      run = cut(run, limit);
    }
    return run.slice(0, -1);
  });
  // An arc stays cut at the axes, which keeps it within half a turn.
  const joined = edges.filter(({ limit }, i) => limit.curvature > 0 || limit !== edges.at(i - 1)?.limit);
  const arcs = joined.map((edge, i) =>
    edge.limit.curvature > 0 ? arcOf(edge, joined[(i + 1) % joined.length]) : undefined,
  );
  return {
    role: "outline",
    center,
    vertices: joined.flatMap(({ x, y }) => [x, y]),
    arcs: arcs.map((arc) => (arc?.sweep ? arc : undefined)),
  };
}
