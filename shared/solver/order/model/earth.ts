/**
 * A model of a problem on the earth. A small one is seen from straight above its middle, and a wide one in space,
 * with chords for legs. Neither makes any path longer than it is.
 */
import { readEach } from "../../../input.ts";
import type { Problem } from "../../../schema/types.ts";
import type { Options } from "../../problem/options.ts";
import { Ball } from "../../regions/ball.ts";
import { hullOf } from "../../regions/convex-polygon.ts";
import type { ConvexShape } from "../../regions/shape.ts";
import {
  along,
  chord,
  combine,
  DEGREE,
  type Earth,
  earthOf,
  heading,
  ORIGIN,
  SITE_ERROR,
  type Site,
  type Xyz,
} from "../../spaces/earth/surface.ts";
import { isCircular, readSite, readZone, type Zone } from "../../spaces/earth/zones.ts";
import { emptyModel, type Model } from "./model.ts";
import { EdgeTarget } from "./targets.ts";

/** At this distance from its middle, the view from above shortens a leg by 0.2%. */
const WIDEST_VIEW = 400e3;
/** The degrees of arc to one edge of an outline. */
const ARC_STEP = 6;

const AXES: readonly Xyz[] = [
  { x: 1, y: 0, z: 0 },
  { x: 0, y: 1, z: 0 },
  { x: 0, y: 0, z: 1 },
];

/** An origin, and the perpendicular unit vectors along which a site is measured from it. */
interface View {
  readonly origin: Xyz;
  readonly axes: readonly Xyz[];
}

function viewOf(earth: Earth, discs: readonly Pick<Zone, "middle" | "extent">[]): View {
  const origin = earth.siteOver(discs.reduce((sum, { middle }) => combine(1, sum, 1, middle), ORIGIN));
  const isSmall = discs.every(({ middle, extent }) => chord(origin, middle) + extent < WIDEST_VIEW);
  return { origin, axes: isSmall ? [heading(origin, 90), heading(origin, 0)] : AXES };
}

function project({ origin, axes }: View, site: Site): number[] {
  return axes.map((axis) => along(axis, origin, site));
}

/** Nearly the inverse of `project`. */
function siteAt(earth: Earth, { origin, axes }: View, point: Float64Array): Site {
  const drop = axes.length === 2 ? (point[0] ** 2 + point[1] ** 2) / (2 * earth.a ** 2) : 0;
  return earth.siteOver(
    axes.reduce((sum, axis, k) => combine(1, sum, point[k], axis), combine(1 - drop, origin, 0, origin)),
  );
}

/** Lines that follow a zone's outlines, and how far the outlines may stray from them. */
function trace(view: View, zone: Zone): { lines: number[][]; stray: number } {
  let stray = 0;
  const lines = zone.lines.map((line) => {
    const edges = line.edges();
    for (const edge of edges) stray = Math.max(stray, edge.sag);
    return [edges[0].from, ...edges.map((edge) => edge.to)].flatMap((site) => project(view, site));
  });
  for (const arc of zone.arcs) {
    const steps = arc.radius > 0 ? Math.ceil(arc.sweep / ARC_STEP) : 1;
    // An eighth of the step squared for a plane circle, and a margin for the earth's curve and flattening.
    stray = Math.max(stray, (arc.radius * ((arc.sweep / steps) * DEGREE) ** 2) / 7);
    lines.push(Array.from({ length: steps + 1 }, (_, k) => project(view, arc.at(k / steps).site)).flat());
  }
  return { lines, stray: stray + 4 * SITE_ERROR };
}

function hullInView(view: View, zone: Zone): ConvexShape {
  const { lines, stray } = trace(view, zone);
  const corners: number[] = [];
  for (const line of lines) {
    for (let at = 0; at < line.length; at += 2) {
      for (const dx of [-stray, stray])
        for (const dy of [-stray, stray]) corners.push(line[at] + dx, line[at + 1] + dy);
    }
  }
  return hullOf(2, corners);
}

export function earthModel(problem: Problem, { space, closed }: Options): Model {
  const earth = earthOf(space);
  const [first, last] = (["start", "end"] as const).map((end) =>
    problem[end] === undefined ? undefined : readSite(problem[end], end, earth),
  );
  const zones = readEach(problem.regions, "regions", 0, (region) => readZone(region, earth));
  const view = viewOf(earth, [
    ...zones,
    ...[first, last].flatMap((middle) => (middle ? { middle, extent: 0 } : [])),
  ]);
  const dimension = view.axes.length;
  const start = first && project(view, first);
  const end = closed ? start : last && project(view, last);
  const model = emptyModel({ dimension, start, end, loop: closed && !start }, zones.length);
  const { centers, radii } = model;
  const targets = zones.map((zone, i) => {
    const { contains } = zone;
    centers.set(project(view, zone.middle), i * dimension);
    radii[i] = zone.extent;
    if (isCircular(zone) && (contains || zone.extent === 0)) return undefined;
    return new EdgeTarget(
      dimension,
      trace(view, zone).lines,
      contains && ((point) => contains(siteAt(earth, view, point))),
    );
  });
  const hulls = new Array<ConvexShape | undefined>(zones.length);
  const hullOfZone = (i: number): ConvexShape =>
    dimension === 2 && !isCircular(zones[i])
      ? hullInView(view, zones[i])
      : new Ball(Array.from(centers.subarray(i * dimension, (i + 1) * dimension)), radii[i]);
  return {
    ...model,
    targets,
    isExact: false,
    error: 4 * SITE_ERROR,
    hull: (region) => (hulls[region] ??= hullOfZone(region)),
    locate: ([lon, lat], out, at) => out.set(project(view, earth.site(lon, lat)), at),
  };
}
