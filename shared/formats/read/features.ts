/** The features of a map or the rows of a table, as a problem. Each is one region, unless its role says otherwise. */
import { describe, type Fields } from "../../input.ts";
import type {
  Area,
  AreaPart,
  JsonProblem,
  JsonRegion,
  PartRegion,
  Point,
  Space,
} from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import type { Altitude } from "../missions/types.ts";
import type { FeatureProperties } from "../types.ts";
import { type Context, invalid, named, type Task } from "./context.ts";
import { followStraightEdges } from "./edges.ts";
import type { Geometry } from "./geometry.ts";
import { repairPolygon } from "./repair.ts";
import { isBlank, samePlace } from "./values.ts";

export interface Feature {
  /** Such as "line 7" or "features[2]". */
  readonly path: string;
  /** What to call it in a warning, if not by its path. */
  readonly label?: string;
  /** Any one of them will do. */
  readonly geometries: readonly Geometry[];
  /** The exact shape, which then stands in for the geometries. */
  readonly region?: JsonRegion;
  readonly name?: string;
  readonly id?: string | number;
  readonly role?: unknown;
  readonly radius?: number;
  readonly altitude?: Altitude;
  readonly properties?: Fields;
}

export interface Chart {
  readonly space: Space;
  /** Whether edges on the earth are straight in longitude and latitude, and not geodesics. */
  readonly straightEdges?: boolean;
  /** The metres in a unit of the plane's coordinates. */
  readonly unit?: number;
}

type Role = "region" | "start" | "end" | "obstacle" | "fence";

const ROLES: ReadonlyMap<string, Role> = new Map([
  ["region", "region"],
  ["stop", "region"],
  ["start", "start"],
  ["end", "end"],
  ["obstacle", "obstacle"],
  ["nofly", "obstacle"],
  ["noflyzone", "obstacle"],
  ["fence", "fence"],
  ["geofence", "fence"],
]);

/** The role that a word names, in any case and with or without its hyphen. */
export function roleNamed(word: unknown): Role | undefined {
  if (typeof word !== "string" || word.length > 40) return undefined;
  return ROLES.get(
    word
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s\p{P}]/gu, ""),
  );
}

function labelOf({ path, label = path, name }: Feature): string {
  return name ? `${label} (${describe(name)})` : label;
}

function roleOf({ role }: Feature, context: Context): Role {
  const known = isBlank(role) ? "region" : roleNamed(role);
  if (known) return known;
  context.warn(
    `The role ${describe(role)} is not known, so what has it is a place to visit; the roles are start, end, obstacle, no-fly and fence.`,
  );
  return "region";
}

function polygonOf([vertices, ...holes]: Point[][]): PartRegion {
  return { type: "polygon", vertices, ...(holes.length > 0 && { holes }) };
}

function soundPolygons(rings: Point[][], feature: Feature, chart: Chart, context: Context): PartRegion[] {
  const onEarth = chart.space !== "euclidean";
  const isFlat = rings.every((ring) => ring.every((point) => point.length === 2));
  const repair = isFlat && repairPolygon(rings, onEarth);
  if (!repair) return [polygonOf(rings)];
  const [x, y] = repair.at.map((value) => Number(onEarth ? value.toFixed(6) : value.toPrecision(9)));
  const near = onEarth ? `longitude ${x}, latitude ${y}` : `${x}, ${y}`;
  if (!repair.polygons) {
    const outline = feature.name ? `the outline of ${describe(feature.name)}` : "the outline";
    throw invalid(
      feature.path,
      `${outline} crosses itself past repair, first near ${near}; list its vertices in order`,
    );
  }
  context.warn(`Repaired the outline of ${labelOf(feature)}, whose rings cross or do not nest near ${near}.`);
  return repair.polygons.map(polygonOf);
}

