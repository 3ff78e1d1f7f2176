/** All that is built from the obstacles and the fence. It is built when it is first needed, and kept between solves. */
import { errorAt } from "../../error.ts";
import type { Point } from "../../schema/types.ts";
import type { Options } from "../problem/options.ts";
import { checkedBoundary } from "../regions/boundary-check.ts";
import { chord, type Earth, earthOf, type Site } from "../spaces/earth/surface.ts";
import { middleOf, type Zone } from "../spaces/earth/zones.ts";
import type { Barrier, Barriers, Figure } from "./areas.ts";
import { BudgetSlot } from "./budget-slot.ts";
import { type Chart, EarthChart, PLANE } from "./chart.ts";
import { buildMesh } from "./map/mesh.ts";
import { Outlines, type Sliver } from "./outlines.ts";
import { type Bounds, boundsOf, extend } from "./plane.ts";
import { refineSlivers, type Trails } from "./slivers.ts";
import { type ChartedRegion, pointTarget, targetOf } from "./tour/target.ts";
import { TourMap } from "./tour/tour-map.ts";
import { nameOfStop, type Trip } from "./trip.ts";

interface Maps {
  readonly relaxed: TourMap;
  readonly strict: TourMap;
  readonly slivers: readonly Sliver[];
}

/** A sixth of the way round the earth. A gnomonic chart cannot show a quarter. */
const MAX_REACH = 6.5e6;

/** Outlines that earlier solves have given more vertices than this are drawn afresh. */
const MAX_KEPT_MARKS = 20_000;
const MAX_KEPT_SLIVERS = 20_000;

type Disc = Pick<Zone, "middle" | "extent">;

function furthest(earth: Earth, center: Site, discs: readonly Disc[]): number {
  return discs.reduce(
    (most, { middle, extent }) => Math.max(most, earth.longestOver(chord(center, middle)) + extent),
    0,
  );
}

function reaches(maps: Maps | undefined, cover: Bounds): boolean {
  const frames = maps ? [maps.relaxed, maps.strict].map(({ space }) => space.mesh.frame) : [];
  return frames.every(
    (frame) => frame[0] < cover[0] && frame[1] < cover[1] && frame[2] > cover[2] && frame[3] > cover[3],
  );
}

export class Terrain {
  readonly barriers: Barriers;
  readonly options: Options;
  readonly budget: BudgetSlot = new BudgetSlot();
  chart: Chart = PLANE;
  /** On the earth, where the stops must lie for the chart to hold. */
  private home: Disc | undefined;
  private outlines: Outlines;
  private targets = new WeakMap<Figure, ChartedRegion>();
  /** What the maps must reach. */
  private cover: Bounds = boundsOf([]);
  private maps: Maps | undefined;
  /** The maps as they were before any outline was made finer, if they are small enough to keep. */
  private coarse: Maps | undefined;
  private firstSlivers = 0;
  private isRefined = false;

  constructor(barriers: Barriers, options: Options) {
    this.barriers = barriers;
    this.options = options;
    this.outlines = new Outlines(barriers, options.clearance, this.chart, this.budget);
  }

  /** Whether nothing is round, so that the two maps are one. */
  get isExact(): boolean {
    return this.outlines.isExact;
  }

  /** Allows every path that the problem allows. */
  get relaxed(): TourMap {
    return (this.maps ?? this.build()).relaxed;
  }

  /** Allows only paths that the problem allows. */
  get strict(): TourMap {
    return (this.maps ?? this.build()).strict;
  }

  private build(): Maps {
    const { outlines, chart, budget } = this;
    const isFenced = this.barriers.fence.length > 0;
    const draw = (isStrict: boolean): TourMap =>
      new TourMap(buildMesh(outlines.draw(isStrict), isFenced, this.cover, chart.floor, budget), budget);
    const relaxed = draw(false);
    this.maps = { relaxed, strict: this.isExact ? relaxed : draw(true), slivers: outlines.slivers };
    if (!this.isRefined) this.firstSlivers = outlines.slivers.length;
    if (!this.isRefined && outlines.slivers.length <= MAX_KEPT_SLIVERS) this.coarse = this.maps;
    return this.maps;
  }

