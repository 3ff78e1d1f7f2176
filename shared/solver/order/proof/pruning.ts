/**
 * What the regions that a tour misses must add to its bound, together.
 *
 * Each must be visited on some span j, and a span adds at least the greatest gain g(r, j) of its regions. So take
 * shares w(r) ≥ 0 such that, on every span and for every t, the shares of the regions with g(r, j) ≤ t add up to at
 * most t. Then every tour adds at least the sum of all shares. They are raised one at a time, as far as they go.
 */
import { keepLeast } from "../cities/cities.ts";
import type { Spans } from "./spans.ts";

/** Only the most missed regions are weighed: a few beside each span, and so many in all. */
const ROWS_BY_SPAN = 3;
const MOST_ROWS = 96;

export class Shares {
  /** The regions that were weighed, one to a row, and about how long a detour each needs. */
  regions: number[] = [];
  misses: number[] = [];
  total = 0;
  /** By row and span. A gain that prunes by itself is Infinity. */
  gains = new Float64Array(0);
  private readonly spans: Spans;
  /** By row and span: the gain, less the shares of the regions that gain no more there. */
  private slacks = new Float64Array(0);
  private readonly raised: number[] = [];
  /** The span that last crossed each region, which is likely to again. */
  private readonly hints: Int32Array;
  private readonly isPlaced: Uint8Array;

  constructor(spans: Spans, count: number) {
    this.spans = spans;
    this.hints = new Int32Array(count);
    this.isPlaced = new Uint8Array(count);
  }

  /** For the loaded spans. If `total` reaches `enough`, every tour adds at least `enough`. */
  weigh(sequence: readonly number[], enough: number): void {
    this.chooseRows(sequence);
    const { regions, spans, raised } = this;
    const width = spans.count;
    if (this.gains.length < regions.length * width) {
      this.gains = new Float64Array(2 * regions.length * width);
      this.slacks = new Float64Array(this.gains.length);
    }
    const { gains, slacks } = this;
    raised.length = 0;
    this.total = 0;
    const shares: number[] = [];
    for (let row = 0; row < regions.length && this.total < enough; row++) {
      for (let span = 0; span < width; span++) {
        const at = row * width + span;
        const gain = spans.gain(regions[row], span, enough);
        gains[at] = slacks[at] = gain < enough ? gain : Infinity;
        if (gain >= enough) continue;
        for (let k = 0; k < raised.length; k++)
          if (gains[raised[k] * width + span] <= gain) slacks[at] -= shares[k];
      }
      let share = enough;
      for (let span = 0; span < width; span++) share = Math.min(share, this.room(row, span));
      spans.detours.work += (width * (2 + raised.length)) / 8;
      if (!(share > 1e-9 * enough)) continue;
      this.total += share;
      raised.push(row);
      shares.push(share);
      for (let span = 0; span < width; span++) {
        const gain = gains[row * width + span];
        for (let at = span; at < (row + 1) * width; at += width) if (gains[at] >= gain) slacks[at] -= share;
      }
    }
  }

  /** What a tour adds beyond `total`, if it visits this row's region on this span. */
  room(row: number, span: number): number {
    const { gains, slacks, raised } = this;
    const width = this.spans.count;
    const gain = gains[row * width + span];
    let room = slacks[row * width + span];
    if (gain === Infinity) return room;
    for (let k = 0; k < raised.length; k++) {
      const at = raised[k] * width + span;
      if (gains[at] >= gain && slacks[at] < room) room = slacks[at];
    }
    return room;
  }

  private chooseRows(sequence: readonly number[]): void {
    const { hints, isPlaced, spans } = this;
    const { detours, count: width } = spans;
    const each = ROWS_BY_SPAN;
    const items = new Int32Array(width * each);
    const keys = new Float64Array(width * each);
    for (const region of sequence) isPlaced[region] = 1;
    for (let region = 0; region < hints.length; region++) {
      if (isPlaced[region]) continue;
      let least = Infinity;
      for (let k = 0, span = hints[region] % width; k < width && least > 0; k++, span = (span + 1) % width) {
        let floor = detours.atLeast(region, span, span + 1);
        if (floor < least && detours.model.targets[region]) floor = detours.through(region, span, span + 1);
        if (floor >= least) continue;
        least = floor;
        hints[region] = span;
      }
      const at = hints[region] * each;
      if (least > 0) keepLeast(items, keys.subarray(at, at + each), at, each, region, -least);
    }
    for (const region of sequence) isPlaced[region] = 0;
    const rows: number[] = [];
    for (let at = 0; at < keys.length; at++) if (keys[at] < 0) rows.push(at);
    rows.sort((a, b) => keys[a] - keys[b]);
    rows.length = Math.min(rows.length, MOST_ROWS);
    this.regions = rows.map((at) => items[at]);
    this.misses = rows.map((at) => -keys[at]);
  }
}
