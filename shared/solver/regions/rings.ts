/**
 * Checks that rings bound a polygon: no two edges cross, and every face between edges is wound once or
 * not at all. Rings may touch, at a point or along a line.
 *
 * A line sweeps the vertices in order of x, then y, and holds the edges it meets from bottom to top. Two
 * edges that cross are neighbours on it first (Shamos and Hoey). All its decisions are exact. A vertex
 * that pokes through an edge by no more than rounding is made a vertex of that edge, and the sweep runs again.
 */

import { errorAt, type TouringError } from "../../error.ts";
import { charge, chargeInput } from "../budget/meter.ts";
import { turn } from "../math/plane-hull.ts";
import { distanceAt, largestMagnitude, ULP, type Vector } from "../math/vector.ts";
import { isPlainlySimple } from "./simple-ring.ts";

interface RingEdge {
  /** The offsets of its ends in the points, in the order in which the sweep meets them. */
  left: number;
  right: number;
  /** Where it stands in the input. */
  ring: number;
  index: number;
  /** What it adds to its ring's winding number, from below to above. */
  step: number;
  /** The winding numbers just above it. */
  inOutline: number;
  inHoles: number;
  /** Vertices that poke through it by rounding. */
  pokes: number[];
}

const MAX_SWEEPS = 8;

function ringName(ring: number): string {
  return ring === 0 ? "vertices" : `holes[${ring - 1}]`;
}

class RingSweep {
  private readonly rings: readonly Vector[];
  private readonly points: number[];
  private readonly slack: number;
  private edges: RingEdge[] = [];
  private line: RingEdge[] = [];
  private poked = false;
  /** The first badly wound face. A crossing says more, so this waits for the end of the sweep. */
  private fault: TouringError | undefined;

  constructor(rings: readonly Vector[], slack: number) {
    const points = rings.flatMap((ring) => Array.from(ring));
    this.rings = rings;
    this.points = points;
    this.slack = slack + 16 * ULP * largestMagnitude(points);
    let base = 0;
    rings.forEach(({ length }, ring) => {
      let area = 0;
      for (let at = base + 2; at < base + length - 2; at += 2) area += turn(points, base, at, at + 2);
      for (let at = 0; at < length; at += 2) {
        this.addEdge(base + at, base + ((at + 2) % length), ring, at / 2, area < 0 ? -1 : 1);
      }
      base += length;
    });
  }

