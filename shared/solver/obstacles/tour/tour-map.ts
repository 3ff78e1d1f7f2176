/** One map with what tours need of it: the covers of regions, and a search in each part of free space that they share. */
import type { StopReason } from "../../../schema/types.ts";
import { untilStopped } from "../../budget/stop.ts";
import { ULP } from "../../math/vector.ts";
import type { BudgetSlot } from "../budget-slot.ts";
import { FreeSpace, NOOK, type Place } from "../map/free-space.ts";
import type { Mesh } from "../map/mesh.ts";
import { ROUTE_ERROR } from "../map/pathfinder.ts";
import { Roadmap } from "../map/roadmap.ts";
import { apart, diagonalOf, distanceToBounds, hypot, roundingOf, type Xy } from "../plane.ts";
import { BlockSearch } from "./blocks.ts";
import { type Cell, coverOf, type FreeBoundary } from "./cover.ts";
import { NO_PRICE } from "./graph.ts";
import { TourSearch, type Walk, walkThrough } from "./search.ts";
import type { ChartedRegion } from "./target.ts";

export interface ChartedTrip {
  /** The start, the regions and the end. In a loop the first is not repeated. */
  readonly targets: readonly ChartedRegion[];
  readonly isLoop: boolean;
  /** The length of a tour that is known from elsewhere. A bound need not rise above it. */
  readonly rival: number;
}

export interface MapSolution {
  readonly walk: Walk | undefined;
  readonly bound: number;
  /** For each leg, a length that it exceeds in no shortest tour. Empty if that is not known. */
  readonly limits: readonly number[];
  readonly reason?: StopReason;
}

/** The first target that no path reaches, and the parts of free space that it and those before it touch. */
export interface Impasse {
  readonly index: number;
  readonly own: readonly number[];
  readonly reached: readonly number[];
}

function rotated<T>(items: readonly T[], by: number): T[] {
  return items.slice(by).concat(items.slice(0, by));
}

export class TourMap {
  readonly space: FreeSpace;
  readonly roadmap: Roadmap;
  private readonly covers = new WeakMap<ChartedRegion, FreeBoundary>();
  private furthest: number | undefined;

  constructor(mesh: Mesh, budget: BudgetSlot) {
    this.space = new FreeSpace(mesh, budget);
    this.roadmap = new Roadmap(this.space);
  }

  /** The distance from the chart's origin to the furthest vertex at which a path may turn. */
  get cornerReach(): number {
    const { kind, mesh } = this.space;
    this.furthest ??= kind.reduce(
      (most, of, v) =>
        of === NOOK ? most : Math.max(most, hypot(mesh.points[2 * v], mesh.points[2 * v + 1])),
      0,
    );
    return this.furthest;
  }

  coverOf(target: ChartedRegion): FreeBoundary {
    const cover = this.covers.get(target) ?? coverOf(target, this.space);
    this.covers.set(target, cover);
    return cover;
  }

  private holds({ closest, bounds }: ChartedRegion, at: Xy): boolean {
    if (!closest || distanceToBounds(bounds, at.x, at.y) > 0) return false;
    return apart(closest(at), at) <= Math.max(this.space.mesh.floor, roundingOf(...bounds));
  }

  /** The parts of free space that a target touches, of those that are given. One that its boundary misses, it holds or avoids. */
  private componentsOf(target: ChartedRegion, among: readonly number[]): number[] {
    const { space } = this;
    space.budget.spend(4 + among.length);
    const touched = new Set(this.coverOf(target).cells.map((cell) => space.componentOf(cell)));
    if (among === space.components && !target.closest) return [...touched];
    return among.filter(
      (component) => touched.has(component) || this.holds(target, space.placeOf(component)),
    );
  }

  /** The parts of free space that touch every target. */
  sharedBy(targets: readonly ChartedRegion[]): readonly number[] | Impasse {
    let reached = this.space.components;
    for (const [index, target] of targets.entries()) {
      const left = this.componentsOf(target, reached);
      if (left.length === 0) return { index, own: this.componentsOf(target, this.space.components), reached };
      reached = left;
    }
    return reached;
  }

