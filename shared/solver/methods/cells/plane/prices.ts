/**
 * The convex bound, read off a route with points xᵢ and leg directions zᵢ. Any tour with points pᵢ is at least
 *
 *     the route's length + Σᵢ (zᵢ₋₁ − zᵢ)·(pᵢ − xᵢ)
 *
 * Each term is the price of visiting a region at pᵢ. Where a region is convex and the route is polished, no
 * price is negative. So a search is over as soon as it has dropped the cells with negative prices.
 */
import { ULP } from "../../../math/vector.ts";
import { BOX, HALF, THICK, UX, UY, X, Y } from "./box.ts";
import { DROP, type Graph } from "./graph.ts";
import type { Route } from "./route.ts";

export class Prices {
  readonly route: Route;
  /** zᵢ₋₁ and zᵢ for region i begin at 2i and 2i + 2. */
  readonly directions: Float64Array;
  /** The least price in each region. */
  readonly lowest: Float64Array;
  /** The first term above, less the rounding of them all. */
  private base = 0;
  /** The bound on all tours. */
  bound = 0;

  constructor(route: Route) {
    const count = route.piece.length;
    this.route = route;
    this.directions = new Float64Array(2 * count + 2);
    this.lowest = new Float64Array(count);
    this.update();
  }

  /** Follows a change of the route. */
  update(): void {
    const { directions, lowest, route } = this;
    const { points, course } = route;
    const { outlines, gates, margin } = course;
    const count = outlines.length;
    let zx = gates ? gates[1].gx : 0;
    let zy = gates ? gates[1].gy : 0;
    // A leg of length 0 takes the direction of the next, so a loop needs a second lap.
    for (let k = gates ? count - 1 : 2 * count - 1; k >= 0; k--) {
      const region = k % count;
      const length = gates && k === count - 1 ? 0 : route.legAfter(region);
      if (length > margin) {
        const next = 2 * ((region + 1) % count);
        zx = (points[next] - points[2 * region]) / length;
        zy = (points[next + 1] - points[2 * region + 1]) / length;
      }
      directions[2 * region + 2] = zx;
      directions[2 * region + 3] = zy;
    }
    directions[0] = gates ? gates[0].gx : directions[2 * count];
    directions[1] = gates ? gates[0].gy : directions[2 * count + 1];
    const length = route.length();
    this.base = length - count * (4 * margin + 2 * ULP * Math.abs(length));
    this.bound = this.base;
    for (let region = 0; region < count; region++) {
      lowest[region] = this.lowestOn(region, 0, outlines[region].count);
      this.bound += lowest[region];
    }
  }

  private lowestOn(region: number, piece: number, span: number): number {
    const { directions, route } = this;
    const bendX = directions[2 * region] - directions[2 * region + 2];
    const bendY = directions[2 * region + 1] - directions[2 * region + 3];
    if (bendX === 0 && bendY === 0) return 0;
    return route.course.outlines[region].lowest(
      piece,
      span,
      bendX,
      bendY,
      route.points[2 * region],
      route.points[2 * region + 1],
    );
  }

  private priceOf(graph: Graph, cell: number, region: number): number {
    const { directions } = this;
    const { points } = this.route;
    const { boxes, piece, span } = graph;
    if (span[cell] > 1) return this.lowestOn(region, piece[cell], span[cell]);
    const at = cell * BOX;
    const bendX = directions[2 * region] - directions[2 * region + 2];
    const bendY = directions[2 * region + 1] - directions[2 * region + 3];
    const price =
      bendX * (boxes[at + X] - points[2 * region]) +
      bendY * (boxes[at + Y] - points[2 * region + 1]) -
      boxes[at + HALF] * Math.abs(bendX * boxes[at + UX] + bendY * boxes[at + UY]) -
      boxes[at + THICK] * Math.abs(bendY * boxes[at + UX] - bendX * boxes[at + UY]);
    return price < 0 && boxes[at + THICK] > 0
      ? Math.max(price, this.lowestOn(region, piece[cell], 1))
      : price;
  }

  /** Drops the cells that are too dear to beat the best tour. Returns the bound on the tours of a graph. */
  screen(graph: Graph): number {
    const { fate, firstCell, high, last, frame, corners } = graph;
    const { search } = frame;
    // Each cell's price, and its layer's least, are kept in its corners, which are idle between sweeps.
    let bound = this.base;
    let passedUpTo = graph.isLoop ? 0 : high[0];
    for (let layer = graph.isLoop ? 0 : 1; layer < last; layer++) {
      const region = graph.regionOf(layer);
      let least = layer < passedUpTo ? this.lowest[region] : Infinity;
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
