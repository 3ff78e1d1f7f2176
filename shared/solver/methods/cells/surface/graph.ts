/**
 * Layers of cells, joined by legs. Layer 0 holds the source and the last layer the sink: two gates, or in a
 * loop the same cell twice, its anchor. A cell is an index into each array, and its box begins at `BOX` times that.
 *
 * Any tour can be made to stop only where it must: it passes by each region that holds its last stop, and
 * stops where it first enters the next. So cells cover boundaries alone, and legs may pass layers by.
 */
import type { Search } from "../search.ts";
import { copySlope } from "./affine.ts";
import { AHEAD, BEHIND, BOX, comesFromBehind, FROM, HALF, THICK, TO } from "./box.ts";
import { enclose, INSIDE, isClearOf, OUTSIDE, placeOf, placing } from "./enclosure.ts";
import type { Outline } from "./outline.ts";
import type { Radial } from "./radial.ts";
import type { Subproblem } from "./subproblem.ts";

/** What becomes of a cell in the next round. It is also the number of its children. */
export const DROP = 0;
export const KEEP = 1;
export const SPLIT = 2;

/** How a subproblem is laid out in layers. A graph shares it with its children. */
export interface Layering {
  readonly subproblem: Subproblem;
  /** The outline of each layer; none at a gate. */
  readonly outlines: readonly (Outline | undefined)[];
  /** If any neighbours are nearly concentric: for layer k, the rays to the one before at 2k, and to the next at 2k + 1. */
  readonly radials: readonly (Radial | undefined)[] | undefined;
  /** Layer k is region k + `offset`, and a loop's anchor lies in the regions of the layers before `reach`. */
  readonly offset: number;
  readonly reach: number;
  readonly search: Search;
}

export function bytesFor(layers: number, cells: number, legs: number): number {
  return 8 * (BOX + 4) * cells + 4 * (8 * cells + layers + 2 + legs);
}

export class Graph {
  layering!: Layering;
  /** The sink's layer. */
  last = 0;
  isLoop = false;
  readonly bytes: number;
  cellCount = 0;
  legCount = 0;
  /** Work done and not yet paid for. */
  owed = 0;

  readonly boxes: Float64Array;
  /** Room for the values at each box's four corners. */
  readonly corners: Float64Array;
  readonly layer: Int32Array;
  /** The cell is `span` pieces of its outline, from `piece` on. */
  readonly piece: Int32Array;
  readonly span: Int32Array;
  /** For each of its points, the first later layer that does not hold the point is in this range. */
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly fate: Int32Array;
  /** The first of the cells that take its place. */
  readonly firstChild: Int32Array;
  /** The cells of layer k begin at `firstCell[k]`, and the legs into cell k at `firstLeg[k]`. */
  readonly firstCell: Int32Array;
  readonly firstLeg: Int32Array;
  /** The cell that each leg leaves, or −1 once it is dropped. */
  readonly from: Int32Array;

  constructor(layers: number, cells: number, legs: number) {
    this.bytes = bytesFor(layers, cells, legs);
    const buffer = new ArrayBuffer(this.bytes);
    this.boxes = new Float64Array(buffer, 0, BOX * cells);
    this.corners = new Float64Array(buffer, 8 * BOX * cells, 4 * cells);
    let used = 8 * (BOX + 4) * cells;
    const take = (count: number): Int32Array => {
      used += 4 * count;
      return new Int32Array(buffer, used - 4 * count, count);
    };
    this.layer = take(cells);
    this.piece = take(cells);
    this.span = take(cells);
    this.low = take(cells);
    this.high = take(cells);
    this.fate = take(cells);
    this.firstChild = take(cells);
    this.firstCell = take(layers + 1);
    this.firstLeg = take(cells + 1);
    this.from = take(legs);
  }

  reset(layering: Layering): this {
    this.layering = layering;
    this.last = layering.outlines.length - 1;
    this.isLoop = layering.outlines[0] !== undefined;
    this.cellCount = this.legCount = this.owed = 0;
    return this;
  }

  /** The region of a layer that has one. */
  regionOf(layer: number): number {
    return this.isLoop ? (layer + this.layering.offset) % this.last : layer - 1;
  }

  get sink(): number {
    return this.cellCount - 1;
  }

  /** Whether a leg between two cells, in either order, begins or ends at a gate. */
  isGated(a: number, b: number): boolean {
    return !this.isLoop && (a === 0 || b === 0 || a === this.sink || b === this.sink);
  }

  private settle(): void {
    this.layering.search.work.pay(this.owed);
    this.owed = 0;
  }

