/**
 * A tour kept as the few regions that bend it, its turn points. Every other region is held by a leg that crosses it.
 *
 * Turn point v has the two ports 2v and 2v + 1, and a leg links two ports. So the tour has no direction, and nothing is
 * ever reversed. The terminals of a path are turn points that never move, joined by a leg that is never cut.
 *
 * Changes are made on trial. A leg that changes lets go of its regions, which are `loose` until the trial is kept
 * or undone.
 */
import { copyPoint } from "../../math/vector.ts";
import { Detours } from "../model/detours.ts";
import type { Model, Visits } from "../model/model.ts";

export const NONE = -1;

export class TurnTour {
  readonly count: number;
  readonly detours: Detours;
  /** For each region, `width` others that are near it. */
  readonly near: Int32Array;
  readonly width: number;
  /** The port at the other end of a port's leg. `NONE` for a region that is no turn point. */
  readonly link: Int32Array;
  /** A port of the leg that holds a region. For a loose one, of the leg that last did. */
  readonly holder: Int32Array;
  /** The regions that this trial let go of. Some may be turn points by now. */
  readonly loose: Int32Array;
  looseCount = 0;
  /** The ports whose legs this trial changed. Some may be gone by now. */
  readonly changed: Int32Array;
  changedCount = 0;
  /** The `clock` when each port's leg last changed. */
  readonly changedAt: Float64Array;
  clock = 1;
  length = 0;
  /** Without the terminals. */
  turnCount = 0;
  /** Each port's list of held regions, as last kept. */
  private readonly firstHeld: Int32Array;
  private readonly nextHeld: Int32Array;
  /** What `undo` puts back. */
  private readonly keptLink: Int32Array;
  private readonly keptHolder: Int32Array;
  private readonly keptPoints: Float64Array;
  private keptLength = 0;
  private keptTurnCount = 0;
  private keptAt = 0;
  private readonly isLoose: Uint8Array;

  constructor(model: Model, near: Int32Array) {
    const { count } = model;
    const ports = 2 * (count + 2);
    this.count = count;
    this.near = near;
    this.width = near.length / count;
    this.detours = Detours.ofNodes(model);
    this.link = new Int32Array(ports);
    this.holder = new Int32Array(count);
    this.loose = new Int32Array(count);
    this.changed = new Int32Array(ports);
    this.changedAt = new Float64Array(ports);
    this.firstHeld = new Int32Array(ports);
    this.nextHeld = new Int32Array(count);
    this.keptLink = new Int32Array(ports);
    this.keptHolder = new Int32Array(count);
    this.keptPoints = new Float64Array(this.detours.points.length);
    this.isLoose = new Uint8Array(count);
  }

  isTurn(node: number): boolean {
    return this.link[2 * node] !== NONE;
  }

  /** Whether a port has a leg that may be changed. */
  isLeg(port: number): boolean {
    const other = this.link[port];
    return other !== NONE && (port < 2 * this.count || other < 2 * this.count);
  }

  /** A port of a leg that meets the region, or that did until this trial. */
  portNear(region: number): number {
    let port = 2 * region;
    while (this.link[port] === NONE) port = this.holder[port >> 1];
    return port;
  }

  legLength(port: number): number {
    return this.detours.length(port >> 1, this.link[port] >> 1);
  }

  /** Makes a region a turn point of a leg, at the point in `detours.spare`. */
  insert(region: number, port: number): void {
    const other = this.link[port];
    this.cut(port);
    this.detours.copy(this.detours.spare, region);
    this.join(port, 2 * region);
    this.join(2 * region + 1, other);
    this.turnCount++;
  }

  /** There is another turn point. */
  remove(turn: number): void {
    const { link } = this;
    const before = link[2 * turn];
    const after = link[2 * turn + 1];
    this.cut(before);
    this.cut(after);
    link[2 * turn] = link[2 * turn + 1] = NONE;
    this.join(before, after);
    this.letGo(turn);
    this.holder[turn] = before;
    this.turnCount--;
  }

  /** Moves a turn point to the point in `detours.spare`, which shortens the tour by `gain`. */
  move(turn: number, gain: number): void {
    for (let port = 2 * turn; port <= 2 * turn + 1; port++) {
      this.touch(port);
      this.touch(this.link[port]);
    }
    this.detours.copy(this.detours.spare, turn);
    this.length -= gain;
  }

  /** Cuts the legs of two ports, and links the ports to each other, and likewise their far ends. */
  exchange(first: number, second: number): void {
    const firstFar = this.link[first];
    const secondFar = this.link[second];
    this.cut(first);
    this.cut(second);
    this.join(first, second);
    this.join(firstFar, secondFar);
  }

