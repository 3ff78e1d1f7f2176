/** GeoJSON (RFC 7946): a region for each feature, in order. */
import { within } from "../../error.ts";
import { describe, type Fields } from "../../input.ts";
import type { JsonProblem, JsonRegion, PartRegion, Point, Space } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { SPACES } from "../../schema/vocabulary.ts";
import { checksum } from "../checksum.ts";
import { type Context, named, setEnd, type Task } from "./context.ts";
import { lineRegion, polygonRegion, radiusAmong, regionOf, warnOfIdleRadius } from "./geometry.ts";
import { checkRegion } from "./native.ts";
import { listAt, misread, nameOf, numberAt, objectAt, positionAt, wordAt } from "./values.ts";

/** Reads the geometry of one feature. */
interface Shaping {
  /** On the earth and on a map a third coordinate is an altitude. In our own Cartesian files it counts. */
  readonly form: "earth" | "map" | "cartesian";
  readonly radius: number | undefined;
  readonly context: Context;
}

/** A `crs` from before RFC 7946 that names another system means coordinates on a map. */
function spaceOf({ crs, space }: Fields, context: Context): Space {
  const given = context.settings.overrides.space ?? SPACES.find((name) => name === space);
  const system = isObject(crs) && isObject(crs.properties) ? nameOf(crs.properties.name) : undefined;
  if (given || !system || /CRS:?(84|83)|\b(4326|4258|4269|4283|4979|7844)$/i.test(system))
    return given ?? "wgs84";
  context.warn(
    `Coordinates in ${describe(system)} are read as a plane, so lengths are in the map's units; for degrees give the space option "wgs84".`,
  );
  return "euclidean";
}

function readPosition(value: unknown, path: string, { form, context }: Shaping): Point {
  const position = listAt(value, path);
  if (position.length < 2) throw misread(path, "two coordinates", position[0]);
  if (form === "cartesian") return position.map((coordinate) => numberAt(coordinate, path));
  context.noteAltitude(position[2]);
  const [x, y] = position;
  return form === "earth" ? positionAt(x, y, path) : [numberAt(x, path), numberAt(y, path)];
}

function readParts(value: unknown, path: string, shaping: Shaping): PartRegion[] {
  const { type, coordinates, geometries } = objectAt(value, path);
  const each = <T>(list: unknown, at: string, read: (item: unknown, at: string) => T): T[] =>
    listAt(list, at).map((item, i) => read(item, `${at}[${i}]`));
  const positions = (list: unknown, at: string): Point[] =>
    each(list, at, (item, itemAt) => readPosition(item, itemAt, shaping));
  const point = (item: unknown, at: string): PartRegion =>
    shaping.context.spot(readPosition(item, at, shaping), shaping.radius);
  const line = (item: unknown, at: string): PartRegion => lineRegion(positions(item, at), at);
  const polygon = (item: unknown, at: string): PartRegion => polygonRegion(each(item, at, positions), at);
  const at = `${path}.coordinates`;
  if (Array.isArray(coordinates) && coordinates.length === 0) return [];
  return wordAt<() => PartRegion[]>(type, `${path}.type`, {
    Point: () => [point(coordinates, at)],
    LineString: () => [line(coordinates, at)],
    Polygon: () => [polygon(coordinates, at)],
    MultiPoint: () => each(coordinates, at, point),
    MultiLineString: () => each(coordinates, at, line),
    MultiPolygon: () => each(coordinates, at, polygon),
    GeometryCollection: () =>
      each(geometries, `${path}.geometries`, (item, itemAt) => readParts(item, itemAt, shaping)).flat(),
  })();
}

/** The exact region beside an outline that we wrote, unless the outline has been edited since. */
function exactRegion(
  { region, checksum: written }: Fields,
  geometry: unknown,
  path: string,
  context: Context,
): JsonRegion | undefined {
  if (!isObject(region) || written === undefined) return undefined;
  if (written !== checksum(geometry)) {
    context.warn(
      `The geometry of ${path} has changed since it was written, so its "region" property is not used.`,
    );
    return undefined;
  }
  try {
    return checkRegion(region);
  } catch (error) {
    throw within(`${path}.properties.region`, error);
  }
}

function featuresOf(json: unknown): [feature: unknown, path: string][] {
  if (Array.isArray(json)) return json.map((feature, i) => [feature, `[${i}]`]);
  const { type, features } = objectAt(json, "");
  if (features === undefined && type !== "FeatureCollection") return [[json, "feature"]];
  return listAt(features, "features").map((feature, i) => [feature, `features[${i}]`]);
}

function nameAmong(properties: Fields): string | undefined {
  const keys = Object.keys(properties);
  const key = keys.find((name) => /^name$/i.test(name)) ?? keys.find((name) => /^(title|label)$/i.test(name));
  return key && nameOf(properties[key]);
}

export function readGeoJson(json: unknown, context: Context): Task {
  const root = isObject(json) ? json : {};
  const space = spaceOf(root, context);
  const problem: JsonProblem = {
    ...(space !== "euclidean" && { space }),
    ...(root.closed === true && { closed: true }),
    regions: [],
  };
  const form = space !== "euclidean" ? "earth" : root.space === space ? "cartesian" : "map";
  const task: Task = { problem, title: nameOf(root.name) };
  for (const [value, path] of featuresOf(json)) {
    const feature = objectAt(value, path);
    const bare = !("geometry" in feature) && feature.type !== "Feature";
    const geometry = bare ? feature : feature.geometry;
    const properties = isObject(feature.properties) ? feature.properties : {};
    const { role } = properties;
    if ((role === "path" || role === "stop") && "space" in root) {
      context.warn("Left out the path and the stops of the tour that the file holds.");
      continue;
    }
    const name = nameAmong(properties);
    const radius = radiusAmong(Object.entries(properties), `${path}.properties`);
    const isEnd = role === "start" || role === "end";
    const shaping: Shaping = { form, radius: isEnd ? (radius ?? 0) : radius, context };
    let region = exactRegion(properties, geometry, path, context);
    if (!region) {
      const parts = geometry ? readParts(geometry, bare ? path : `${path}.geometry`, shaping) : [];
      if (parts.length === 0) {
        context.warn(`Left out ${path}${name ? `, ${describe(name)},` : ","} which has no geometry.`);
        continue;
      }
      warnOfIdleRadius(radius, parts, path, context);
      region = regionOf(parts);
    }
    if (isEnd && region.type === "point") setEnd(task, role, region.at, name, path);
    else problem.regions.push(named(region, name));
  }
  return task;
}
