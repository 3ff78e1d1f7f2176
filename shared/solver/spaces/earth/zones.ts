/** Reads a region as the plane does, and lays its boundary on the earth. */
import { errorAt } from "../../../error.ts";
import { readObject, readPoint } from "../../../input.ts";
import type { Point } from "../../../schema/types.ts";
import { chargeInput } from "../../budget/meter.ts";
import { distanceAt, type Vector } from "../../math/vector.ts";
import { type Contour, edgeCount, TURN } from "../../regions/boundary.ts";
import { checkedBoundary } from "../../regions/boundary-check.ts";
import { EARTH_ENTRIES } from "../../regions/earth-table.ts";
import { readShapeIn, typeIn } from "../../regions/region-type.ts";
import type { Shape, ShapeReading } from "../../regions/shape.ts";
import { readParts } from "../../regions/union.ts";
import { CircleArc, MAX_RADIUS } from "./curves.ts";
import { GeodesicLine } from "./line.ts";
import { GeodesicRings } from "./polygon.ts";
import {
  chord,
  DEGREE,
  type Earth,
  MEASURE_WORK,
  PLACE_WORK,
  SITE_ERROR,
  type Site,
  xyzAt,
} from "./surface.ts";

const EARTH_TYPES = new Map(Object.entries(EARTH_ENTRIES));
/** These are known, so they get a better error than a misspelt type does. */
const FLAT_TYPES: readonly unknown[] = ["box", "hull", "ellipsoid", "intersection", "oracle"];

/** A polygon has an inside, and can be seen whole from the earth's centre, only within a hemisphere. */
const MAX_POLYGON_EXTENT = 9000e3;
/** Between places that are more nearly opposite, the shortest way swings round the earth at the slightest move. */
const MAX_EDGE_CHORD = 12_650e3;

/** A checked region on the earth. */
export interface Zone {
  /** Its boundary, or all of it if it has no inside. A union has the outlines of all its parts. */
  readonly arcs: readonly CircleArc[];
  readonly lines: readonly GeodesicLine[];
  /** Absent if it has no inside. Within `SITE_ERROR` of an outline, either answer may come. */
  readonly contains: ((site: Site) => boolean) | undefined;
  /** The work of `contains`. */
  readonly cost: number;
  /** All of it lies within `extent` metres of `middle`. */
  readonly middle: Site;
  readonly extent: number;
  /** Whether its only outline is an arc of that radius about it. */
  readonly round: boolean;
}

/** Whether it is a point, a disc or a whole circle. */
export function isCircular(zone: Zone): boolean {
  return zone.round && zone.arcs[0].periodic;
}

const PAIRS = { dimension: 2 };

export function readEarthPoint(value: unknown, path: string): Point {
  if (Array.isArray(value) && value.length !== 2) {
    throw errorAt("dimension_mismatch", path, `give [longitude, latitude]; got ${value.length} coordinates`);
  }
  const point = readPoint(value, path, PAIRS);
  const order = "on the earth a point is [longitude, latitude], in that order and in degrees";
  if (Math.abs(point[1]) > 90) {
    throw errorAt("out_of_range", `${path}[1]`, `latitude ${point[1]} is beyond ±90; ${order}`);
  }
  if (Math.abs(point[0]) > 360) {
    throw errorAt("out_of_range", `${path}[0]`, `longitude ${point[0]} is beyond ±360; ${order}`);
  }
  return point;
}

export function readSite(value: unknown, path: string, earth: Earth): Site {
  const point = readEarthPoint(value, path);
  return earth.site(point[0], point[1]);
}

const READING: ShapeReading = {
  dimension: 2,
  isVerbatim: true,
  checkPoint: readEarthPoint,
  largest: [360, 90],
};

function checkRadius(radius: number): number {
  if (radius > MAX_RADIUS) {
    throw errorAt("out_of_range", "radius", `give at most ${MAX_RADIUS} metres on the earth; got ${radius}`);
  }
  return radius;
}

