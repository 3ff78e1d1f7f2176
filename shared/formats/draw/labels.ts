/** Places labels beside their points so that they cover neither each other nor, if they can help it, the path. */
import type { Point } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The page is a grid of cells this many pixels wide, each with the cost of covering it. */
const CELL = 3;
const TAKEN = 1e6;
const DIRECTIONS = 16;
const DISTANCES = [8, 18, 32, 50, 72];

/** A label this much further from its point is as bad as one that covers one more cell of an outline. */
const PIXELS_PER_COST = 0.8;

export class LabelGrid {
  readonly #area: Box;
  readonly #columns: number;
  readonly #costs: Float32Array;

  constructor(area: Box) {
    this.#area = area;
    this.#columns = Math.ceil(area.width / CELL) + 1;
    this.#costs = new Float32Array(this.#columns * (Math.ceil(area.height / CELL) + 1));
  }

  /** Makes it cost something to cover a stroke. */
  shun(points: Point[], cost: number): void {
    for (let i = 1; i < points.length; i++) {
      const [[x, y], [toX, toY]] = [points[i - 1], points[i]];
      const steps = Math.min(this.#columns, Math.ceil(Math.hypot(toX - x, toY - y) / CELL));
      charge(1 + steps);
      for (let k = 0; k < steps; k++)
        this.#raise(x + ((toX - x) * k) / steps, y + ((toY - y) * k) / steps, cost);
    }
  }

  shunCircle([x, y]: Point, radius: number, cost: number): void {
    const steps = Math.min(4 * this.#columns, Math.ceil((2 * Math.PI * radius) / CELL));
    charge(2 * steps);
    for (let k = 0; k < steps; k++) {
      const angle = (2 * Math.PI * k) / steps;
      this.#raise(x + radius * Math.cos(angle), y + radius * Math.sin(angle), cost);
    }
  }

  reserve(box: Box): void {
    this.#eachRow(box, (from, to) => this.#costs.fill(TAKEN, from, to + 1));
  }

  /** The best free box near a point, now reserved. Undefined where there is no room. */
  place([x, y]: Point, width: number, height: number): Box | undefined {
    let best: Box | undefined;
    let least = TAKEN;
    for (const distance of DISTANCES) {
      for (let k = 0; k < DIRECTIONS && distance / PIXELS_PER_COST < least; k++) {
        const angle = (2 * Math.PI * (k - 2)) / DIRECTIONS;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const side = (share: number): number => (Math.max(-1, Math.min(1, 2 * share)) - 1) / 2;
        const box = {
          x: x + distance * cos + side(cos) * width,
          y: y + distance * sin + side(sin) * height,
          width,
          height,
        };
        const remoteness = distance / PIXELS_PER_COST;
        const cost = remoteness + this.#costOf(box, least - remoteness);
        if (cost < least) [best, least] = [box, cost];
      }
    }
    if (best) this.reserve(best);
    return best;
  }

  #raise(x: number, y: number, cost: number): void {
    const cell = this.#cellAt(x, y);
    if (this.#holds(x, y, 0, 0) && this.#costs[cell] < cost) this.#costs[cell] = cost;
  }

  #cellAt(x: number, y: number): number {
    return Math.floor((y - this.#area.y) / CELL) * this.#columns + Math.floor((x - this.#area.x) / CELL);
  }

  #eachRow({ x, y, width, height }: Box, visit: (from: number, to: number) => void): void {
    const first = this.#cellAt(x, y);
    const span = this.#cellAt(x + width, y) - first;
    const last = this.#cellAt(x, y + height);
    for (let from = first; from <= last; from += this.#columns) visit(from, from + span);
  }

  #holds(x: number, y: number, width: number, height: number): boolean {
    const area = this.#area;
    return (
      x >= area.x && x + width <= area.x + area.width && y >= area.y && y + height <= area.y + area.height
    );
  }

  /** Counting ends once the cost reaches `most`. */
  #costOf(box: Box, most: number): number {
    if (!this.#holds(box.x, box.y, box.width, box.height)) return TAKEN;
    const costs = this.#costs;
    let cost = 0;
    this.#eachRow(box, (from, to) => {
      for (let cell = from; cell <= to && cost < most; cell++) cost += costs[cell];
    });
    return cost;
  }
}

/** About how wide text is in a sans-serif face, erring on the wide side. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) {
    if (character >= "\u2E80" || /[MWmw@%…]/.test(character)) ems += 1;
    else if (/[ .,:;'|!ijlftrI()-]/.test(character)) ems += 0.35;
    else ems += character === character.toLowerCase() ? 0.61 : 0.72;
  }
  return ems * fontSize;
}
