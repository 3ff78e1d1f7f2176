/**
 * Draws obstacles and the fence, with their clearance, as walls in a chart. What is round is drawn twice: as polygons
 * that forbid too little (relaxed), for the bound, and as polygons that forbid too much (strict), for the path. They
 * differ by a sliver for each step of an arc, and only the slivers that a path touches are made finer.
 *
 * A ring with clearance is its raw offset: each edge moved out, an arc at each convex vertex, and a way back through
 * each concave one. That winds as the ring, plus a strip for each edge, plus a sector for each convex vertex, so what
 * it winds round is just what lies within the clearance, however it crosses itself.
 */
import type { Point } from "../../schema/types.ts";
import type { Vector } from "../math/vector.ts";
import { signedArea, TURN } from "../regions/boundary.ts";
import { DEGREE } from "../spaces/earth/surface.ts";
import type { Barrier, Barriers } from "./areas.ts";
import type { BudgetSlot } from "./budget-slot.ts";
import type { Bearings, Chart } from "./chart.ts";
import { buildMesh, outlinesOf } from "./map/mesh.ts";
import { FENCE, Walls } from "./map/walls.ts";
import { apart, boundsOf, mapped, roundingOf, type Xy } from "./plane.ts";

/** About 50 MB either way: what is round needs two maps, and two more while they are made finer. */
const MAX_WALLS = { straight: 120_000, round: 50_000 };

/** The first steps round a disk, and round a corner. */
const DISK_STEP = TURN / 16;
const CORNER_STEP = TURN / 8;

/** Angles that are nearer than this, in radians, are one. */
export const FINEST_STEP = 2e-8;

/** On the earth, the line beside an edge of this many metres is straight to a millionth of its distance. */
const LONGEST_OFFSET = 1e4;

/** A step of an arc, between its chord and the tangents at its ends. */
export interface Sliver {
  /** The angles of its circle at which steps end, from 0 to a whole turn, beyond the first ones. */
  readonly marks: number[];
  readonly center: Point;
  readonly angle: number;
  readonly sweep: number;
  readonly from: Xy;
  readonly to: Xy;
  /** A path further than this from the chord does not depend on it. */
  readonly reach: number;
  /** Whether it is itself a wall of the map, and not of the outline that the clearance is measured from. */
  readonly isWall: boolean;
}

interface RoundOutline {
  readonly center: Point;
  readonly radius: number;
  readonly marks: number[];
  readonly step: number;
  /** Whether to draw its tangents, and not its chords. */
  readonly isOutside: boolean;
  /** The clearance that will be added to it. */
  readonly beyond: number;
}

export function withinTurn(angle: number): number {
  return angle - TURN * Math.floor(angle / TURN);
}

function withoutRepeats(ring: Vector): number[] {
  const kept: number[] = [];
  for (let at = 0; at < ring.length; at += 2) {
    const next = (at + 2) % ring.length;
    if (ring[at] !== ring[next] || ring[at + 1] !== ring[next + 1]) kept.push(ring[at], ring[at + 1]);
  }
  return kept.length > 0 ? kept : [ring[0], ring[1]];
}

function reversed(ring: Vector): number[] {
  const result: number[] = [];
  for (let at = ring.length - 2; at >= 0; at -= 2) result.push(ring[at], ring[at + 1]);
  return result;
}

export class Outlines {
  /** Of the last drawings. With none, the relaxed walls and the strict ones are the same. */
  slivers: Sliver[] = [];
  private readonly barriers: Barriers;
  private readonly clearance: number;
  private readonly chart: Chart;
  private readonly budget: BudgetSlot;
  private readonly marks = new Map<string, number[]>();

  constructor(barriers: Barriers, clearance: number, chart: Chart, budget: BudgetSlot) {
    this.barriers = barriers;
    this.clearance = clearance;
    this.chart = chart;
    this.budget = budget;
  }

  get isExact(): boolean {
    const { obstacles, fence } = this.barriers;
    const isStraight = ({ radius }: Barrier): boolean => radius === 0;
    return this.clearance === 0 && obstacles.every(isStraight) && fence.every(isStraight);
  }

