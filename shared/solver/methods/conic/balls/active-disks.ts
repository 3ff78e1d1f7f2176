/**
 * The active set in the plane. The unknowns are the legs' directions z. An active disk's point follows: it is
 * centre + radius·n, where n is the unit vector along its bend, z out − z in. The leg at a free end has z = 0.
 */

import type { Vector } from "../../../math/vector.ts";
import { ActiveList, type BallChain } from "./active-list.ts";

export const PLAIN = 0;
/** The leg has no length: both its disks have their point at a corner of the lens that they share. */
export const CORNER = 1;
/** The leg leads from a free start or to a free end. */
export const OPEN = 2;

export class ActiveDisks extends ActiveList {
  readonly centerX: Float64Array;
  readonly centerY: Float64Array;
  readonly radius: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly zx: Float64Array;
  readonly zy: Float64Array;
  readonly kind: Uint8Array;

  constructor(nodes: number) {
    super(nodes);
    this.centerX = new Float64Array(nodes);
    this.centerY = new Float64Array(nodes);
    this.radius = new Float64Array(nodes);
    this.x = new Float64Array(nodes);
    this.y = new Float64Array(nodes);
    this.zx = new Float64Array(nodes);
    this.zy = new Float64Array(nodes);
    this.kind = new Uint8Array(nodes);
  }

  private setDisk(node: number, center: Vector, radius: number): void {
    this.centerX[node] = this.x[node] = center[0];
    this.centerY[node] = this.y[node] = center[1];
    this.radius[node] = radius;
  }

  /** Starts from the path through the centres, and returns its length. */
  load(chain: BallChain): number {
    const { start, end, loop, shapes } = chain;
    const { x, y, zx, zy, kind } = this;
    const count = shapes.length;
    this.linkAll(chain);
    this.setDisk(0, start ?? shapes[0].shell.center, 0);
    for (let i = 0; i < count; i++) this.setDisk(i + 1, shapes[i].shell.center, shapes[i].shell.radius);
    this.setDisk(count + 1, end ?? shapes[count - 1].shell.center, 0);
    kind[count + 1] = PLAIN;
    zx[count + 1] = zy[count + 1] = 0;
    let total = 0;
    for (let p = loop ? 1 : 0; p <= count; p++) {
      const q = this.after(p);
      const dx = x[q] - x[p];
      const dy = y[q] - y[p];
      const length = Math.sqrt(dx * dx + dy * dy);
      total += length;
      const isOpen = !loop && (p === 0 ? !start : p === count && !end);
      zx[p] = length > 0 ? dx / length : isOpen ? 0 : 1;
      zy[p] = length > 0 ? dy / length : 0;
      kind[p] = isOpen ? OPEN : PLAIN;
    }
    return total;
  }

  join(p: number, q: number, kind: number): void {
    this.kind[p] = kind;
    this.link(p, q);
  }

  writePoint(node: number, points: Float64Array, at: number): void {
    points[at] = this.x[node];
    points[at + 1] = this.y[node];
  }

  writeDirection(leg: number, directions: Float64Array, at: number): void {
    directions[at] = this.zx[leg];
    directions[at + 1] = this.zy[leg];
  }
}
