/** Reads a region on the earth into its outlines, and a test for its inside. */
import { errorAt } from "../../../error.ts";
import { type Fields, readEach, readObject, readPoint, readRadius } from "../../../input.ts";
import type { Point } from "../../../schema/types.ts";
import type { Cell } from "../../methods/cells/earth/cell.ts";
import { readSectorSize } from "../../regions/sector.ts";
import { readRegionType } from "../../regions/table.ts";
import { readParts } from "../../regions/union.ts";
import { Arc, clockwise, Edge, edgesThrough } from "./curves.ts";
import { checkGeodesicRings, isInsideRings } from "./polygon.ts";
import { chord, type Earth, MEASURE_WORK, SITE_ERROR, type Site } from "./surface.ts";

const MAX_RADIUS = 500e3;
const MAX_EXTENT = 2000e3;

/** A checked region on the earth. */
export interface Zone {
  /** Its boundary, or all of it if it has no inside. A union has the outlines of all its parts. */
  readonly arcs: readonly Arc[];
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
  /** Cells that cover the outlines, once they have been asked for. */
  cover: Cell[] | undefined;
}

/** Whether it is a point, a disc or a whole circle. */
export function isCircular(zone: Zone): boolean {
  return zone.round && zone.arcs[0].periodic;
}

export function readEarthPoint(value: unknown, path: string): Point {
  if (Array.isArray(value) && value.length !== 2) {
    throw errorAt("dimension_mismatch", path, `give [longitude, latitude]; got ${value.length} coordinates`);
  }
  const point = readPoint(value, path, { dimension: 2 });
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

function readSites(value: unknown, path: string, least: number, earth: Earth): Site[] {
  return readEach(value, path, least, (point) => readSite(point, "", earth));
}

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
    arcs: [new Arc(earth, middle, radius)],
    lines: [],
    contains: solid && radius > 0 ? contains : undefined,
    cost: 8,
    middle,
    extent: radius,
    round: true,
    cover: undefined,
  };
}

/** A disc that holds the discs of the given radii about the sites. */
function enclose(earth: Earth, sites: readonly Site[], radii?: readonly number[]): [Site, number] {
  const halfway = (axis: "x" | "y" | "z"): number =>
    sites.reduce((least, site) => Math.min(least, site[axis]), Infinity) / 2 +
    sites.reduce((most, site) => Math.max(most, site[axis]), -Infinity) / 2;
  const middle = earth.siteOver({ x: halfway("x"), y: halfway("y"), z: halfway("z") });
  const extent = sites.reduce(
    (most, site, i) => Math.max(most, earth.longestOver(chord(middle, site)) + (radii?.[i] ?? 0)),
    0,
  );
  if (extent > MAX_EXTENT) {
    const reach = `this region reaches ${Math.ceil(extent / 1000)} km from its middle`;
    throw errorAt("out_of_range", "", `${reach}; on the earth keep it within ${MAX_EXTENT / 1000} km`);
  }
  return [middle, extent];
}

/** A polyline, or with `closed` a polygon. */
function edgeZone(earth: Earth, paths: Site[][], closed: boolean): Zone {
  const [middle, extent] = enclose(earth, paths.flat());
  if (closed) checkGeodesicRings(earth, paths, middle);
  const lines = paths.map((path) => edgesThrough(earth, path, closed)).filter((line) => line.length > 0);
  if (lines.length === 0) return roundZone(earth, paths[0][0]);
  const contains = (site: Site): boolean =>
    chord(middle, site) <= extent && isInsideRings(earth, lines, site);
  const cost = lines.reduce((sum, line) => sum + line.length, 30);
  return {
    arcs: [],
    lines,
    contains: closed ? contains : undefined,
    cost,
    middle,
    extent,
    round: false,
    cover: undefined,
  };
}

function readSector(fields: Fields, earth: Earth): Zone {
  const middle = readSite(fields.center, "center", earth);
  const { innerRadius, radius, from, sweep } = readSectorSize(fields);
  const solid = innerRadius < checkRadius(radius);
  if (radius === 0 || (sweep === 360 && (innerRadius === 0 || !solid))) {
    return roundZone(earth, middle, radius, solid);
  }
  const outer = new Arc(earth, middle, radius, from, sweep);
  const hollow = new Arc(earth, middle, innerRadius, from, sweep);
  const sides = (solid && sweep < 360 ? [0, 1] : []).map(
    (t) => new Edge(earth, hollow.at(t).site, outer.at(t).site),
  );
  [outer.before, outer.after] = [hollow.before, hollow.after] = sides;
  sides.forEach((side, t) => {
    side.before = innerRadius > 0 ? hollow : sides[1 - t];
    side.after = outer;
  });
  const contains = (site: Site): boolean => {
    const { s12, azi1 } = earth.course(middle, site);
    return s12 >= innerRadius && s12 <= radius && clockwise(from, azi1) <= sweep;
  };
  return {
    arcs: solid && innerRadius > 0 ? [outer, hollow] : [outer],
    lines: sides.map((side) => [side]),
    contains: solid && sweep > 0 ? contains : undefined,
    cost: MEASURE_WORK,
    middle,
    extent: radius,
    round: !solid,
    cover: undefined,
  };
}

function readUnion(fields: Fields, earth: Earth): Zone {
  const parts = readParts(fields, (part) => readZone(part, earth));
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
    cover: undefined,
  };
}

/** Throws with paths that begin within the region. */
export function readZone(region: unknown, earth: Earth): Zone {
  const fields = readObject(region, "");
  readRegionType(fields);
  switch (fields.type) {
    case "point":
      return roundZone(earth, readSite(fields.at, "at", earth));
    case "ball":
    case "sphere": {
      const center = readSite(fields.center, "center", earth);
      return roundZone(
        earth,
        center,
        checkRadius(readRadius(fields.radius, "radius")),
        fields.type === "ball",
      );
    }
    case "segment":
      return edgeZone(
        earth,
        [[readSite(fields.from, "from", earth), readSite(fields.to, "to", earth)]],
        false,
      );
    case "polyline":
      return edgeZone(earth, [readSites(fields.vertices, "vertices", 2, earth)], false);
    case "polygon": {
      const { vertices, holes = [] } = fields;
      const outline = readSites(vertices, "vertices", 3, earth);
      const rings = [outline, ...readEach(holes, "holes", 0, (hole) => readSites(hole, "", 3, earth))];
      return edgeZone(earth, rings, true);
    }
    case "sector":
      return readSector(fields, earth);
    case "union":
      return readUnion(fields, earth);
    default: {
      const shapes = "point, ball, sphere, segment, polyline, polygon, sector or union";
      throw errorAt("not_supported", "type", `there is no ${fields.type} on the earth; use a ${shapes}`);
    }
  }
}
