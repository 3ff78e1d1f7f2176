/** From the lightest path of a graph to points that are in the regions. */
import { cheapestPath } from "../../math/layered-path.ts";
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
  const last = visits.length - 1;
  const costOf = (p: Xy, q: Xy, i: number): number => {
    const { turns } = visits[i];
    const leg = turns.length > 0 ? apart(p, turns[0]) + apart(turns[turns.length - 1], q) : apart(p, q);
    return leg + (i === 1 ? priceAt(prices[0], p) : 0) + (i === last ? priceAt(prices[1], q) : 0);
  };
  // A loop returns to the very sample that it left.
  const cases = isLoop
    ? choices[0].map((p, k) => choices.with(0, [p]).with(last, [choices[last][k]]))
    : [choices];
  const { path: points, cost } = cases
    .map((layers) => cheapestPath(layers, costOf))
    .reduce((best, found) => (found.cost < best.cost ? found : best));
  return { points, length: between + cost };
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