  /** The slivers of the first drawings stay good. */
  forgetMarks(): void {
    for (const marks of this.marks.values()) marks.length = 0;
  }

  /** The relaxed drawing comes first, and begins a new pair. */
  draw(isStrict: boolean): Walls {
    if (!isStrict) this.slivers = [];
    const { barriers, clearance, chart } = this;
    const limit = MAX_WALLS[this.isExact ? "straight" : "round"] * this.budget.memory;
    const walls = new Walls(limit);
    for (const barrier of barriers.obstacles) this.drawBarrier(walls, barrier, isStrict, clearance, 0);
    if (clearance === 0 || barriers.fence.length < 2) {
      for (const barrier of barriers.fence) this.drawBarrier(walls, barrier, isStrict, clearance, 0);
      return walls;
    }
    // The clearance is from the outline of the whole fence, not from those of its parts.
    const parts = new Walls(limit);
    for (const barrier of barriers.fence) this.drawBarrier(parts, barrier, isStrict, 0, clearance);
    for (const ring of outlinesOf(buildMesh(parts, true, boundsOf([0, 0]), chart.floor, this.budget))) {
      const vertices: number[] = [];
      for (let at = 0; at < ring.length; at += 2)
        vertices.push(...chart.pointAt({ x: ring[at], y: ring[at + 1] }));
      walls.addRing(this.offset(vertices, isStrict), FENCE);
    }
    return walls;
  }

  /** What is round gives way by this much, so that a gap of exactly no width stays open. */
  private giveOf(vertices: Vector, radius: number): number {
    const rounding = roundingOf(...boundsOf(vertices)) + roundingOf(radius, 0, 0, 0);
    return 4 * Math.max(this.chart.floor, rounding) + 1e-12 * radius;
  }

  private drawBarrier(
    walls: Walls,
    barrier: Barrier,
    isStrict: boolean,
    clearance: number,
    beyond: number,
  ): void {
    const { chart } = this;
    const { owner, rings } = barrier;
    const isFence = owner === FENCE;
    if (barrier.radius > 0) {
      const center = [rings[0][0], rings[0][1]];
      const margin = clearance - this.giveOf(center, barrier.radius + clearance);
      const radius = barrier.radius + (isFence ? -margin : margin);
      if (radius <= 0) return;
      const marks = this.marksOf(center, barrier.radius);
      const ring: number[] = [];
      this.drawArc(
        ring,
        { center, radius, marks, step: DISK_STEP, isOutside: isStrict !== isFence, beyond },
        0,
        TURN,
      );
      walls.addRing(isFence ? reversed(ring) : ring, owner);
      return;
    }
    rings.forEach((given, k) => {
      this.budget.spend(10 + given.length);
      const vertices = chart.densify(given, true, chart.longestEdge);
      const ring = mapped(vertices, (x, y) => chart.pin(x, y));
      const isBackwards = signedArea({ role: "outline", vertices: ring }) > 0 !== (isFence === k > 0);
      if (clearance > this.giveOf(given, 0))
        walls.addRing(this.offset(isBackwards ? reversed(vertices) : vertices, isStrict), owner);
      else walls.addRing(isBackwards ? reversed(ring) : ring, owner);
    });
  }

  /** Circles of one size that nearly coincide share their marks, so a corner that shifts a little keeps them. */
  private marksOf([x, y]: Point, radius: number): number[] {
    const grain = radius / 16 / (this.chart.earth ? this.chart.earth.a * DEGREE : 1);
    const key = `${Math.round(x / grain)} ${Math.round(y / grain)} ${radius}`;
    const marks = this.marks.get(key) ?? [];
    this.marks.set(key, marks);
    return marks;
  }

  private toward([x, y]: Point, distance: number, angle: number): Xy {
    return this.chart.project(x, y, distance * Math.cos(angle), distance * Math.sin(angle));
  }

