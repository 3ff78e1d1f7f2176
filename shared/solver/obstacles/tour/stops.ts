/** From the lightest path of a graph to points that are in the regions. */
import type { FreeSpace, Place } from "../map/free-space.ts";
import { apart, type Xy } from "../plane.ts";
import type { Cell } from "./cover.ts";
import { type PathNode, priceAt } from "./graph.ts";
import type { StopSequence } from "./layers.ts";

/** A layer's node on the path, and the corners of the leg that leads to it. */
interface Visit {
  readonly node: PathNode;
  readonly turns: Cell[];
  /** The cell that it shares with the stops at the same point. */
  cell: Cell;
}

function visitsOf(path: readonly PathNode[], isLoop: boolean): Visit[] {
  const visits: Visit[] = [];
  let turns: Cell[] = [];
  for (const node of path) {
    if (node.vertex >= 0) turns.push(node.cell);
    else {
      visits.push({ node, turns, cell: node.cell });
      turns = [];
    }
  }
  for (let first = 0, next = 1; next <= visits.length; next++) {
    const [before, after] = [visits[next - 1].node, visits[next]?.node];
    const isShared =
      after && (before.role !== "own" || after.role !== "own") && before.cell.strand === after.cell.strand;
    if (isShared && visits[next].turns.length === 0 && (after.cell.strand || after.cell === before.cell))
      continue;
    const run = visits.slice(first, next);
    const smallest = run.reduce((best, { cell }) => (cell.radius < best.radius ? cell : best), run[0].cell);
    const cell = isLoop && (first === 0 || next === visits.length) ? path[0].cell : smallest;
    for (const visit of run) visit.cell = cell;
    first = next;
  }
  return visits;
}

/** Of the ends and middles of the path's cells, those that make it shortest; and that length, if nothing is in the way. */
export function stopsAlong(
  path: readonly PathNode[],
  { targets, cells, isLoop, prices }: StopSequence,
  space: FreeSpace,
): { points: Xy[]; length: number } {
  const visits = visitsOf(path, isLoop);
  const choices = visits.map(({ node, cell }, i) => {
    const { closest } = targets[i];
    if (node.role === "own" || !closest) return cell.samples();
    return cell
      .samples()
      .map((sample) => placeNear(closest(sample), cells[i], space, space.componentOf(cell)));
  });
  let between = 0;
  for (const { turns } of visits)
    for (let k = 1; k < turns.length; k++) between += apart(turns[k - 1], turns[k]);
  let best = { points: [] as Xy[], length: Infinity };
  for (let anchor = 0; anchor < (isLoop ? choices[0].length : 1); anchor++) {
    let costs = choices[0].map((q, k) =>
      !isLoop || k === anchor ? between + priceAt(prices[0], q) : Infinity,
    );
    const parents = [costs.map(() => 0)];
    for (let i = 1; i < visits.length; i++) {
      const { turns } = visits[i];
      const from = costs;
      parents.push([]);
      costs = choices[i].map((q, k) => {
        let least = Infinity;
        choices[i - 1].forEach((p, j) => {
          const leg = turns.length > 0 ? apart(p, turns[0]) + apart(turns[turns.length - 1], q) : apart(p, q);
          if (from[j] + leg < least) [least, parents[i][k]] = [from[j] + leg, j];
        });
        return least;
      });
    }
    costs = costs.map((cost, k) => cost + priceAt(prices[1], choices[visits.length - 1][k]));
    let k = isLoop ? anchor : costs.indexOf(Math.min(...costs));
    const length = costs[k];
    if (!(length < best.length)) continue;
    best = { points: [], length };
    for (let i = visits.length - 1; i >= 0; k = parents[i--][k]) best.points.push(choices[i][k]);
    best.points.reverse();
  }
  return best;
}

/** The point's place if it is in this part of free space, or else the nearest of the cells' ends and middles. */
export function placeNear(
  point: Xy | undefined,
  cells: readonly Cell[],
  space: FreeSpace,
  component: number,
): Place {
  const placeOf = ({ x, y }: Xy): Place | undefined => {
    const place = space.locate(x, y);
    return place && space.componentOf(place) === component ? place : undefined;
  };
  // With no cells, the region holds the whole part.
  if (!point) return cells[0] ?? space.placeOf(component);
  let best = placeOf(point);
  if (best) return best;
  space.budget.spend(10 * cells.length);
  for (const sample of cells.flatMap((cell) => cell.samples()))
    if (!best || apart(sample, point) < apart(best, point)) best = placeOf(sample) ?? best;
  return best ?? space.placeOf(component);
}
