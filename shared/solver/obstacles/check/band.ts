/**
 * Whether an edge is allowed, up to rounding. Its band reaches an allowance to either side, and the edge is forbidden
 * where the band is so all the way across. Exact crossings say what holds the band's right rim, and each wall within the
 * band changes that. So an edge may run along a wall, but not along one that two obstacles share.
 *
 * Rounding may swap two walls that face each other. As in the solver's map, they are shared only if they touch for
 * all the length that they have in common. If they part anywhere, there is a way between them.
 */
import { charge } from "../../budget/meter.ts";
import type { Barrier } from "../areas.ts";
import { FENCE } from "../map/walls.ts";
import { roundingOf, type Xy } from "../plane.ts";
import { Line, type Run } from "./runs.ts";

/** A wall that runs within a band, in the band's direction. Its ends are at two positions, and so far to the left. */
interface Wall {
  readonly line: Line;
  readonly from: number;
  readonly to: number;
  readonly fromAside: number;
  readonly toAside: number;
}

/** Where a wall comes into the band or leaves it; or with no wall, where the right rim does so with the barrier. */
interface Crossing {
  readonly position: number;
  readonly barrier: Barrier;
  readonly wall?: Wall;
}

function toggle<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
  if (!map.delete(key)) map.set(key, value);
}

export class Band {
  private readonly line: Line;
  private readonly allowance: number;
  /** Walls part if they are further apart than this, and than half a rounding. The solver's map needs more. */
  private readonly floor: number;
  private readonly isFenced: boolean;
  private readonly crossings: Crossing[] = [];

  constructor(line: Line, allowance: number, floor: number, isFenced: boolean) {
    this.line = line;
    this.allowance = allowance;
    this.floor = floor;
    this.isFenced = isFenced;
  }

  /** A barrier that holds the band between these positions. */
  addChord(barrier: Barrier, positions: readonly number[]): void {
    for (const position of positions) this.crossings.push({ position, barrier });
  }

  addPolygon(barrier: Barrier, runs: readonly Run[]): void {
    const { line, allowance } = this;
    charge(10 + 3 * runs.length);
    for (const { points, bounds } of runs) {
      if (line.misses(bounds, 2 * allowance)) continue;
      charge(points.length);
      for (let at = 2, before = line.aside(points[0], points[1]); at < points.length; at += 2) {
        const after = line.aside(points[at], points[at + 1]);
        if (Math.min(before, after) <= allowance && Math.max(before, after) > -allowance)
          this.addWall(
            barrier,
            { x: points[at - 2], y: points[at - 1] },
            { x: points[at], y: points[at + 1] },
          );
        before = after;
      }
    }
  }

  private addWall(barrier: Barrier, a: Xy, b: Xy): void {
    const { line, allowance, crossings } = this;
    const [p, q] = line.along(a.x, a.y) <= line.along(b.x, b.y) ? [a, b] : [b, a];
    const [from, to] = [line.along(p.x, p.y), line.along(q.x, q.y)];
    const [fromAside, toAside] = [line.aside(p.x, p.y), line.aside(q.x, q.y)];
    const wall = { line: new Line(p, q), from, to, fromAside, toAside };
    for (const [end, aside] of [
      [from, fromAside],
      [to, toAside],
    ]) {
      const excess = aside - Math.max(-allowance, Math.min(allowance, aside));
      const position = excess === 0 ? end : end - (excess / (toAside - fromAside)) * (to - from);
      crossings.push({ position, barrier, wall });
      if (aside <= -allowance) crossings.push({ position, barrier });
    }
  }

  private parts(right: Wall, left: Wall): boolean {
    const rounding = ({ p, q }: Line): number => roundingOf(p.x, p.y, q.x, q.y);
    const [one, other] = [right.line, left.line];
    const first = left.from >= right.from ? one.aside(other.p.x, other.p.y) : -other.aside(one.p.x, one.p.y);
    const last = left.to <= right.to ? one.aside(other.q.x, other.q.y) : -other.aside(one.q.x, one.q.y);
    return Math.max(first, last) > Math.max(this.floor, Math.min(rounding(one), rounding(other)) / 2);
  }

  /** Whether there is free space at this position: on the right rim, or just left of some wall. */
  private isOpen(position: number, held: Map<Barrier, true>, walls: Map<Wall, Barrier>): boolean {
    charge(4 + (1 + walls.size) * (held.size + 4 * walls.size));
    const asideOf = ({ from, to, fromAside, toAside }: Wall): number =>
      fromAside + ((position - from) / (to - from)) * (toAside - fromAside);
    const leavesRoom = (right: Wall, left: Wall): boolean =>
      asideOf(right) - asideOf(left) < this.allowance / 3 && this.parts(right, left);
    const isInside = new Map(held);
    const across = [...walls]
      .sort(([a], [b]) => asideOf(a) - asideOf(b))
      .map(([wall, barrier]) => {
        toggle(isInside, barrier, true);
        return { wall, barrier, step: isInside.has(barrier) ? 1 : -1 };
      });
    return [undefined, ...across].some((beside, place) => {
      const depths = new Map([...held.keys()].map((barrier) => [barrier, 1]));
      across.forEach(({ wall, barrier, step }, k) => {
        const shuts = step > 0 !== (barrier.owner === FENCE);
        if (beside && (shuts ? !leavesRoom(beside.wall, wall) : k < place))
          depths.set(barrier, (depths.get(barrier) ?? 0) + step);
      });
      const owners = [...depths].filter(([, depth]) => depth > 0).map(([{ owner }]) => owner);
      return owners.every((owner) => owner === FENCE) && (!this.isFenced || owners.length > 0);
    });
  }

  /** The owners of what forbids the first stretch between two positions that is `least` long. */
  faultsBetween(from: number, to: number, least: number): number[] {
    const held = new Map<Barrier, true>();
    const walls = new Map<Wall, Barrier>();
    const { crossings } = this;
    charge(4 * crossings.length);
    crossings.sort((a, b) => a.position - b.position || 0);
    let [reached, lastOpen] = [from, from];
    for (let k = 0; reached < to; k++) {
      const next = Math.min(crossings[k]?.position ?? to, to);
      if (next > reached) {
        if (this.isOpen((reached + next) / 2, held, walls)) lastOpen = next;
        if (next - lastOpen >= least) {
          const owners = [...held.keys(), ...walls.values()]
            .map(({ owner }) => owner)
            .filter((owner) => owner !== FENCE);
          return owners.length > 0 ? owners.sort((a, b) => a - b) : [FENCE];
        }
        reached = next;
      }
      const { barrier, wall } = crossings[k] ?? {};
      if (wall) toggle(walls, wall, barrier);
      else if (barrier) toggle(held, barrier, true);
    }
    return [];
  }
}