  run(): void {
    for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      this.pass();
      if (!this.poked) {
        if (this.fault) throw this.fault;
        return;
      }
      this.cutAtPokes();
    }
  }

  private order(a: number, b: number): number {
    return this.points[a] - this.points[b] || this.points[a + 1] - this.points[b + 1];
  }

  private addEdge(from: number, to: number, ring: number, index: number, step: number): void {
    const order = this.order(from, to);
    if (order > 0) this.addEdge(to, from, ring, index, -step);
    if (order < 0)
      this.edges.push({ left: from, right: to, ring, index, step, inOutline: 0, inHoles: 0, pokes: [] });
  }

  private cutAtPokes(): void {
    const { edges, points } = this;
    this.edges = [];
    for (const { left, right, ring, index, step, pokes } of edges) {
      pokes.sort((a, b) => distanceAt(points, left, points, a, 2) - distanceAt(points, left, points, b, 2));
      const stops = [left, ...pokes, right];
      for (let k = 1; k < stops.length; k++) this.addEdge(stops[k - 1], stops[k], ring, index, step);
    }
  }

  private side(edge: RingEdge, at: number): number {
    return Math.sign(turn(this.points, edge.left, edge.right, at));
  }

  private isNear({ left, right }: RingEdge, at: number): boolean {
    const { points, slack } = this;
    const length = distanceAt(points, left, points, right, 2);
    const reach = Math.max(distanceAt(points, left, points, at, 2), distanceAt(points, right, points, at, 2));
    return Math.abs(turn(points, left, right, at)) <= slack * length && reach <= length + slack;
  }

  private pass(): void {
    chargeInput(this.edges.length * (20 + 5 * Math.log2(2 + this.edges.length)));
    const edges = this.edges.sort((a, b) => this.order(a.left, b.left));
    const stops = edges.flatMap((edge) => [edge.left, edge.right]).sort((a, b) => this.order(a, b));
    this.line = [];
    this.poked = false;
    this.fault = undefined;
    let next = 0;
    stops.forEach((stop, k) => {
      if (k > 0 && this.order(stops[k - 1], stop) === 0) return;
      const first = next;
      while (next < edges.length && this.order(edges[next].left, stop) === 0) next++;
      this.visit(stop, edges.slice(first, next));
    });
  }

  /** Replaces the edges that reach a vertex with those that leave it. */
  private visit(stop: number, leaving: RingEdge[]): void {
    const { line } = this;
    let low = 0;
    for (let high = line.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.side(line[middle], stop) > 0) low = middle + 1;
      else high = middle;
    }
    let high = low;
    let passing: RingEdge | undefined;
    for (; high < line.length && this.side(line[high], stop) === 0; high++) {
      const edge = line[high];
      if (this.order(edge.right, stop) === 0) continue;
      if (passing && this.side(passing, edge.right) !== 0) throw this.crossing(passing, edge);
      passing = edge;
      leaving.push(edge);
    }
    // Many edges may pass through one vertex, and the whole line moves to make room.
    charge(8 * (high - low) * Math.log2(2 + leaving.length) + line.length / 64);
    leaving.sort((a, b) => turn(this.points, stop, b.right, a.right));
    if (leaving.length < 1000) line.splice(low, high - low, ...leaving);
    else this.line = line.slice(0, low).concat(leaving, line.slice(high));
    leaving.forEach((edge, k) => {
      const below: RingEdge | undefined = this.line[low + k - 1];
      edge.inOutline = (below?.inOutline ?? 0) + (edge.ring === 0 ? edge.step : 0);
      edge.inHoles = (below?.inHoles ?? 0) + (edge.ring === 0 ? 0 : edge.step);
    });
    for (let above = low + leaving.length; above >= low; above--) this.checkNeighbours(above);
  }

  private checkNeighbours(above: number): void {
    const { line } = this;
    while (above > 0 && above < line.length) {
      const a = line[above - 1];
      const b = line[above];
      if (
        this.side(a, b.left) * this.side(a, b.right) >= 0 ||
        this.side(b, a.left) * this.side(b, a.right) >= 0
      ) {
        this.checkFace(a, b);
        return;
      }
      // The edge that pokes leaves this sweep, which keeps the others in order.
      if (this.pokesThrough(b, a)) line.splice(above, 1);
      else if (this.pokesThrough(a, b)) line.splice(--above, 1);
      else throw this.crossing(a, b);
    }
  }

  private pokesThrough(edge: RingEdge, wall: RingEdge): boolean {
    const tip = [edge.left, edge.right].find((at) => this.isNear(wall, at));
    if (tip === undefined) return false;
    wall.pokes.push(tip);
    this.poked = true;
    return true;
  }

  private checkFace(a: RingEdge, b: RingEdge): void {
    const { inOutline, inHoles } = a;
    if (this.fault || (inHoles >= 0 && inHoles <= inOutline && inOutline <= 1)) return;
    const opens = this.isNear(a, b.left) || this.isNear(b, a.left);
    if (opens && (this.isNear(a, b.right) || this.isNear(b, a.right))) return;
    if (inOutline < 0 || inOutline > 1 || inHoles < 0) {
      this.fault = this.crossing(a, b, "bound a loop where the ring crosses itself at a vertex");
      return;
    }
    const cure =
      inOutline === 0 ? "keep the hole inside the outline" : "this hole overlaps another; merge them";
    this.fault = errorAt("invalid_input", ringName(a.ring === 0 ? b.ring : a.ring), cure);
  }

  private crossing(a: RingEdge, b: RingEdge, fault = "cross"): TouringError {
    const pair = [a, b].sort((p, q) => p.ring - q.ring || p.index - q.index);
    const [first, second] = pair.map(({ ring, index }) => {
      const name = ringName(ring);
      return `${name}[${index}] to ${name}[${(index + 1) % (this.rings[ring].length / 2)}]`;
    });
    const cure = "list the vertices in order around the ring, or give a union of polygons";
    return errorAt(
      "self_intersection",
      ringName(pair[1].ring),
      `the edges ${first} and ${second} ${fault}; ${cure}`,
    );
  }
}

/**
 * Throws unless the first ring is an outline and the others are holes in it. Each holds x, y side by side.
 * A vertex may poke through an edge by `slack`, beyond rounding.
 */
export function checkRings(rings: readonly Vector[], slack = 0): void {
  chargeInput(3 * rings[0].length);
  if (rings.length === 1 && isPlainlySimple(rings[0])) return;
  new RingSweep(rings, slack).run();
}