  /** Every loose region is a turn point, or has its `holder`. */
  keep(): void {
    const { link, holder, firstHeld, nextHeld } = this;
    const { points, dimension: d } = this.detours;
    for (let k = 0; k < this.changedCount; k++) {
      const port = this.changed[k];
      firstHeld[port] = NONE;
      this.keptLink[port] = link[port];
      copyPoint(points, (port >> 1) * d, this.keptPoints, (port >> 1) * d, d);
    }
    for (let k = 0; k < this.looseCount; k++) {
      const region = this.loose[k];
      if (this.isTurn(region)) continue;
      this.keptHolder[region] = holder[region];
      nextHeld[region] = firstHeld[holder[region]];
      firstHeld[holder[region]] = region;
    }
    this.keptLength = this.length;
    this.keptTurnCount = this.turnCount;
    this.endTrial();
  }

  undo(): void {
    const { points, dimension: d } = this.detours;
    for (let k = 0; k < this.changedCount; k++) {
      const port = this.changed[k];
      this.link[port] = this.keptLink[port];
      copyPoint(this.keptPoints, (port >> 1) * d, points, (port >> 1) * d, d);
    }
    for (let k = 0; k < this.looseCount; k++) this.holder[this.loose[k]] = this.keptHolder[this.loose[k]];
    this.length = this.keptLength;
    this.turnCount = this.keptTurnCount;
    this.endTrial();
  }

  /** Takes a tour with a point for every region. Those that bend it become the turn points. */
  load({ order, points }: Visits): void {
    const { count, detours, link, holder } = this;
    const { isLoop, centers, dimension } = detours.model;
    detours.points.set(centers);
    detours.points.set(points.subarray(0, count * dimension));
    link.fill(NONE);
    this.firstHeld.fill(NONE);
    const first = isLoop ? order[0] : count;
    const last = isLoop ? first : count + 1;
    this.length = 0;
    this.turnCount = isLoop ? 1 : 0;
    let turn = first;
    for (let k = isLoop ? 1 : 0; k < count; k++) {
      const region = order[k];
      const next = k + 1 < count ? order[k + 1] : last;
      const legs = detours.length(turn, region) + detours.length(region, next);
      const isEnd = detours.isFree(turn) || (next === last && this.turnCount === 0) || detours.isFree(next);
      if (!isEnd && legs <= detours.length(turn, next) * (1 + 1e-11)) holder[region] = 2 * turn + 1;
      else {
        this.join(2 * turn + 1, 2 * region);
        this.turnCount++;
        turn = region;
      }
    }
    this.join(2 * turn + 1, 2 * last);
    if (!isLoop) [link[2 * last + 1], link[2 * first]] = [2 * first, 2 * last + 1];
    for (let port = 0; port < link.length; port++) this.changed[port] = port;
    for (let region = 0; region < count; region++) this.loose[region] = region;
    this.changedCount = link.length;
    this.looseCount = count;
    this.keep();
    detours.work += 8 * count;
  }

  /** The tour as last kept, with a point for every region. */
  visits(): Visits {
    const { count, detours, link } = this;
    const { dimension: d, spare } = detours;
    const points = detours.points.slice(0, count * d);
    const along = new Float64Array(count);
    const order: number[] = [];
    const first = detours.model.isLoop ? this.portNear(0) : 2 * count + 1;
    let port = first;
    do {
      const held: number[] = [];
      for (const end of [port, link[port]]) {
        for (let region = this.firstHeld[end]; region !== NONE; region = this.nextHeld[region]) {
          detours.through(region, port >> 1, link[port] >> 1);
          copyPoint(detours.points, spare * d, points, region * d, d);
          along[region] = detours.length(port >> 1, spare);
          held.push(region);
        }
      }
      for (const region of held.sort((a, b) => along[a] - along[b])) order.push(region);
      port = link[port] ^ 1;
      if (port < 2 * count) order.push(port >> 1);
    } while (port !== first && port < 2 * count);
    detours.work += 10 * count;
    return { order, points, length: this.length };
  }

  private endTrial(): void {
    for (let k = 0; k < this.looseCount; k++) this.isLoose[this.loose[k]] = 0;
    this.detours.work += (this.looseCount + this.changedCount) / 2;
    this.looseCount = this.changedCount = 0;
    this.keptAt = this.clock++;
  }

  private letGo(region: number): void {
    if (this.isLoose[region]) return;
    this.isLoose[region] = 1;
    this.loose[this.looseCount++] = region;
  }

  private touch(port: number): void {
    if (this.changedAt[port] <= this.keptAt) {
      this.changed[this.changedCount++] = port;
      for (let region = this.firstHeld[port]; region !== NONE; region = this.nextHeld[region])
        this.letGo(region);
    }
    this.changedAt[port] = ++this.clock;
  }

  private cut(port: number): void {
    this.length -= this.legLength(port);
    this.touch(port);
    this.touch(this.link[port]);
  }

  private join(port: number, other: number): void {
    this.touch(port);
    this.touch(other);
    this.link[port] = other;
    this.link[other] = port;
    this.length += this.legLength(port);
  }
}
