/**
 * Leaving regions out is a relaxation. Those that the best tours only cross are the dearest to keep, because each
 * lap needs a slope of its own in them. So they are left out until a shorter tour of the others misses them.
 */
import { distance } from "../../../math/vector.ts";
import { type Chain, pathLength } from "../../../problem/chain.ts";
import { type Landing, pointsOf } from "./landing.ts";
import { type ConvexPiece, pieceAt } from "./piece.ts";

/** So many points of a leg are tried as the place to meet a region that was left out. */
const SAMPLES = 12;

/** What a stop at a point adds to the way between two others. At a free end, one of them is absent. */
function detour(
  before: Float64Array | undefined,
  point: Float64Array,
  after: Float64Array | undefined,
): number {
  const leg = (from?: Float64Array, to?: Float64Array): number =>
    from && to ? distance(from, to, from.length) : 0;
  return leg(before, point) + leg(point, after) - leg(before, after);
}

/** The regions at which a tour bends, and the single points, in order. */
export function bending({ dimension, loop, shapes }: Chain, tour: Float64Array, length: number): number[] {
  const points = pointsOf(tour, dimension);
  const kept: number[] = [];
  points.forEach((point, i) => {
    const before = points[kept.at(-1) ?? (loop ? points.length - 1 : -1)];
    const after = points[i + 1] ?? (loop ? points[kept[0]] : undefined);
    if (shapes[i].shell?.radius === 0 || detour(before, point, after) > 1e-9 * length) kept.push(i);
  });
  return kept.length > 1 ? kept : [...points.keys()];
}

/** Regions that were left out one after another, and the kept ones on either side. A free end has none. */
interface Skip {
  readonly before: number | undefined;
  readonly regions: number[];
  readonly after: number | undefined;
}

function runsOf({ loop, shapes: { length } }: Chain, kept: readonly number[]): Skip[] {
  const stops = loop ? [...kept, kept[0] + length] : [-1, ...kept, length];
  const named = (i: number): number | undefined => (loop ? i % length : i >= 0 && i < length ? i : undefined);
  const runs = stops.slice(1).map((to, k) => ({
    before: named(stops[k]),
    regions: Array.from({ length: to - stops[k] - 1 }, (_, j) => (stops[k] + 1 + j) % length),
    after: named(to),
  }));
  return runs.filter(({ regions }) => regions.length > 0);
}

/** A tour of every region from a tour of the kept ones, by the best of their closest points to each leg. */
export function complete(chain: Chain, kept: readonly number[], part: Landing): Landing {
  const { dimension: d, shapes } = chain;
  const flat = new Float64Array(shapes.length * d);
  const points = pointsOf(flat, d);
  const pieces = new Array<ConvexPiece>(shapes.length);
  const misses = shapes.map(() => Infinity);
  kept.forEach((i, k) => {
    points[i].set(part.points.subarray(k * d, (k + 1) * d));
    pieces[i] = part.pieces[k];
    misses[i] = part.misses[k];
  });
  for (const { before, regions, after } of runsOf(chain, kept)) {
    const [from, to] = [before ?? after, after ?? before].map((i) => points[i as number]);
    const along = (k: number): Float64Array => from.map((x, j) => x + (k / SAMPLES) * (to[j] - x));
    let ways = [{ length: 0, stops: [] as Float64Array[] }];
    for (const i of regions) {
      const earlier = ways;
      ways = Array.from({ length: SAMPLES + 1 }, (_, k) => {
        const point = along(k);
        shapes[i].closest(point, point);
        const lengths = earlier.map(({ length, stops }) => {
          const last = stops.at(-1) ?? (before === undefined ? point : from);
          return length + distance(last, point, d);
        });
        const length = Math.min(...lengths);
        return { length, stops: [...earlier[lengths.indexOf(length)].stops, point] };
      });
    }
    const totals = ways.map(
      ({ length, stops }) => length + (after === undefined ? 0 : distance(stops[stops.length - 1], to, d)),
    );
    ways[totals.indexOf(Math.min(...totals))].stops.forEach((point, k) => {
      points[regions[k]].set(point);
      pieces[regions[k]] = pieceAt(shapes[regions[k]], point);
    });
  }
  return { points: flat, length: pathLength(chain, flat), misses, pieces };
}

/** The kept regions, and from each run of the others the one that takes a tour of them all furthest aside. */
export function withMissed(chain: Chain, kept: readonly number[], tour: Float64Array): number[] {
  const points = pointsOf(tour, chain.dimension);
  const worst = runsOf(chain, kept).map(({ before = -1, regions, after = -1 }) => {
    const stops = [before, ...regions, after].map((i) => points[i]);
    // The second term tells where a tour doubles back along its leg.
    const costs = regions.map(
      (i, k) => detour(stops[0], points[i], stops.at(-1)) + detour(stops[k], points[i], stops[k + 2]),
    );
    const cost = costs.reduce((most, one) => Math.max(most, one));
    return { region: regions[costs.indexOf(cost)], cost };
  });
  const most = worst.reduce((greatest, { cost }) => Math.max(greatest, cost), -Infinity);
  const added = worst.filter(({ cost }) => cost === most || cost > most / 100).map(({ region }) => region);
  return [...kept, ...added].sort((a, b) => a - b);
}
