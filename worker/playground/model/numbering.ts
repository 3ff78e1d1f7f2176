/** The page numbers regions as they are visited, from 1. For a free order that follows the latest tour. */
import type { State } from "./store.ts";

/** The order that was found, while it still fits the sketch. */
export function foundOrder({ sketch: { problem }, outcome }: State): number[] | undefined {
  const order = outcome?.solution?.tour.order;
  return problem.order === "free" && order?.length === problem.regions.length ? order : undefined;
}

const ranks = new WeakMap<number[], Uint32Array>();

export function numberOf(state: State, index: number): number {
  const order = foundOrder(state);
  if (!order) return index + 1;
  let rank = ranks.get(order);
  if (!rank) {
    rank = new Uint32Array(order.length);
    for (const [k, region] of order.entries()) rank[region] = k;
    ranks.set(order, rank);
  }
  return rank[index] + 1;
}