export function roundZone(earth: Earth, middle: Site, radius = 0, solid = false): Zone {
  const contains = (site: Site): boolean =>
    chord(middle, site) <= radius + 1e-6 &&
    (earth.longestOver(chord(middle, site)) < radius ||
      earth.course(middle, site).s12 <= radius + SITE_ERROR);
  return {
    arcs: [new CircleArc(earth, middle, radius)],
    lines: [],
    contains: solid && radius > 0 ? contains : undefined,
    cost: 8,
    middle,
    extent: radius,
    round: true,
  };
}

/** The site over the middle of the box round some points in space. */
function siteAmid(earth: Earth, lists: readonly ArrayLike<number>[]): Site {
  const [x, y, z] = [0, 1, 2].map((axis) => {
    let least = Infinity;
    let most = -Infinity;
    for (const points of lists) {
      for (let at = axis; at < points.length; at += 3) {
        if (points[at] < least) least = points[at];
        if (points[at] > most) most = points[at];
      }
    }
    return (least + most) / 2;
  });
  return earth.siteOver({ x, y, z });
}

export function middleOf(earth: Earth, zones: readonly Pick<Zone, "middle">[]): Site {
  return siteAmid(earth, [zones.flatMap(({ middle: { x, y, z } }) => [x, y, z])]);
}

/** From contours whose vertices are places, and whose edges are geodesics. */
function edgeZone(earth: Earth, contours: readonly Contour[]): Zone {
  const closed = contours[0].role !== "line";
  const lines = contours.map(({ vertices }) => {
    chargeInput(8 * vertices.length);
    return new GeodesicLine(earth, vertices, closed);
  });
  const middle = siteAmid(
    earth,
    lines.map(({ points }) => points),
  );
  let reach = 0;
  for (const { points } of lines)
    for (let at = 0; at < points.length; at += 3) reach = Math.max(reach, chord(middle, xyzAt(points, at)));
  const extent = earth.longestOver(reach);
  if (extent > MAX_POLYGON_EXTENT && closed) {
    const reaches = `this polygon reaches ${Math.ceil(extent / 1000)} km from its middle`;
    const cure = `keep it within ${MAX_POLYGON_EXTENT / 1000} km, or give a union`;
    throw errorAt("out_of_range", "", `${reaches}; ${cure}`);
  }
  if (
    extent > MAX_POLYGON_EXTENT &&
    lines[0].edges().some(({ from, to }) => chord(from, to) > MAX_EDGE_CHORD)
  ) {
    const message = "an edge joins nearly opposite places; give a polyline with a vertex between them";
    throw errorAt("out_of_range", "", message);
  }
  const rings = closed ? new GeodesicRings(earth, lines, middle) : undefined;
  const { points } = lines[0];
  const isEdge = (_: number, at: number): boolean =>
    at % 3 === 0 && at > 0 && distanceAt(points, at - 3, points, at, 3) > 0;
  if (!points.some(isEdge)) return roundZone(earth, lines[0].site(0));
  const contains = rings && ((site: Site): boolean => chord(middle, site) <= extent && rings.contains(site));
  return { arcs: [], lines, contains, cost: rings?.cost ?? 0, middle, extent, round: false };
}

/** Adds the curves of a contour about a centre. The earth's arcs all run clockwise. */
function addCurves(
  earth: Earth,
  middle: Site,
  contour: Contour,
  arcs: CircleArc[],
  lines: GeodesicLine[],
): void {
  const { vertices } = contour;
  const place = (at: number): Point => {
    const [east, north] = [vertices[at], vertices[at + 1]];
    const { site } = new CircleArc(
      earth,
      middle,
      Math.hypot(east, north),
      Math.atan2(east, north) / DEGREE,
    ).at(0);
    return [site.lon, site.lat];
  };
  for (let i = 0; i < edgeCount(contour); i++) {
    const arc = contour.arcs?.[i];
    chargeInput(PLACE_WORK);
    if (arc) {
      const from = 90 - (arc.from + Math.max(0, arc.sweep)) / DEGREE;
      arcs.push(new CircleArc(earth, middle, arc.ax, from, 360 * Math.abs(arc.sweep / TURN)));
    } else
      lines.push(new GeodesicLine(earth, [...place(2 * i), ...place((2 * i + 2) % vertices.length)], false));
  }
}

