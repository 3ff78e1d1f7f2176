/** Holds the real path of a sequence against the regions that are not in it. */
import type { Tour } from "../../../schema/types.ts";
import { Detours } from "../model/detours.ts";
import type { Model } from "../model/model.ts";
import type { ReportingBudget } from "../reporting-budget.ts";

export interface Misses {
  /** The region that takes the longest detour, and that detour. It is −1 if the sequence has them all. */
  readonly worst: number;
  readonly detour: number;
  /** All regions: each of the others where its detour is least. */
  order(): number[];
}

export function missesOf(
  model: Model,
  sequence: readonly number[],
  tour: Tour,
  budget: ReportingBudget,
): Misses {
  const { count, dimension: d, isLoop, start, end } = model;
  const line = tour.path ?? tour.points;
  const before = Number(!isLoop && !(tour.path && start));
  const after = Number(isLoop ? !tour.path || line.length === 1 : !(tour.path && end));
  const last = before + line.length + after - 1;
  const detours = new Detours(model, last + 1);
  if (start) detours.points.set(start);
  if (end) detours.points.set(end, last * d);
  line.forEach((point, k) => {
    model.locate(point, detours.points, (before + k) * d);
  });
  if (isLoop) detours.copy(0, last);
  else [detours.freeStart, detours.freeEnd] = [start ? -1 : 0, end ? -1 : last];

  /** How far along each region is visited: the number of the straight piece, and a share of it. */
  const along = new Float64Array(count).fill(-1);
  sequence.forEach((region, k) => {
    const leg = start ? k : k - 1;
    along[region] = before + (tour.legs ? (tour.legs[leg]?.pathIndex ?? 0) : k);
  });
  let worst = -1;
  let detour = -1;
  const others: number[] = [];
  for (let region = 0; region < count; region++) {
    if (along[region] >= 0) continue;
    let least = Infinity;
    for (let piece = 0; piece < last && least > 0; piece++) {
      if (detours.atLeast(region, piece, piece + 1) >= least) continue;
      const cost = detours.through(region, piece, piece + 1);
      if (cost >= least) continue;
      least = cost;
      const first = detours.length(piece, detours.spare);
      along[region] = piece + 0.25 + (first / (first + detours.length(detours.spare, piece + 1)) || 0) / 2;
    }
    if (least > detour) [worst, detour] = [region, least];
    others.push(region);
    budget.spend(detours.takeWork());
  }
  return { worst, detour, order: () => [...sequence, ...others].sort((a, b) => along[a] - along[b]) };
}