  /** Adds a cell to the last layer that has one, or begins the next. Its box and its legs are left to the caller. */
  add(layer: number, piece: number, span: number, low: number, high: number): number {
    const cell = this.cellCount++;
    this.layer[cell] = layer;
    this.piece[cell] = piece;
    this.span[cell] = span;
    this.low[cell] = low;
    this.high[cell] = high;
    this.fate[cell] = KEEP;
    this.firstLeg[cell] = this.legCount;
    return cell;
  }

  addCopy(old: Graph, original: number): number {
    const cell = this.add(
      old.layer[original],
      old.piece[original],
      old.span[original],
      old.low[original],
      old.high[original],
    );
    for (let k = 0; k < BOX; k++) this.boxes[cell * BOX + k] = old.boxes[original * BOX + k];
    this.owed += 2;
    return cell;
  }

  /** Writes a cell's box. If it has only one piece, it lies between two shares of that. */
  enclose(cell: number, from: number, to: number): void {
    const outline = this.layering.outlines[this.layer[cell]] as Outline;
    const span = this.span[cell];
    if (span > 1) enclose(this.boxes, cell * BOX, outline, this.piece[cell], span);
    else outline.enclosePart(this.boxes, cell * BOX, this.piece[cell], from, to);
    this.owed += 6 + (span > 1 ? span * Math.max(0.25, outline.cost / outline.count / 2) : outline.pointCost);
  }

  /** Adds the first (0) or second (1) half of another graph's cell, with that cell's slopes. */
  addHalf(old: Graph, whole: number, half: number): number {
    const span = old.span[whole];
    const piece = old.piece[whole] + half * (span >> 1);
    const own = span > 1 ? (span + half) >> 1 : 1;
    const cell = this.add(old.layer[whole], piece, own, old.low[whole], old.high[whole]);
    const from = old.boxes[whole * BOX + FROM];
    const to = old.boxes[whole * BOX + TO];
    if (span > 1) this.enclose(cell, 0, 1);
    else this.enclose(cell, half ? (from + to) / 2 : from, half ? to : (from + to) / 2);
    copySlope(this.boxes, cell * BOX, BEHIND, old.boxes, whole * BOX);
    copySlope(this.boxes, cell * BOX, AHEAD, old.boxes, whole * BOX);
    return cell;
  }

  canSplit(cell: number): boolean {
    const { boxes } = this;
    const at = cell * BOX;
    return (
      this.span[cell] > 1 ||
      (boxes[at + HALF] + boxes[at + THICK] > this.layering.subproblem.margin / 64 &&
        boxes[at + TO] - boxes[at + FROM] > 1e-15)
    );
  }

  /** Where a cell lies with respect to another layer's region. */
  relation(cell: number, layer: number): number {
    const { boxes } = this;
    const { outlines, subproblem } = this.layering;
    const outline = outlines[layer] as Outline;
    const at = cell * BOX;
    this.owed++;
    if (isClearOf(boxes, at, outline, subproblem.margin)) return OUTSIDE;
    if (outline.equals(outlines[this.layer[cell]] as Outline)) return INSIDE;
    if (outline.solid === 0) return OUTSIDE;
    if (this.owed > 1e4) this.settle();
    const place = placeOf(boxes, at, outline, subproblem.margin);
    this.owed += placing.work;
    return place;
  }

  /** Narrows a cell's range of next layers. It looks no further once the range is wider than `widest`. */
  narrow(cell: number, widest: number): void {
    const { low, high } = this;
    const least = cell === 0 ? Math.max(this.layering.reach, low[cell]) : 0;
    if (cell === 0) low[cell] = 1;
    for (let layer = low[cell]; layer < high[cell] && layer <= low[cell] + widest; layer++) {
      const relation = this.relation(cell, layer);
      if (relation === OUTSIDE) high[cell] = layer;
      else if (relation === INSIDE && layer === low[cell]) low[cell]++;
    }
    low[cell] = Math.max(low[cell], least);
  }

  /** Adds the leg from a to the last cell, b, unless no tour that stops only where it must can take it. */
  connect(a: number, b: number): void {
    const layer = this.layer[b];
    if (layer < this.low[a] || layer > this.high[a]) return;
    if (a === 0 && !this.isLoop) {
      for (let earlier = 1; earlier < layer; earlier++) if (this.relation(b, earlier) === OUTSIDE) return;
    } else if (
      layer < this.last &&
      comesFromBehind(this.boxes, a * BOX, b * BOX, this.layering.subproblem.margin)
    )
      return;
    this.from[this.legCount++] = a;
  }

  /** Ends a layer, once its cells and the legs into it are there. */
  close(layer: number): void {
    this.firstCell[layer + 1] = this.cellCount;
    this.firstLeg[this.cellCount] = this.legCount;
    this.settle();
  }
}
