/** A judge: a real tour, by dynamic programming over sampled points that close in on the best so far. */
import type { Point } from "../../shared/schema/types.ts";
import type { Random } from "../support/random.ts";
import type { Case } from "./cases.ts";
import type { Patch } from "./shapes.ts";
import { straight } from "./spaces.ts";

interface Sample {
  patch: Patch;
  u: number[];
  point: Point;
  embedded: Point;
}

function shortestThrough(layers: Sample[][]): { length: number; samples: Sample[] } {
  let costs = layers[0].map(() => 0);
  const previous = layers.slice(1).map((layer, i) => {
    const from = layer.map(() => 0);
    costs = layer.map(({ embedded }, to) => {
      let least = Infinity;
      for (let k = 0; k < costs.length; k++) {
        const cost = costs[k] + straight(layers[i][k].embedded, embedded);
        if (cost >= least) continue;
        least = cost;
        from[to] = k;
      }
      return least;
    });
    return from;
  });
  const length = Math.min(...costs);
  const picks = [costs.indexOf(length)];
  for (const from of previous.reverse()) picks.unshift(from[picks[0]]);
  return { length, samples: picks.map((pick, i) => layers[i][pick]) };
}

/** A few points of a region, most of them on its boundary. */
export function samplesOf(patches: Patch[], random: Random): Point[] {
  return Array.from({ length: 10 }, () => {
    const patch = random.pick(patches);
    return patch.at(random.point(patch.rank, -1.4, 1.4));
  });
}

/** The stops of a short tour in the order given, with the ends. A loop repeats its first. */
export function sampledTour({ problem, patches, geometry }: Case, order: number[], random: Random): Point[] {
  const { start, closed } = problem;
  const end = closed ? start : problem.end;
  const fixed = (point?: Point): Patch[][] => (point ? [[{ rank: 0, at: () => point }]] : []);
  const sample = (patch: Patch, u: number[]): Sample => {
    const point = patch.at(u);
    return { patch, u, point, embedded: geometry.embed(point) };
  };
  const scatter = (patch: Patch, count: number, reach: number, near?: number[]): Sample[] =>
    Array.from({ length: patch.rank === 0 ? 1 : count }, () => {
      const u: number[] = [];
      for (let k = 0; k < patch.rank; k++) u.push((near?.[k] ?? 0) + random.between(-reach, reach));
      return sample(patch, u);
    });
  const best = (layers: Sample[][]): Sample[] => {
    if (!closed || start) return shortestThrough(layers).samples;
    const loops = layers[0]
      .slice(0, 6)
      .map((first) => shortestThrough([[first], ...layers.slice(1), [first]]));
    return loops.reduce((a, b) => (b.length < a.length ? b : a)).samples.slice(0, -1);
  };

  const visited = [...fixed(start), ...order.map((i) => patches[i]), ...fixed(end)];
  let tour = best(visited.map((region) => region.flatMap((patch) => scatter(patch, 24, 1.4))));
  for (let reach = 1; reach > 1e-4; reach *= 0.55) {
    tour = best(tour.map((now) => [now, ...scatter(now.patch, 4, reach, now.u)]));
  }
  const stops = tour.map(({ point }) => point);
  return closed && !start ? [...stops, stops[0]] : stops;
}
