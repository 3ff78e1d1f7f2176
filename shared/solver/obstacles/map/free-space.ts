/** Where a point is in a mesh, what hangs together, and at which vertices a shortest path may turn. */
import { rootOf, upTo } from "../../math/indices.ts";
import type { BudgetSlot } from "../budget-slot.ts";
import {
  type Bounds,
  type BoxSearch,
  boundsOf,
  boundsRound,
  boxSearch,
  distanceToSegment,
  footOn,
  hypot,
  roundingOf,
  side,
  type Xy,
} from "../plane.ts";
import { isWall, type Mesh, nextEdge, previousEdge, triangleOf } from "./mesh.ts";
import { FRAME } from "./triangulation.ts";

/** A point of free space, and a free triangle that holds it exactly. */
export interface Place extends Xy {
  readonly triangle: number;
}

/** What a vertex is to a path. It can only end in a nook. */
export const NOOK = 0;
/** Free over half a turn or more, so a path may pass it or turn round it. */
export const CORNER = 1;
/** Free on several sides, as where two obstacles touch, or all round. */
export const PINCH = 2;

export class FreeSpace {
  readonly mesh: Mesh;
  readonly budget: BudgetSlot;
  readonly kind: Uint8Array;
  /** For each corner the vertices before and after it along its wall. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** For each vertex an edge that leaves it in a free triangle, a wall if there is one, or -1; and a wall that ends there. */
  readonly leaving: Int32Array;
  readonly arriving: Int32Array;
  /** For each vertex the least one that a path joins it to. */
  readonly component: Int32Array;
  /** The least vertex of each connected part. */
  readonly components: readonly number[];
  /** Vertices that are free all round: what is left of obstacles with no inside. */
  readonly islets: number[] = [];
  /** A grid over the walls, with a triangle near each square once a search has ended there. */
  private readonly hints: Int32Array;
  private readonly grid: Bounds;
  private readonly columns: number;
  private lastFound = 0;
  private walls: { search: BoxSearch; edges: number[] } | undefined;

  constructor(mesh: Mesh, budget: BudgetSlot) {
    const { points, vertex, isFree } = mesh;
    const count = points.length / 2;
    budget.spend(100 + 6 * count);
    this.mesh = mesh;
    this.budget = budget;
    this.kind = new Uint8Array(count);
    this.before = new Int32Array(count);
    this.after = new Int32Array(count);
    this.leaving = new Int32Array(count).fill(-1);
    this.arriving = new Int32Array(count);
    const component = upTo(count);
    const sectors = new Int32Array(count);
    for (let h = 0; h < vertex.length; h++) {
      if (!isFree[triangleOf(h)]) continue;
      const from = vertex[h];
      const to = vertex[nextEdge(h)];
      const a = rootOf(component, from);
      const b = rootOf(component, to);
      component[Math.max(a, b)] = Math.min(a, b);
      if (sectors[from] === 0) this.leaving[from] = h;
      if (mesh.passage[h] >= 0) continue;
      sectors[from]++;
      this.after[from] = to;
      this.before[to] = from;
      this.arriving[to] = h;
    }
    const components: number[] = [];
    for (let v = 0; v < count; v++) {
      component[v] = rootOf(component, v);
      if (component[v] === v && this.leaving[v] >= 0) components.push(v);
      if (v < FRAME || this.leaving[v] < 0) continue;
      if (sectors[v] === 0) this.islets.push(v);
      if (sectors[v] !== 1) this.kind[v] = PINCH;
      else if (this.sideOf(this.before[v], v, points[2 * this.after[v]], points[2 * this.after[v] + 1]) <= 0)
        this.kind[v] = CORNER;
    }
    this.component = component;
    this.components = components;
    this.grid = boundsOf(points.subarray(count > FRAME ? 2 * FRAME : 0));
    this.columns = Math.ceil(Math.sqrt(count));
    this.hints = new Int32Array(this.columns ** 2).fill(-1);
  }

