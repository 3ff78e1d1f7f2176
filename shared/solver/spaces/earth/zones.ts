/** Reads a region as the plane does, and lays its boundary on the earth. */
import { errorAt } from "../../../error.ts";
import { readObject, readPoint } from "../../../input.ts";
import type { Point } from "../../../schema/types.ts";
import { chargeInput } from "../../budget/meter.ts";
import type { Vector } from "../../math/vector.ts";
import { type Contour, edgeCount, TURN } from "../../regions/boundary.ts";
import { checkedBoundary } from "../../regions/boundary-check.ts";
import { EARTH_ENTRIES } from "../../regions/earth-table.ts";
import { readShapeIn, typeIn } from "../../regions/region-type.ts";
import type { Shape, ShapeReading } from "../../regions/shape.ts";
import { readParts } from "../../regions/union.ts";
import { CircleArc, Edge, edgesThrough, MAX_RADIUS } from "./curves.ts";
import { checkGeodesicRings, GeodesicRings } from "./polygon.ts";
import { chord, DEGREE, type Earth, MEASURE_WORK, PLACE_WORK, SITE_ERROR, type Site } from "./surface.ts";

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
  readonly lines: readonly (readonly Edge[])[];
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

const READING: ShapeReading = { dimension: 2, isVerbatim: true, checkPoint: readEarthPoint };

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

/** A disc that holds the discs of the given radii about the sites. */
function enclose(earth: Earth, sites: readonly Site[], radii?: readonly number[]): [Site, number] {
  let [lowX, lowY, lowZ, highX, highY, highZ] = [
    Infinity,
    Infinity,
    Infinity,
    -Infinity,
    -Infinity,
    -Infinity,
  ];
  for (const { x, y, z } of sites) {
    lowX = Math.min(lowX, x);
    lowY = Math.min(lowY, y);
    lowZ = Math.min(lowZ, z);
    highX = Math.max(highX, x);
    highY = Math.max(highY, y);
    highZ = Math.max(highZ, z);
  }
  const middle = earth.siteOver({ x: (lowX + highX) / 2, y: (lowY + highY) / 2, z: (lowZ + highZ) / 2 });
  const extent = radii
    ? sites.reduce((most, site, i) => Math.max(most, earth.longestOver(chord(middle, site)) + radii[i]), 0)
    : earth.longestOver(sites.reduce((most, site) => Math.max(most, chord(middle, site)), 0));
  return [middle, extent];
}

/** From contours whose vertices are places, and whose edges are geodesics. */
function edgeZone(earth: Earth, contours: readonly Contour[]): Zone {
  const closed = contours[0].role !== "line";
  const paths = contours.map(({ vertices }) => {
    chargeInput(10 * vertices.length);
    const sites: Site[] = [];
    for (let at = 0; at < vertices.length; at += 2) sites.push(earth.site(vertices[at], vertices[at + 1]));
    return sites;
  });
  const [middle, extent] = enclose(earth, paths.length > 1 ? paths.flat() : paths[0]);
  if (closed && extent > MAX_POLYGON_EXTENT) {
    const reach = `this polygon reaches ${Math.ceil(extent / 1000)} km from its middle`;
    throw errorAt(
      "out_of_range",
      "",
      `${reach}; keep it within ${MAX_POLYGON_EXTENT / 1000} km, or give a union`,
    );
  }
  if (closed) checkGeodesicRings(earth, paths, middle);
  const lines = paths.map((path) => edgesThrough(earth, path, closed)).filter((line) => line.length > 0);
  if (extent > MAX_POLYGON_EXTENT && lines[0].some(({ from, to }) => chord(from, to) > MAX_EDGE_CHORD)) {
    throw errorAt(
      "out_of_range",
      "",
      "an edge joins nearly opposite places; give a polyline with a vertex between them",
    );
  }
  if (lines.length === 0) return roundZone(earth, paths[0][0]);
  const rings = closed ? new GeodesicRings(earth, lines) : undefined;
  const contains = rings && ((site: Site): boolean => chord(middle, site) <= extent && rings.contains(site));
  return {
    arcs: [],
    lines,
    contains,
    cost: rings?.cost ?? 0,
    middle,
    extent,
    round: false,
  };
}

/** Adds the curves of a contour about a centre. The earth's arcs all run clockwise. */
function addCurves(earth: Earth, middle: Site, contour: Contour, arcs: CircleArc[], edges: Edge[]): void {
  const { vertices } = contour;
  const place = (at: number): Site => {
    const [east, north] = [vertices[at], vertices[at + 1]];
    return new CircleArc(earth, middle, Math.hypot(east, north), Math.atan2(east, north) / DEGREE).at(0).site;
  };
  for (let i = 0; i < edgeCount(contour); i++) {
    const arc = contour.arcs?.[i];
    chargeInput(PLACE_WORK);
    if (arc) {
      const from = 90 - (arc.from + Math.max(0, arc.sweep)) / DEGREE;
      arcs.push(new CircleArc(earth, middle, arc.ax, from, 360 * Math.abs(arc.sweep / TURN)));
    } else edges.push(new Edge(earth, place(2 * i), place((2 * i + 2) % vertices.length)));
  }
}

/** From contours about a centre. The shape itself tells its inside, by distance and azimuth from there. */
function centredZone(earth: Earth, shape: Shape, center: Vector, contours: readonly Contour[]): Zone {
  const middle = earth.site(center[0], center[1]);
  const extent = checkRadius(Math.max(...contours.map(({ vertices }) => reachOf(vertices))));
  const arcs: CircleArc[] = [];
  const edges: Edge[] = [];
  for (const contour of contours) addCurves(earth, middle, contour, arcs, edges);
  if (arcs.length === 0 && edges[0].length === 0) return roundZone(earth, edges[0].from);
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
    lines: edges.map((edge) => [edge]),
    contains: isSolid ? contains : undefined,
    cost: MEASURE_WORK,
    middle,
    extent,
    round: !isSolid && edges.length === 0,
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
  const [middle, extent] = enclose(
    earth,
    parts.map((part) => part.middle),
    parts.map((part) => part.extent),
  );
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
