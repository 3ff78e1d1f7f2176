/** GeoJSON (RFC 7946): a region for each feature, in order. */
import { within } from "../../error.ts";
import { describe, type Fields } from "../../input.ts";
import type { JsonRegion, Point, Space } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { SPACES } from "../../schema/vocabulary.ts";
import { charge, readOptions } from "../../solver/geometry.ts";
import { checksum, SETTINGS, splitProperties } from "../annotations.ts";
import { withoutControls } from "../wording.ts";
import type { Context, Task } from "./context.ts";
import { type Feature, featureTask } from "./features.ts";
import type { Geometry } from "./geometry.ts";
import { checkRegion } from "./native.ts";
import { readProperties } from "./properties.ts";
import { pastLimit } from "./settings.ts";
import { listAt, misread, nameOf, numberAt, objectAt, positionAt, wordAt } from "./values.ts";

/** Systems whose coordinates are longitudes and latitudes. EPSG numbers most of them from 4000 to 4999. */
const GEOGRAPHIC =
  /CRS:?(84|83|27)h?$|\b(4(?!087|088)[0-3]\d\d|4(490|612|617|618|619|674|686|755|759|937|979)|6318|6668|7844)$/i;

export function isGeographic(system: string): boolean {
  return GEOGRAPHIC.test(system);
}

/** On the earth and on a map a third coordinate is an altitude. In our own Cartesian files it counts. */
type Form = "earth" | "map" | "cartesian";

/** Reads the geometry of one feature. */
export class GeometryReader {
  /** The third coordinate of a point, which is a height above the sea. */
  altitude: Feature["altitude"];
  readonly #form: Form;
  readonly #context: Context;

  constructor(form: Form, context: Context) {
    this.#form = form;
    this.#context = context;
  }

  read(value: unknown, path: string, depth = 0): Geometry[] {
    if (value === null || value === undefined) return [];
    const { limits } = this.#context.settings;
    if (depth > limits.depth) throw pastLimit("depth", limits);
    charge(40);
    const { type, coordinates, geometries } = objectAt(value, path);
    const each = <T>(list: unknown, at: string, read: (item: unknown, at: string) => T): T[] =>
      listAt(list ?? [], at).map((item, i) => read(item, `${at}[${i}]`));
    const positions = (list: unknown, at: string): Point[] =>
      each(list, at, (item, itemAt) => this.#position(item, itemAt));
    const point = (item: unknown, at: string): Geometry => {
      const position = listAt(item ?? [], at);
      if (position.every((value) => value === null)) return { kind: "point", lines: [] };
      if (this.#form !== "cartesian" && typeof position[2] === "number" && position[2] !== 0) {
        this.altitude ??= { metres: position[2], above: "sea" };
      }
      return { kind: "point", lines: [[this.#position(item, at)]] };
    };
    const line = (item: unknown, at: string): Geometry => ({ kind: "line", lines: [positions(item, at)] });
    const polygon = (item: unknown, at: string): Geometry => ({
      kind: "polygon",
      lines: each(item, at, positions),
    });
    const at = `${path}.coordinates`;
    return wordAt<() => Geometry[]>(type, `${path}.type`, {
      Point: () => [point(coordinates, at)],
      LineString: () => [line(coordinates, at)],
      Polygon: () => [polygon(coordinates, at)],
      MultiPoint: () => each(coordinates, at, point),
      MultiLineString: () => each(coordinates, at, line),
      MultiPolygon: () => each(coordinates, at, polygon),
      GeometryCollection: () =>
        each(geometries, `${path}.geometries`, (item, itemAt) => this.read(item, itemAt, depth + 1)).flat(),
    })();
  }

  #position(value: unknown, path: string): Point {
    charge(10);
    const position = listAt(value, path);
    if (position.length < 2) throw misread(path, "two coordinates", position[0]);
    if (this.#form === "cartesian") return position.map((coordinate) => numberAt(coordinate, path));
    this.#context.noteAltitude(position[2]);
    const [x, y] = position;
    return this.#form === "earth" ? positionAt(x, y, path) : [numberAt(x, path), numberAt(y, path)];
  }
}

/** A `crs` from before RFC 7946 that names another system means coordinates on a map. */
function spaceOf({ crs, space }: Fields, context: Context): Space {
  const given = context.settings.overrides.space ?? SPACES.find((name) => name === space);
  const { name, code } = isObject(crs) && isObject(crs.properties) ? crs.properties : ({} as Fields);
  const system = nameOf(name ?? code);
  if (given || !system || isGeographic(system)) return given ?? "wgs84";
  context.warn(
    `Coordinates in ${describe(system)} are read as a plane, so lengths are in the map's units; for degrees give the space option "wgs84".`,
  );
  return "euclidean";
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
    return { ...checkRegion(region) };
  } catch (error) {
    throw within(`${path}.properties.region`, error);
  }
}

function idOf(id: unknown): Feature["id"] {
  if (typeof id === "string") return withoutControls(id);
  return Number.isFinite(id) ? (id as number) : undefined;
}

function featuresOf(json: unknown): [feature: unknown, path: string][] {
  if (Array.isArray(json)) return json.map((feature, i) => [feature, `[${i}]`]);
  const { type, features } = objectAt(json, "");
  if (features === undefined && type !== "FeatureCollection") return [[json, "feature"]];
  return listAt(features, "features").map((feature, i) => [feature, `features[${i}]`]);
}

/** The fields of the problem that stand beside the features. In another program's file they must be plainly ours. */
function settingsOf(root: Fields, isOurs: boolean): Fields {
  const isPlain = (name: string): boolean =>
    ({
      closed: root.closed === true,
      order: root.order === "free",
      clearance: typeof root.clearance === "number",
    })[name] === true;
  const names = SETTINGS.filter((name) => root[name] !== undefined && (isOurs || isPlain(name)));
  const settings = Object.fromEntries(names.map((name) => [name, root[name]]));
  readOptions(settings);
  return settings;
}

export function readGeoJson(json: unknown, context: Context): Task {
  const root = isObject(json) ? json : {};
  const space = spaceOf(root, context);
  const isOurs = SPACES.some((name) => name === root.space);
  const form = space !== "euclidean" ? "earth" : root.space === space ? "cartesian" : "map";
  const features = featuresOf(json).flatMap(([value, path]): Feature | Feature[] => {
    const feature = objectAt(value, path);
    const bare = !("geometry" in feature) && feature.type !== "Feature";
    const geometry = bare ? feature : feature.geometry;
    const all = isObject(feature.properties) ? feature.properties : {};
    const { ours, theirs } = splitProperties(all);
    if ((ours.role === "path" || ours.role === "stop") && isOurs) {
      context.warn("Left out the path and the stops of the tour that the file holds.");
      return [];
    }
    const said = readProperties(Object.entries({ ...all, ...ours }), `${path}.properties`, context);
    const reader = new GeometryReader(form, context);
    const region = exactRegion(ours, geometry, path, context);
    const geometries = region ? [] : reader.read(geometry, bare ? path : `${path}.geometry`);
    const id = idOf(feature.id);
    const altitude = said.altitude ?? reader.altitude;
    return { ...said, path, id, region, geometries, altitude, properties: isOurs ? theirs : all };
  });
  const task = featureTask(features, { space, straightEdges: true }, context);
  return { ...task, problem: { ...task.problem, ...settingsOf(root, isOurs) }, title: nameOf(root.name) };
}
