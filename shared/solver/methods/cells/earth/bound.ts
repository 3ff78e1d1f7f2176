/** Lower bounds over a cell. Each is a quadratic in the cell's parameter s, kept as its Bézier coefficients. */

import type { Xyz } from "../../../spaces/earth/surface.ts";
import type { Cell } from "./cell.ts";

/** Stands for "no way": unlike Infinity, it survives subtraction. */
export const FAR = 1e30;

export function leastOf(first: number, middle: number, last: number): number {
  const down = first - middle;
  const up = last - middle;
  if (down > 0 && up > 0) return middle + (down * up) / (down + up);
  return first < last ? first : last;
}

export class Quadratic {
  first = FAR;
  middle = FAR;
  last = FAR;

  get least(): number {
    return leastOf(this.first, this.middle, this.last);
  }

  set(first: number, middle = first, last = first): this {
    this.first = first;
    this.middle = middle;
    this.last = last;
    return this;
  }

  at(s: number): number {
    return ((1 - s) ** 2 * this.first + 2 * (1 - s * s) * this.middle + (1 + s) ** 2 * this.last) / 4;
  }

  /** The least value of the sum of the two. */
  leastWith(other: Quadratic): number {
    return leastOf(this.first + other.first, this.middle + other.middle, this.last + other.last);
  }

  /** Sinks to or below `sign` times the other, everywhere. */
  allow(other: Quadratic, sign: number): void {
    this.first = Math.min(this.first, sign * other.first);
    this.middle = Math.min(this.middle, sign * other.middle);
    this.last = Math.min(this.last, sign * other.last);
  }
}

/** A bound on the length of a route on one side of a cell. */
export class Bound extends Quadratic {
  readonly cell: Cell;
  /** The far ends of the legs that gave `first` and `last`. */
  firstVia: Bound | undefined;
  lastVia: Bound | undefined;

  constructor(cell: Cell) {
    super();
    this.cell = cell;
  }

  /** Makes it a constant that no leg gave. */
  level(value: number): void {
    this.set(value);
    this.firstVia = undefined;
    this.lastVia = undefined;
  }

  /** By Snell's law, the s on the cell's chord where the distance from a point plus the bound is least. */
  aim({ x, y, z }: Xyz): number {
    const { cell } = this;
    const { size, halfX, halfY, halfZ } = cell;
    const slope = (this.last - this.first) / (2 * size);
    if (!(slope > -1)) return 1;
    if (slope >= 1) return -1;
    const dx = x - cell.x;
    const dy = y - cell.y;
    const dz = z - cell.z;
    const abreast = (dx * halfX + dy * halfY + dz * halfZ) / (size * size);
    const offSquared =
      (dx - abreast * halfX) ** 2 + (dy - abreast * halfY) ** 2 + (dz - abreast * halfZ) ** 2;
    const s = abreast - (slope * Math.sqrt(offSquared / (1 - slope * slope))) / size;
    return s < -1 ? -1 : s > 1 ? 1 : s;
  }

  /** About that least sum. */
  private costFrom(point: Xyz): number {
    const { x, y, z, halfX, halfY, halfZ } = this.cell;
    const s = this.aim(point);
    const squared =
      (x + s * halfX - point.x) ** 2 + (y + s * halfY - point.y) ** 2 + (z + s * halfZ - point.z) ** 2;
    return Math.sqrt(squared) + this.at(s);
  }

  /**
   * A guess at the metres that it loses by its cell's size: how far the cost of its legs bends away from a
   * straight line. For a cell astride a zone, what it gains by taking all of the cell to be inside.
   */
  loss(astride: boolean): number {
    const { cell, firstVia, lastVia } = this;
    if (!firstVia || !lastVia) return astride ? cell.reach : 0;
    const bend = (via: Bound): number =>
      via.costFrom(cell.first) + via.costFrom(cell.last) - 2 * via.costFrom(cell);
    const loss = astride
      ? Math.max(firstVia.costFrom(cell.first) - this.first, lastVia.costFrom(cell.last) - this.last)
      : Math.max(bend(firstVia), lastVia === firstVia ? 0 : bend(lastVia)) / 2;
    return cell.thickness + Math.min(cell.size, Math.max(0, loss));
  }
}