  /** The tour through these very points, if there is one. */
  walk(points: readonly Xy[], isLoop: boolean): Walk | undefined {
    const stops: Place[] = [];
    for (const { x, y } of points) {
      const place = this.space.locate(x, y);
      if (!place) return undefined;
      stops.push(place);
    }
    if (isLoop) stops.push(stops[0]);
    return walkThrough(stops, this.roadmap);
  }

  /** `hints` may hold a point of each target. */
  search(charted: ChartedTrip, epsilon: number, hints: readonly Xy[]): MapSolution | Impasse {
    const { targets, isLoop } = charted;
    const walk =
      targets.every(({ point }) => point) &&
      this.walk(
        targets.map(({ lines }) => lines[0][0].start),
        isLoop,
      );
    if (walk) {
      let slack = 0;
      for (const { bounds } of targets) slack += 4 * Math.max(this.space.mesh.floor, roundingOf(...bounds));
      const limits = walk.routes.map(({ length }) => length);
      return { walk, bound: walk.length * (1 - ROUTE_ERROR - this.space.kind.length * ULP) - slack, limits };
    }
    const components = this.sharedBy(targets);
    if ("index" in components) return components;

    // A loop is cut open at its smallest region.
    const sizes = targets.map(({ bounds }) => diagonalOf(bounds));
    const shift = isLoop ? sizes.reduce((best, size, i) => (size < sizes[best] ? i : best), 0) : 0;
    const opened = <T>(items: readonly T[]): T[] =>
      isLoop ? [...rotated(items, shift), items[shift]] : [...items];
    const searches: TourSearch[] = [];
    const shortest = (): Walk | undefined =>
      searches.reduce<Walk | undefined>(
        (found, { best }) => (!found || (best && best.length < found.length) ? best : found),
        undefined,
      );
    const reason = untilStopped(() => {
      for (const component of components) searches.push(this.begin(charted, opened, component, hints));
      for (const search of searches) {
        // A tour that is far longer than its rival is soon ruled out as a whole.
        const isClose = epsilon < Infinity && search.value > 0 && search.value < 1.02 * charted.rival;
        if (isClose && this.provesInBlocks(search, epsilon)) continue;
        search.run(epsilon, Math.min(charted.rival * (1 + epsilon), shortest()?.length ?? Infinity));
      }
    });
    const bound =
      searches.length < components.length
        ? 0
        : searches.reduce((least, s) => Math.min(least, s.bound), Infinity);
    const best = shortest();
    const legs = targets.length - (isLoop ? 0 : 1);
    const restored = <T>(items: readonly T[]): T[] => rotated(items.slice(0, legs), (legs - shift) % legs);
    const { limits } = searches[0]?.layers ?? { limits: [] };
    const stops = best && isLoop ? restored(best.stops) : [];
    return {
      walk:
        best && isLoop
          ? { stops: [...stops, stops[0]], routes: restored(best.routes), length: best.length }
          : best,
      bound,
      limits: components.length === 1 && limits.length === legs ? restored(limits) : [],
      reason,
    };
  }

  private provesInBlocks(search: TourSearch, epsilon: number): boolean {
    if (!search.best || !BlockSearch.suits(search.sequence)) return false;
    const blocks = new BlockSearch(search.sequence, search.best, this.roadmap);
    let bound: number | undefined;
    try {
      bound = blocks.run(epsilon);
    } finally {
      search.settle(blocks.walk, bound);
    }
    return bound !== undefined;
  }

  private begin(
    { targets, isLoop }: ChartedTrip,
    opened: <T>(items: readonly T[]) => T[],
    component: number,
    hints: readonly Xy[],
  ): TourSearch {
    const { space } = this;
    const covers = targets.map((target) => this.coverOf(target));
    const tolerance = covers.reduce((most, cover) => Math.max(most, cover.tolerance), 0);
    const cells = covers.map((cover): Cell[] => {
      space.budget.spend(4 + cover.cells.length);
      return cover.cells.filter((cell) => space.componentOf(cell) === component);
    });
    const sequence = {
      targets: opened(targets),
      cells: opened(cells),
      isLoop,
      component,
      tolerance,
      prices: [NO_PRICE, NO_PRICE],
    };
    const search = new TourSearch(sequence, this.roadmap);
    // If no boundary passes through this part, all regions hold it, and standing still is a tour.
    const isHeld = cells.every((own) => own.length === 0);
    search.offer(isHeld || hints.length === 0 ? [] : opened(hints));
    return search;
  }
}