/** Only a place to visit takes the `radius` option. A closed line round an obstacle or a fence is its outline. */
function partsOf(feature: Feature, role: Role, chart: Chart, context: Context): PartRegion[] {
  const isArea = role === "obstacle" || role === "fence";
  let lacking = false;
  const parts = feature.geometries.flatMap(({ kind, lines }): PartRegion | PartRegion[] => {
    const [points = []] = lines;
    if (points.length < { point: 1, line: 2, polygon: 3 }[kind]) {
      lacking = true;
      return [];
    }
    if (kind === "point") {
      const radius = feature.radius ?? (role === "region" ? context.defaultRadius(chart.unit) : 0);
      return context.spot(points[0], radius ?? 0);
    }
    if (kind === "polygon" || (isArea && points.length > 3 && samePlace(points[0], points.at(-1) as Point))) {
      const rings = lines.filter((ring) => ring.length >= 3);
      lacking ||= rings.length < lines.length;
      return soundPolygons(rings, feature, chart, context);
    }
    return points.length === 2
      ? { type: "segment", from: points[0], to: points[1] }
      : { type: "polyline", vertices: points };
  });
  if (parts.length === 0) context.warn(`Left out ${labelOf(feature)}, which has no point, line or polygon.`);
  else if (lacking) context.warn(`Left out a part of ${labelOf(feature)} that has too few positions.`);
  if (feature.radius && parts.length > 0 && !parts.some(({ type }) => type === "ball")) {
    context.warn(`The radius of ${labelOf(feature)} is not used: only points take one.`);
  }
  return parts;
}

function areaPartsOf(region: JsonRegion): AreaPart[] {
  return (region.type === "union" ? region.parts : [region]) as AreaPart[];
}

/** To leave out a zone with no inside would send the path through it, so that is refused. */
function asArea(region: JsonRegion, role: Role, { path }: Feature): Area {
  if (areaPartsOf(region).every(({ type }) => ["polygon", "ball", "box", "hull"].includes(type))) {
    return region as Area;
  }
  const cure = "give a polygon, a closed line, or a point with a radius";
  throw invalid(path, `${role === "fence" ? "a fence" : "an obstacle"} needs an inside; ${cure}`);
}

export function featureTask(features: readonly Feature[], chart: Chart, context: Context): Task {
  const { space, straightEdges, unit } = chart;
  if (straightEdges && space !== "euclidean") {
    followStraightEdges(
      features.map(({ geometries }) => geometries),
      context,
    );
  }
  const problem: JsonProblem = { ...(space !== "euclidean" && { space }), regions: [] };
  const task: Task = { problem, unit };
  const altitudes: (Altitude | null)[] = [];
  const properties: FeatureProperties = { regions: [], obstacles: [] };
  const fences: Area[] = [];
  for (const feature of features) {
    charge(150);
    const { name, id, path } = feature;
    const role = roleOf(feature, context);
    const parts = feature.region ? [feature.region as PartRegion] : partsOf(feature, role, chart, context);
    if (parts.length === 0) continue;
    const region = named<JsonRegion>(parts.length === 1 ? parts[0] : { type: "union", parts }, name);
    if (id !== undefined) region.id = id;
    const own = feature.properties ?? null;
    if (role === "obstacle") {
      problem.obstacles ??= [];
      problem.obstacles.push(asArea(region, role, feature));
      properties.obstacles.push(own);
    } else if (role === "fence") {
      fences.push(asArea(region, role, feature));
      properties.fence ??= own;
    } else if (role !== "region" && region.type === "point") {
      if (problem[role]) throw invalid(path, `a second place has the role "${role}"; keep one`);
      problem[role] = region.at;
      task[`${role}Name`] = name;
      properties[role] = own;
      properties[`${role}Id`] = id;
    } else {
      if (role !== "region") {
        context.warn(
          `Only a point with no radius can be the ${role}, so ${labelOf(feature)} is a place to visit.`,
        );
      }
      problem.regions.push(region);
      altitudes.push(feature.altitude ?? null);
      properties.regions.push(own);
    }
    context.noteAltitude(feature.altitude?.metres);
  }
  if (fences.length > 1) context.warn("The file has several fences; the path may be within any one of them.");
  if (fences.length > 0) {
    problem.fence = fences.length === 1 ? fences[0] : { type: "union", parts: fences.flatMap(areaPartsOf) };
  }
  if (altitudes.some(Boolean)) task.altitudes = altitudes;
  if (features.some((feature) => feature.properties)) task.properties = properties;
  return task;
}
