/** The one form in which a plane shape gives its boundary to the searches, the earth and the drawings. */
import type { Vector } from "../math/vector.ts";

export const TURN: number = 2 * Math.PI;

/** The points (x, y) + a·cos θ + b·sin θ for θ from `from` to `from + sweep`. From a to b is a left turn. */
export interface Arc {
  readonly x: number;
  readonly y: number;
  readonly ax: number;
  readonly ay: number;
  readonly bx: number;
  readonly by: number;
  readonly from: number;
  /** Up to a whole turn either way. */
  readonly sweep: number;
}

export interface Contour {
  /** An outline or a hole goes back to its first vertex. A line has no inside, and may be a single point. */
  readonly role: "outline" | "hole" | "line";
  /** x and y side by side. A vertex may repeat the one before it. */
  readonly vertices: Vector;
  /** Arc i stands for the edge that leaves vertex i. A ring with arcs has the region on its left. */
  readonly arcs?: readonly (Arc | undefined)[];
  /** If there is one, vertices and arcs are offsets from it. On the earth they are metres east and north. */
  readonly center?: Vector;
  /** The vertices are the very numbers that define the shape, so there is nothing to check. */
  readonly isGiven?: boolean;
}

export function edgeCount({ role, vertices }: Contour): number {
  return vertices.length / 2 - (role === "line" ? 1 : 0);
}

/** Appends the point of an arc at an angle. Those at whole quarter turns are exact. */
export function pushPoint(points: number[], { x, y, ax, ay, bx, by }: Arc, angle: number): void {
  let cos = Math.cos(angle);
  let sin = Math.sin(angle);
  if (Math.abs(cos) < 4e-16) cos = 0;
  if (Math.abs(sin) < 4e-16) sin = 0;
  points.push(x + ax * cos + bx * sin, y + ay * cos + by * sin);
}

/** An arc of the circle about a contour's centre. */
export function circularArc(radius: number, from: number, sweep: number): Arc {
  return { x: 0, y: 0, ax: radius, ay: 0, bx: 0, by: radius, from, sweep };
}

/** The contour that is one arc. Unless it is a line, the arc is a whole turn. */
export function contourAlong(role: Contour["role"], center: Vector, arc: Arc): Contour {
  const vertices: number[] = [];
  pushPoint(vertices, arc, arc.from);
  if (role === "line") pushPoint(vertices, arc, Math.abs(arc.sweep) < TURN ? arc.from + arc.sweep : arc.from);
  return { role, vertices, arcs: [arc], center };
}

/** A contour through a shape's own vertices. Fewer than three make a line. */
export function contourThrough(role: Contour["role"], vertices: Vector): Contour {
  return { role: vertices.length < 6 ? "line" : role, vertices, isGiven: true };
}

/** The same contour, with no arc of more than `maxSweep` radians. */
export function subdivided(contour: Contour, maxSweep: number): Contour {
  if (!contour.arcs) return contour;
  const vertices: number[] = [];
  const arcs: (Arc | undefined)[] = [];
  for (let at = 0; at < contour.vertices.length; at += 2) {
    const arc = contour.arcs[at / 2];
    vertices.push(contour.vertices[at], contour.vertices[at + 1]);
    if (!arc) {
      arcs.push(undefined);
      continue;
    }
    const { x, y, ax, ay, bx, by } = arc;
    const steps = Math.max(1, Math.ceil(Math.abs(arc.sweep) / maxSweep - 1e-12));
    for (let k = 0; k < steps; k++) {
      const from = arc.from + (k * arc.sweep) / steps;
      if (k > 0) pushPoint(vertices, arc, from);
      arcs.push({ x, y, ax, ay, bx, by, from, sweep: arc.sweep / steps });
    }
  }
  return { role: contour.role, vertices, arcs, center: contour.center };
}

/** Twice the area within a ring: positive if it runs counterclockwise. */
export function signedArea({ vertices, arcs }: Contour): number {
  let area = 0;
  for (let at = 2; at < vertices.length - 2; at += 2) {
    area += (vertices[at] - vertices[0]) * (vertices[at + 3] - vertices[1]);
    area -= (vertices[at + 1] - vertices[1]) * (vertices[at + 2] - vertices[0]);
  }
  for (const arc of arcs ?? []) {
    if (!arc) continue;
    const { ax, ay, bx, by, sweep } = arc;
    area += (ax * by - ay * bx) * (Math.abs(sweep) < 1e-3 ? sweep ** 3 / 6 : sweep - Math.sin(sweep));
  }
  return area;
}
