/**
 * The convex bound, read off a tour with points xᵢ. Take a minorant of each leg there, with slopes vᵢ where it
 * leaves region i and wᵢ where it arrives; in the plane they are its direction. Any tour with points pᵢ is at least
 *
 *     the sum of the minorants' values + Σᵢ (wᵢ − vᵢ)·(pᵢ − xᵢ)
 *
 * Each term is the price of visiting a region at pᵢ. Where a region is convex and the tour is polished, no
 * price is negative. So a search is over as soon as it has dropped the cells with negative prices.
 */
import { zeros } from "../../../math/slab.ts";
import { copyPoint, ULP } from "../../../math/vector.ts";
import { BOX, C, chordBetween, dotAt, HALF, N, SLACK, THICK, U } from "./box.ts";
import type { Candidate } from "./candidate.ts";
import { DROP, type Graph } from "./graph.ts";
import { priceFrom, writeSlope } from "./subproblem.ts";

const slopes = new Float64Array(6);
const bend = new Float64Array(3);
const point = new Float64Array(3);

export class Prices {
  readonly candidate: Candidate;
  /** wᵢ begins at 6i, and vᵢ at 6i + 3. */
  readonly directions: Float64Array;
  /** The least price in each region, or 0. */
  readonly lowest: Float64Array;
  /** The first term above, less the rounding of them all. */
  private base = 0;
  /** The bound on all tours. */
  bound = 0;

  constructor(candidate: Candidate) {
    const count = candidate.piece.length;
    this.candidate = candidate;
    this.directions = zeros(6 * count);
    this.lowest = zeros(count);
    this.update();
  }

  /** Follows a change of the tour. */
  update(): void {
    const { lowest } = this;
    const { points, subproblem } = this.candidate;
    const { geometry, outlines, margin } = subproblem;
    const length = this.setDirections();
    this.base = length - outlines.length * (4 * margin + 2 * ULP * Math.abs(length));
    this.bound = this.base;
    for (let region = 0; region < outlines.length; region++) {
      const outline = outlines[region];
      const onBoundary = outline.lowest(0, outline.count, this.bendAt(region), points, 3 * region);
      // On a curved surface the inside of a region may dip below its boundary.
      lowest[region] = Math.min(
        onBoundary,
        geometry.lowestWithin(outlines, region, region, bend, points, 3 * region),
      );
      this.bound += lowest[region];
    }
  }

  /** Returns the sum of the minorants' values. */
  private setDirections(): number {
    const { directions } = this;
    const { points, subproblem } = this.candidate;
    const { geometry, outlines, gates, margin } = subproblem;
    const last = outlines.length - 1;
    let length = 0;
    if (gates) {
      length = priceFrom(gates[0], points, 0) - priceFrom(gates[1], points, 3 * last);
      writeSlope(gates[0], 1, directions, 0);
      writeSlope(gates[1], 1, directions, 6 * last + 3);
    } else directions.fill(0);
    // A leg of length 0 takes the direction of the next, so a loop needs a second lap.
    for (let k = gates ? last - 1 : 2 * last + 1; k >= 0; k--) {
      const region = k > last ? k - last - 1 : k;
      const next = region === last ? 0 : region + 1;
      let value = 0;
      if (chordBetween(points, 3 * region, 3 * next) > margin) {
        value = geometry.minorant(points, 3 * region, 3 * next, outlines[region], outlines[next], slopes);
      } else {
        copyPoint(directions, 6 * next + 3, slopes, 0, 3);
        geometry.level(points, 3 * next, slopes, 0);
        copyPoint(slopes, 0, slopes, 3, 3);
      }
      if (k <= last) length += value;
      copyPoint(slopes, 0, directions, 6 * region + 3, 3);
      copyPoint(slopes, 3, directions, 6 * next, 3);
    }
    return length;
  }

  /** wᵢ − vᵢ, until the next call. */
  bendAt(region: number): Float64Array {
    for (let k = 0; k < 3; k++)
      bend[k] = this.directions[6 * region + k] - this.directions[6 * region + 3 + k];
    return bend;
  }

  /** After `bendAt(region)`. */
  private priceOf({ boxes, piece, span }: Graph, cell: number, region: number): number {
    const { points, subproblem } = this.candidate;
    const outline = subproblem.outlines[region];
    const at = cell * BOX;
    for (let k = 0; k < 3; k++) point[k] = boxes[at + C + k] - points[3 * region + k];
    const price =
      dotAt(bend, 0, point, 0) -
      boxes[at + HALF] * Math.abs(dotAt(bend, 0, boxes, at + U)) -
      boxes[at + THICK] * Math.abs(dotAt(bend, 0, boxes, at + N)) -
      boxes[at + SLACK] * Math.sqrt(dotAt(bend, 0, bend, 0));
    return price < 0 && boxes[at + THICK] + boxes[at + SLACK] > 0
      ? Math.max(price, outline.lowest(piece[cell], span[cell], bend, points, 3 * region))
      : price;
  }

  /** Drops the cells that are too dear to beat the incumbent. Returns the bound on the tours of a graph. */
  screen(graph: Graph): number {
    const { fate, firstCell, high, last, corners } = graph;
    const { search } = graph.layering;
    // Each cell's price, and its layer's least, are kept in its corners, which are idle between sweeps.
    let bound = this.base;
    let passedUpTo = graph.isLoop ? 0 : high[0];
    for (let layer = graph.isLoop ? 0 : 1; layer < last; layer++) {
      const region = graph.regionOf(layer);
      let least = layer < passedUpTo ? this.lowest[region] : Infinity;
      this.bendAt(region);
      for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) {
        if (fate[cell] === DROP) continue;
        corners[cell] = this.priceOf(graph, cell, region);
        least = Math.min(least, corners[cell]);
        passedUpTo = Math.max(passedUpTo, high[cell]);
        graph.owed += 1 + graph.span[cell] / 4;
      }
      for (let cell = firstCell[layer]; cell < firstCell[layer + 1]; cell++) corners[cell] -= least;
      bound += least;
    }
    const { cutoff } = search;
    for (let cell = 1; cell < graph.sink && bound < cutoff; cell++) {
      if (fate[cell] === DROP || bound + corners[cell] < cutoff) continue;
      search.discard(bound + corners[cell]);
      fate[cell] = DROP;
    }
    return bound;
  }
}