  /** Returns whether any outline has become finer. */
  refine(trails: Trails): boolean {
    const { slivers, strict } = this.maps ?? this.build();
    if (!refineSlivers(slivers, trails, this.chart, strict.roadmap)) return false;
    this.maps = undefined;
    this.isRefined = true;
    return true;
  }

  /** Forgets where outlines were made finer: another path has no use for that. */
  coarsen(): void {
    if (!this.isRefined) return;
    this.outlines.forgetMarks();
    this.maps = this.coarse;
    this.isRefined = false;
  }

  /** A shortest path stays within any circle that holds the stops and meets no obstacle, so the rest are left out. */
  private chartEarth(earth: Earth, stops: readonly Disc[]): void {
    const { obstacles, fence } = this.barriers;
    const { clearance } = this.options;
    this.budget.spend(50 + 10 * (obstacles.length + stops.length));
    const middle = middleOf(earth, stops);
    const extent = 1.2 * furthest(earth, middle, stops) + 500;
    const zoneOf = ({ zone }: Barrier): Zone => zone as Zone;
    const gapTo = (barrier: Barrier): number =>
      chord(middle, zoneOf(barrier).middle) - zoneOf(barrier).extent - clearance;
    let reach = Math.max(extent, furthest(earth, middle, fence.map(zoneOf)));
    const near: Barrier[] = [];
    for (const barrier of obstacles.toSorted((a, b) => gapTo(a) - gapTo(b))) {
      if (gapTo(barrier) > reach) break;
      near.push(barrier);
      reach = Math.max(reach, furthest(earth, middle, [zoneOf(barrier)]) + 1.1 * clearance);
    }
    if (!(reach + clearance <= MAX_REACH)) {
      const fault = `the stops and what may be in their way reach ${Math.ceil(reach / 1000)} km from their middle`;
      const cure = `keep them within ${MAX_REACH / 1000} km, and check that points are [longitude, latitude]`;
      throw errorAt("out_of_range", fence.length > 0 ? "fence" : "obstacles", `${fault}; ${cure}`);
    }
    this.home = { middle, extent };
    this.chart = new EarthChart(earth, [middle.lon, middle.lat], reach, (units) => this.budget.spend(units));
    this.targets = new WeakMap();
    this.cover = boundsOf([]);
    this.outlines = new Outlines({ ...this.barriers, obstacles: near }, clearance, this.chart, this.budget);
    this.maps = this.coarse = undefined;
    this.isRefined = false;
  }

  private targetOf(figure: Figure, trip: Trip, stop: number): ChartedRegion {
    let target = this.targets.get(figure);
    if (target) return target;
    const contours = checkedBoundary(figure.shape);
    if (!contours)
      throw errorAt(
        "internal",
        nameOfStop(trip, stop),
        "its boundary failed its check; please report this problem",
      );
    target = targetOf(figure, contours, this.chart, this.budget);
    this.targets.set(figure, target);
    return target;
  }

  /** Makes the chart and the maps hold a trip, and gives its stops: the start, the regions and the end. */
  admit(trip: Trip): ChartedRegion[] {
    const { start, end, closed, figures } = trip;
    if (this.options.space !== "euclidean") {
      const earth = earthOf(this.options.space);
      const ends = [start, end].filter((point): point is Point => point !== undefined);
      const stops: Disc[] = ends.map(([lon, lat]) => ({ middle: earth.site(lon, lat), extent: 0 }));
      for (const { zone } of figures) stops.push(zone as Zone);
      if (!this.home || furthest(earth, this.home.middle, stops) > this.home.extent)
        this.chartEarth(earth, stops);
    }
    if (this.isRefined && this.outlines.slivers.length > this.firstSlivers + MAX_KEPT_MARKS) this.coarsen();
    const targets = start ? [pointTarget(start, this.chart)] : [];
    for (const figure of figures) targets.push(this.targetOf(figure, trip, targets.length));
    if (end) targets.push(pointTarget(end, this.chart));
    else if (start && closed) targets.push(targets[0]);
    const { cover } = this;
    for (const { bounds } of targets) extend(cover, bounds);
    if (!reaches(this.maps, cover) || !reaches(this.coarse, cover)) this.maps = this.coarse = undefined;
    return targets;
  }
}