  /** Appends an arc that runs counterclockwise: its chords' ends, or the points where its tangents meet. */
  private drawArc(ring: number[], circle: RoundOutline, start: number, sweep: number): void {
    const { chart } = this;
    const { center, radius, marks, beyond } = circle;
    const step = circle.step / Math.max(1, Math.ceil((2 * radius * circle.step) / chart.longestEdge));
    this.budget.spend(20 + 4 * marks.length + (10 * sweep) / step);
    const inner: number[] = [];
    for (let k = Math.ceil(start / step); k * step < start + sweep; k++) inner.push(k * step);
    for (const mark of marks) inner.push(start + withinTurn(mark - start));
    if (marks.length > 0) inner.sort((a, b) => a - b);
    const angles = [start];
    for (const angle of inner) {
      if (angle > angles[angles.length - 1] + FINEST_STEP && angle < start + sweep - FINEST_STEP)
        angles.push(angle);
    }
    angles.push(start + sweep);
    const at = (distance: number, angle: number): Xy => this.toward(center, distance, angle);
    let from = circle.isOutside ? undefined : at(radius, start);
    if (from) ring.push(from.x, from.y);
    for (let k = 1; k < angles.length; k++) {
      const angle = angles[k - 1];
      const half = (angles[k] - angle) / 2;
      const to = from ? at(radius, angles[k]) : at(chart.apexOf(radius, half), angle + half);
      if (!from || sweep < TURN || k < angles.length - 1) ring.push(to.x, to.y);
      if (!from) continue;
      const scale = chart.stretchAt(Math.abs(to.x) + Math.abs(to.y));
      const reach =
        scale * (beyond + (apart(from, to) / 2) * Math.tan(half) + this.giveOf([to.x, to.y], radius));
      this.slivers.push({ marks, center, angle, sweep: 2 * half, from, to, reach, isWall: beyond === 0 });
      from = to;
    }
  }

  /** The ring at the clearance to the right of one in the problem's coordinates. */
  private offset(given: Vector, isStrict: boolean): number[] {
    const { chart, clearance } = this;
    const vertices = withoutRepeats(chart.densify(given, true, LONGEST_OFFSET));
    const count = vertices.length / 2;
    const edges: Bearings[] = [];
    let longest = 0;
    for (let at = 0; at < vertices.length; at += 2) {
      const next = (at + 2) % vertices.length;
      edges.push(chart.bearings(vertices[at], vertices[at + 1], vertices[next], vertices[next + 1]));
      longest = Math.max(longest, edges[at / 2].length);
    }
    // On the earth the line beside an edge bulges away from it.
    const bulge = isStrict && chart.earth ? 1 / Math.cos(longest / 2 / chart.earth.tightest) : 1;
    const radius = bulge * clearance - this.giveOf(vertices, clearance);
    const ring: number[] = [];
    let mitres = 0;
    for (let i = 0; i < count; i++) {
      const center = [vertices[2 * i], vertices[2 * i + 1]];
      const [before, after] = [edges[(i + count - 1) % count], edges[i]];
      const normal = before.arriving - TURN / 4;
      // A spike turns back to the left, whichever way it is rounded.
      const turn =
        count === 1 ? TURN : withinTurn(after.leaving - before.arriving + TURN / 2 - 1e-7) - TURN / 2 + 1e-7;
      const push = (distance: number, angle: number): void => {
        const { x, y } = this.toward(center, distance, angle);
        ring.push(x, y);
      };
      this.budget.spend(12);
      if (turn > FINEST_STEP) {
        const marks = this.marksOf(center, clearance);
        this.drawArc(
          ring,
          { center, radius, marks, step: CORNER_STEP, isOutside: isStrict, beyond: 0 },
          normal,
          turn,
        );
        continue;
      }
      // A mitre unwinds the kite at the vertex once. That is safe if both strips hold it, and one vertex has none.
      const kite = radius * Math.max(Math.sin(-turn), Math.tan(-turn / 2));
      if (kite <= Math.min(before.length, after.length) && ++mitres < count) {
        push(chart.apexOf(radius, turn / 2), normal + turn / 2);
      } else {
        push(radius, normal);
        push(0, 0);
        push(radius, normal + turn);
      }
    }
    return ring;
  }
}
