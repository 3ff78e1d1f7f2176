/**
 * Some optimal route has, for each zone, either a point on an outline or the same point as for the zone before.
 * So from a cell, a route goes on to the outlines of the next zone; or, if the cell may be inside that, of a
 * later one. Likewise it begins on an outline, inside all earlier zones.
 */

import type { Zone } from "../../../spaces/earth/zones.ts";
import { Bound, FAR } from "./bound.ts";
import type { Budget } from "./budget.ts";
import type { Cell } from "./cell.ts";
import { coverOf, placeOf } from "./probe.ts";

/** A cell as a place for a route to pass. */
export class Candidate {
  readonly cell: Cell;
  /** How many layers later the next station may be. One past the last layer: the route may end here. */
  readonly onward: readonly number[];
  /** If a route may begin here: the earlier zones that the cell is astride of. It is inside the rest. */
  opening: readonly Zone[] | undefined;
  /** Lower bounds on the length up to each of its points, and from it. */
  readonly behind: Bound;
  readonly ahead: Bound;
  /** No route through it is shorter. */
  through = FAR;
  live = true;

  constructor(cell: Cell, onward: readonly number[], opening: readonly Zone[] | undefined) {
    this.cell = cell;
    this.behind = new Bound(cell);
    this.ahead = new Bound(cell).set(0);
    this.onward = onward;
    this.opening = opening;
  }

  /** A guess at the metres that its size costs the bounds. It only steers the splitting. */
  get loss(): number {
    return Math.max(this.behind.loss(Boolean(this.opening?.length)), this.ahead.loss(this.onward.length > 1));
  }
}

export interface Layer {
  readonly zone: Zone;
  candidates: Candidate[];
}

const NEXT: readonly number[] = [1];

/** The steps onward from a cell of layer `at`. They are among its parent's, if it has one. */
export function onwardOf(
  cell: Cell,
  layers: readonly Layer[],
  at: number,
  budget: Budget,
  parent?: readonly number[],
): readonly number[] {
  if (parent?.length === 1) return parent;
  if (!layers[at + 1]?.zone.contains) return NEXT;
  const onward: number[] = [];
  for (let k = 0; ; k++) {
    const step = parent ? parent[k] : k + 1;
    const isLast = at + step === layers.length || k + 1 === parent?.length;
    const place = isLast ? "outside" : placeOf(cell, layers[at + step].zone, budget);
    if (place !== "inside") onward.push(step);
    if (place === "outside") return onward;
  }
}

/** Those of the zones that a cell is astride of, or nothing if it is outside one. */
export function astrideOf(
  cell: Cell,
  zones: readonly Zone[] | undefined,
  budget: Budget,
): Zone[] | undefined {
  if (!zones) return undefined;
  const astride: Zone[] = [];
  for (const zone of zones) {
    const place = placeOf(cell, zone, budget);
    if (place === "outside") return undefined;
    if (place === "astride") astride.push(zone);
  }
  return astride;
}

/** New layers for the zones, followed by `tail`. */
export function layersOf(zones: readonly Zone[], tail: readonly Layer[], budget: Budget): Layer[] {
  const layers = zones.map((zone): Layer => ({ zone, candidates: [] })).concat(tail);
  let earlier: Zone[] | undefined = [];
  zones.forEach((zone, i) => {
    const cover = coverOf(zone, budget);
    budget.hold(cover.length);
    layers[i].candidates = cover.map(
      (cell) => new Candidate(cell, onwardOf(cell, layers, i, budget), astrideOf(cell, earlier, budget)),
    );
    if (zone.contains) earlier?.push(zone);
    else earlier = undefined;
  });
  return layers;
}