/** From contours about a centre. The shape itself tells its inside, by distance and azimuth from there. */
function centredZone(earth: Earth, shape: Shape, center: Vector, contours: readonly Contour[]): Zone {
  const middle = earth.site(center[0], center[1]);
  const extent = checkRadius(Math.max(...contours.map(({ vertices }) => reachOf(vertices))));
  const arcs: CircleArc[] = [];
  const lines: GeodesicLine[] = [];
  for (const contour of contours) addCurves(earth, middle, contour, arcs, lines);
  if (arcs.length === 0 && lines[0].edge(0).length === 0) return roundZone(earth, lines[0].site(0));
  const contains = (site: Site): boolean => {
    const { s12, azi1 } = earth.course(middle, site);
    const x = center[0] + s12 * Math.sin(azi1 * DEGREE);
    const y = center[1] + s12 * Math.cos(azi1 * DEGREE);
    const nearest = Float64Array.of(x, y);
    shape.closest(nearest, nearest);
    return nearest[0] === x && nearest[1] === y;
  };
  const isSolid = contours[0].role !== "line";
  return {
    arcs,
    lines,
    contains: isSolid ? contains : undefined,
    cost: MEASURE_WORK,
    middle,
    extent,
    round: !isSolid && lines.length === 0,
  };
}

/** Arcs keep to the centre, so no point of a contour is further from it than a vertex is. */
function reachOf(offsets: Vector): number {
  let reach = 0;
  for (let at = 0; at < offsets.length; at += 2)
    reach = Math.max(reach, Math.hypot(offsets[at], offsets[at + 1]));
  return reach;
}

function zoneOf(earth: Earth, shape: Shape): Zone {
  const { shell } = shape;
  if (shell && (shell.innerRadius === 0 || shell.innerRadius === shell.radius)) {
    chargeInput(12, 4 * MEASURE_WORK);
    const middle = earth.site(shell.center[0], shell.center[1]);
    return roundZone(earth, middle, checkRadius(shell.radius), shell.innerRadius === 0);
  }
  const contours = shape.boundary();
  const { center } = contours[0];
  if (!center) return edgeZone(earth, contours);
  if (!checkedBoundary(shape))
    throw errorAt("internal", "", "its boundary failed its check; please report this problem");
  return centredZone(earth, shape, center, contours);
}

function unionOf(earth: Earth, parts: readonly Zone[]): Zone {
  if (parts.length === 1) return parts[0];
  const solids = parts.filter((part) => part.contains);
  const middle = middleOf(earth, parts);
  const reachTo = (part: Zone): number => earth.longestOver(chord(middle, part.middle)) + part.extent;
  const extent = parts.reduce((most, part) => Math.max(most, reachTo(part)), 0);
  return {
    arcs: parts.flatMap((part) => part.arcs),
    lines: parts.flatMap((part) => part.lines),
    contains: solids.length > 0 ? (site) => solids.some((part) => part.contains?.(site)) : undefined,
    cost: solids.reduce((sum, part) => sum + part.cost, 0),
    middle,
    extent,
    round: false,
  };
}

/** A region whose contours are in degrees, or in metres about a centre. Its other methods mean nothing here. */
export function readEarthShape(region: unknown): Shape {
  const { type } = readObject(region, "");
  if (FLAT_TYPES.includes(type)) {
    const cure = `use one of ${[...EARTH_TYPES.keys()].join(", ")}`;
    throw errorAt("not_supported", "type", `there is no ${type} on the earth; ${cure}`);
  }
  return readShapeIn(EARTH_TYPES, region, READING, readEarthShape);
}

/** Throws with paths that begin within the region. */
export function readZone(region: unknown, earth: Earth): Zone {
  const fields = readObject(region, "");
  if (fields.type !== "union") return zoneOf(earth, readEarthShape(fields));
  typeIn(EARTH_TYPES, fields);
  return unionOf(
    earth,
    readParts(fields, (part) => readZone(part, earth)),
  );
}