  /** Positive if the point is to the left of the line from vertex a to vertex b. */
  sideOf(a: number, b: number, x: number, y: number): number {
    const { points } = this.mesh;
    return side(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], x, y);
  }

  sideOfEdge(h: number, x: number, y: number): number {
    return this.sideOf(this.mesh.vertex[h], this.mesh.vertex[nextEdge(h)], x, y);
  }

  placeOf(v: number): Place {
    const { points } = this.mesh;
    return { x: points[2 * v], y: points[2 * v + 1], triangle: triangleOf(this.leaving[v]) };
  }

  componentOf({ triangle }: Place): number {
    return this.component[this.mesh.vertex[3 * triangle]];
  }

  /** Whether the line from a corner to the point keeps the corner's walls on one side, as a taut path does. */
  isTangent(v: number, x: number, y: number): boolean {
    if (this.kind[v] !== CORNER) return true;
    const one = this.sideOf(this.before[v], v, x, y);
    const other = this.sideOf(v, this.after[v], x, y);
    return one > 0 ? other <= 0 : one === 0 || other >= 0;
  }

  /** A triangle that holds the point, or -1 beyond the frame. */
  private triangleAt(x: number, y: number): number {
    const { grid, columns, hints } = this;
    const column = Math.min(columns - 1, Math.max(0, (columns * (x - grid[0])) / (grid[2] - grid[0]))) | 0;
    const row = Math.min(columns - 1, Math.max(0, (columns * (y - grid[1])) / (grid[3] - grid[1]))) | 0;
    const square = row * columns + column;
    let t = hints[square] < 0 ? this.lastFound : hints[square];
    // Edges are tried in a scrambled order, or the walk could circle among the walls.
    for (let scramble = 1; ; scramble = (Math.imul(scramble, 1664525) + 1013904223) | 0) {
      this.budget.spend(2);
      let h = 3 * t + ((scramble >>> 16) % 3);
      let tried = 0;
      for (; tried < 3 && this.sideOfEdge(h, x, y) >= 0; tried++) h = nextEdge(h);
      if (tried === 3) break;
      if (this.mesh.twin[h] < 0) return -1;
      t = triangleOf(this.mesh.twin[h]);
    }
    this.lastFound = hints[square] = t;
    return t;
  }

  /** The free triangles that hold a point, given any one triangle that does. */
  trianglesAt({ x, y, triangle }: Place): number[] {
    const { twin, isFree, vertex, points } = this.mesh;
    let on = -1;
    for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
      if (points[2 * vertex[h]] === x && points[2 * vertex[h] + 1] === y) return this.trianglesRound(h);
      if (this.sideOfEdge(h, x, y) === 0) on = twin[h];
    }
    const found = isFree[triangle] ? [triangle] : [];
    if (on >= 0 && isFree[triangleOf(on)]) found.push(triangleOf(on));
    return found;
  }

  /** The free triangles at the first vertex of an edge. */
  trianglesRound(first: number): number[] {
    const found: number[] = [];
    let h = first;
    do {
      this.budget.spend(1);
      if (this.mesh.isFree[triangleOf(h)]) found.push(triangleOf(h));
      h = this.mesh.twin[previousEdge(h)];
    } while (h !== first && h >= 0);
    return found;
  }

  private locateExactly(x: number, y: number): Place | undefined {
    const place = { x, y, triangle: this.triangleAt(x, y) };
    if (place.triangle < 0) return undefined;
    if (this.mesh.isFree[place.triangle]) return place;
    const [triangle] = this.trianglesAt(place);
    return triangle === undefined ? undefined : { x, y, triangle };
  }

  /** The point's place; or, if only rounding keeps it out of free space, the place next to it. */
  locate(x: number, y: number): Place | undefined {
    const exact = this.locateExactly(x, y);
    if (exact) return exact;
    const { points, vertex, floor } = this.mesh;
    for (const h of this.wallsIn([x, y, x, y])) {
      const [a, b, c] = [vertex[h], vertex[nextEdge(h)], vertex[previousEdge(h)]];
      const [ax, ay, bx, by] = [points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1]];
      const tolerance = Math.max(floor, roundingOf(ax, ay, bx, by));
      if (distanceToSegment(ax, ay, bx, by, x, y) > tolerance) continue;
      const length = hypot(bx - ax, by - ay);
      for (let step = tolerance / 32; step <= 2 * tolerance; step *= 2) {
        const place = this.locateExactly(x - (step * (by - ay)) / length, y + (step * (bx - ax)) / length);
        if (place) return place;
      }
      // It is in the tip of a wedge.
      const end = footOn(ax, ay, bx, by, x, y) < 0.5 ? a : b;
      if (hypot(points[2 * end] - x, points[2 * end + 1] - y) <= 64 * tolerance) return this.placeOf(end);
      if (hypot(points[2 * c] - x, points[2 * c + 1] - y) <= 64 * tolerance) return this.placeOf(c);
    }
    return undefined;
  }

  /** The walls whose boxes come within rounding of the bounds. */
  wallsIn(bounds: Bounds): number[] {
    this.walls ??= this.indexWalls();
    const { search, edges } = this.walls;
    const found = search(bounds);
    this.budget.spend(12 + found.length);
    for (let k = 0; k < found.length; k++) found[k] = edges[found[k]];
    return found;
  }

  private indexWalls(): { search: BoxSearch; edges: number[] } {
    const { points, vertex, twin, floor } = this.mesh;
    this.budget.spend(100 + 2 * vertex.length);
    const edges: number[] = [];
    for (let h = 0; h < vertex.length; h++) if (twin[h] >= 0 && isWall(this.mesh, h)) edges.push(h);
    const boundsAt = (k: number): Bounds =>
      boundsRound(points, vertex[edges[k]], vertex[nextEdge(edges[k])], 2, floor);
    return { search: boxSearch(edges.length, boundsAt), edges };
  }
}
