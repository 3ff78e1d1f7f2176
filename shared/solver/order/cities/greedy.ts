/** The greedy tour: take the cheapest edges that leave a set of paths, then do the same among the paths' ends. */
import { upTo } from "../../math/indices.ts";
import type { ReportingBudget } from "../reporting-budget.ts";
import type { Cities } from "./cities.ts";

/** The indices of the costs, least first. Each is packed below its rounded cost, so the sort needs no callback. */
function ascending(costs: Float64Array): Float64Array {
  const { length } = costs;
  const scale = 2 ** 52 / length / (costs.reduce((most, cost) => Math.max(most, cost), 0) || 1);
  return costs
    .map((cost, k) => (Math.floor(cost * scale) || 0) * length + k)
    .sort()
    .map((key) => key % length);
}

/** `rows` holds the `width` nearest of every city. Gives the cities in order, as one path. */
export function greedyPath(
  cities: Cities,
  rows: Int32Array,
  width: number,
  budget: ReportingBudget,
): Int32Array {
  const { count } = cities;
  const links = new Int32Array(2 * count).fill(-1);
  /** For the end of a path, its other end. */
  const farEnd = upTo(count);
  const isEnd = (city: number): boolean => links[2 * city + 1] < 0;
  let ends = upTo(count);
  for (let paths = count; paths > 1; ) {
    if (paths < count) {
      width = Math.min(5, ends.length - 1);
      rows = cities.nearest(ends, width);
    }
    const costs = new Float64Array(rows.length);
    for (let k = 0; k < rows.length; k++) costs[k] = cities.cost(ends[Math.floor(k / width)], rows[k]);
    budget.spend(8 * rows.length);
    for (const k of ascending(costs)) {
      const from = ends[Math.floor(k / width)];
      const to = rows[k];
      if (!isEnd(from) || !isEnd(to) || farEnd[from] === to) continue;
      links[2 * from + Number(links[2 * from] >= 0)] = to;
      links[2 * to + Number(links[2 * to] >= 0)] = from;
      const first = farEnd[from];
      const last = farEnd[to];
      farEnd[first] = last;
      farEnd[last] = first;
      paths--;
    }
    ends = ends.filter(isEnd);
  }
  const path = new Int32Array(count);
  for (let k = 0, before = -1, city = ends[0]; k < count; k++) {
    path[k] = city;
    city = links[2 * city + Number(links[2 * city] === before)];
    before = path[k];
  }
  return path;
}
