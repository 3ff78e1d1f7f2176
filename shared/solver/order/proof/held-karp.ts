/**
 * The bound of Held and Karp, on the gaps between the regions' balls. It is strong where regions are small and apart.
 *
 * A tour through some of the regions is a spanning tree of them and two more legs, from its ends, and it has two
 * legs at each. So for any prices π, no tour is shorter than
 *
 *     the least such tree and legs, with each gap raised by π at both its regions,  less 2·Σπ.
 *
 * A loop begins and ends at one region that is left out. The prices rise where the tree has more than two legs.
 */
import { upTo } from "../../math/indices.ts";
import { distanceAt, ULP } from "../../math/vector.ts";
import { isFreeEnd, type Model } from "../model/model.ts";
import { CenterTree, nearestAmong } from "../model/tree.ts";
import type { ReportingBudget } from "../reporting-budget.ts";
import { SpanningTree } from "./spanning-tree.ts";

const MOST_ROUNDS = 500;

/**
 * A region costs the bound its diameter. So of two that are closer than this many times their radii, the larger goes.
 */
const LEAST_SPACING = 1.5;

function wellSpaced({ centers, radii, dimension: d, count }: Model, budget: ReportingBudget): Int32Array {
  let kept = upTo(count);
  if (radii.every((radius) => radius === 0)) return kept;
  budget.spend(count * Math.log2(count + 1));
  kept.sort((a, b) => radii[a] - radii[b]);
  for (let before = Infinity; kept.length > 1 && kept.length < 0.9 * before; ) {
    before = kept.length;
    const width = Math.min(6, before - 1);
    const rows = nearestAmong(centers, d, kept, width, budget);
    const isKept = new Uint8Array(count);
    kept = kept.filter((region, row) => {
      for (const other of rows.subarray(row * width, (row + 1) * width)) {
        const spacing = distanceAt(centers, region * d, centers, other * d, d);
        if (isKept[other] && spacing < LEAST_SPACING * (radii[region] + radii[other])) return false;
      }
      isKept[region] = 1;
      return true;
    });
  }
  return kept;
}

/** The two legs from the ends that cost least together, to different regions. Adds them to the degrees. */
function joinEnds(model: Model, ends: readonly number[], tree: SpanningTree): number {
  const { centers, radii, dimension: d } = model;
  const { items, prices, degrees } = tree;
  const [first, last] = ends.map((end) => {
    const two = [0, 1].map(() => ({ place: -1, cost: Infinity }));
    for (let place = 0; place < items.length; place++) {
      const gap =
        distanceAt(centers, end * d, centers, items[place] * d, d) - radii[end] - radii[items[place]];
      const cost = prices[place] + (isFreeEnd(model, end) ? 0 : Math.max(0, gap));
      if (cost < two[1].cost) two.splice(cost < two[0].cost ? 0 : 1, 0, { place, cost });
      two.length = 2;
    }
    return two;
  });
  const isClash = first[0].place === last[0].place;
  const givesWay = isClash && first[1].cost + last[0].cost < first[0].cost + last[1].cost;
  const legs = [first[Number(givesWay)], last[Number(isClash && !givesWay)]];
  for (const { place } of legs) degrees[place]++;
  return legs[0].cost + legs[1].cost;
}

/** Gives ever higher bounds, for about that much work. It gives up early if it cannot come near `rival`. */
export function heldKarp(
  model: Model,
  work: number,
  rival: number,
  budget: ReportingBudget,
  onBound: (bound: number) => void,
): void {
  const { count, isLoop, centers, radii, dimension } = model;
  const until = budget.used + work;
  const spaced = wellSpaced(model, budget);
  const among = isLoop ? spaced.subarray(1) : spaced;
  if (among.length < 2) return;
  const ends = isLoop ? [spaced[0], spaced[0]] : [count, count + 1];
  const tree = new SpanningTree(new CenterTree(centers, dimension, among, budget), radii, budget);
  const { prices, degrees } = tree;
  const excesses = new Float64Array(among.length);
  const diameters = spaced.reduce((sum, region) => sum + 2 * radii[region], 0);
  let firstStep = 0;
  for (let round = 0, rounds = 1; round < rounds; round++) {
    const began = budget.used;
    let bound = tree.span() + joinEnds(model, ends, tree);
    let magnitude = Math.abs(bound) + diameters;
    for (const price of prices) {
      bound -= 2 * price;
      magnitude += 8 * Math.abs(price);
    }
    onBound(bound - (among.length + 64) * ULP * magnitude);
    budget.spend(6 * among.length);
    if (round === 0) firstStep = (0.25 * bound) / among.length;
    if ((round === 0 && 1.4 * bound < rival) || degrees.every((degree) => degree === 2)) return;
    rounds = Math.min(MOST_ROUNDS, round + 1 + Math.floor((until - budget.used) / (budget.used - began)));
    const step = firstStep * (1 - round / rounds) ** 2;
    for (let place = 0; place < prices.length; place++) {
      excesses[place] = 0.6 * (degrees[place] - 2) + 0.4 * excesses[place];
      prices[place] += step * excesses[place];
    }
  }
}
