/** GeoJSON: the regions, obstacles and fence, then the path, then the stops. The `role` property tells them apart. */
import type { Geometry, LineString, Point as PointGeometry, Polygon } from "geojson";
import type { Fields } from "../../input.ts";
import type { Input, Point, Region } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { checksum, joinProperties, SETTINGS } from "../annotations.ts";
import { cutLine, cutPolygon, orient } from "../draw/date-line.ts";
import { type Figure, Outliner } from "../draw/outline.ts";
import { lineThrough, type Stop, stopsOf } from "../stops.ts";
import { wrapDegrees } from "../surface.ts";
import type { SolvedProblem, TourCollection, TourFeature, TourProperties } from "../types.ts";
import { withoutControls } from "../wording.ts";

type Simple = PointGeometry | LineString | Polygon;

/** Twelve digits survive any program that saves them again. Nine decimals of a degree are a tenth of a millimetre. */
function rounded(points: Point[], onEarth: boolean): Point[] {
  charge((onEarth ? 5 : 60) * points.length);
  const round = (value: number): number =>
    onEarth ? Math.round(value * 1e9) / 1e9 + 0 : Number(value.toPrecision(12));
  return points.map((point) => point.map(round));
}

function position(at: Point, onEarth: boolean): Point {
  return onEarth ? [wrapDegrees(at[0]), at[1]] : [at[0], at[1] ?? 0, ...at.slice(2)];
}

function simplesOf(figure: Figure, onEarth: boolean): Simple[] {
  if (figure.kind === "dot")
    return [{ type: "Point", coordinates: rounded([position(figure.at, onEarth)], onEarth)[0] }];
  if (figure.kind === "line") {
    const lines = onEarth ? cutLine(figure.points) : [figure.points];
    return lines.map((line) => ({
      type: "LineString",
      coordinates: rounded(line.length > 1 ? line : [line[0], line[0]], onEarth),
    }));
  }
  if (figure.rings[0].length < 3) return simplesOf({ kind: "line", points: figure.rings[0] }, onEarth);
  const polygons = onEarth ? cutPolygon(figure.rings) : [orient(figure.rings, false)];
  return polygons.map((rings) => ({
    type: "Polygon",
    coordinates: rings.map((ring) => rounded([...ring, ring[0]], onEarth)),
  }));
}

function geometryOf(figures: Figure[], onEarth: boolean): Geometry {
  const simples = figures.flatMap((figure) => simplesOf(figure, onEarth));
  if (simples.length === 1) return simples[0];
  // The parts of a union may overlap, which those of a MultiPolygon may not.
  if (figures.length > 1) return { type: "GeometryCollection", geometries: simples };
  return {
    type: `Multi${simples[0].type}`,
    coordinates: simples.map(({ coordinates }) => coordinates),
  } as Geometry;
}

/** GeoJSON has no curves, so the exact region goes beside its outline and is what reads back. */
function exactly({ name: _, id: __, ...region }: Region, geometry: Geometry): Fields {
  const parts = region.type === "union" ? region.parts : [region];
  return parts.some(({ type }) => type === "oracle") ? {} : { region, checksum: checksum(geometry) };
}

function clean<T>(value: T): T {
  if (typeof value !== "string") return value;
  charge(value.length);
  return withoutControls(value) as T;
}

function feature(
  geometry: Geometry,
  ours: Fields,
  theirs?: Fields | null,
  id?: string | number,
): TourFeature {
  const entries = Object.entries(joinProperties(ours, theirs));
  charge(100 + 30 * entries.length);
  const properties = Object.fromEntries(entries.map(([key, value]) => [clean(key), clean(value)]));
  return {
    type: "Feature",
    ...(id !== undefined && { id: clean(id) }),
    properties: properties as TourProperties,
    geometry,
  };
}

function regionFeature(
  region: Region,
  identity: Fields,
  theirs: Fields | null | undefined,
  outliner: Outliner,
): TourFeature {
  const { isEarth } = outliner.surface;
  const ours = { ...identity, name: region.name };
  const isSpot =
    region.type === "ball" && region.center.length > 1 && outliner.isCoarse && identity.role === "region";
  if (isSpot) {
    const center: Geometry = { type: "Point", coordinates: position(region.center, isEarth) };
    return feature(center, { ...ours, radius: region.radius }, theirs, region.id);
  }
  const geometry = geometryOf(outliner.figuresOf(region), isEarth);
  return feature(geometry, { ...ours, ...exactly(region, geometry) }, theirs, region.id);
}

function pathFeature({ tour, speedSection }: SolvedProblem, stops: Stop[], outliner: Outliner): TourFeature {
  const { isEarth } = outliner.surface;
  const line = lineThrough(stops);
  const points = isEarth ? outliner.trace(line) : line.map((at) => position(at, false));
  const { status, reason, detail, length, lowerBound, gap, method } = tour;
  const facts = {
    status,
    reason,
    length,
    lowerBound,
    gap,
    method,
    speedSection,
    detail,
  };
  return feature(geometryOf([{ kind: "line", points }], isEarth), { role: "path", ...facts });
}

function stopFeature(stop: Stop, { problem, properties }: SolvedProblem, onEarth: boolean): TourFeature {
  const { order, region, name, at, leg, total } = stop;
  const place: Geometry = { type: "Point", coordinates: position(at, onEarth) };
  if (typeof order === "number") {
    return feature(place, {
      role: "stop",
      order,
      id: problem.regions[region as number].id,
      name,
      leg,
      total,
    });
  }
  const exact = at.length === 1 && exactly({ type: "point", at }, place);
  return feature(
    place,
    { role: order, ...exact, name, leg, total },
    properties?.[order],
    properties?.[`${order}Id`],
  );
}

/** Properties go by position, so they are dropped if the list has been edited since it was read. */
function aligned(properties: (Fields | null)[] | undefined, regions: Region[]): (Fields | null)[] {
  return properties?.length === regions.length ? properties : [];
}

/**
 * A problem and its tour as a GeoJSON object: the regions, the obstacles, the fence, the path and the stops.
 * The features of a reading keep their `id` and their properties.
 */
export function toGeoJSON(given: Input<SolvedProblem>): TourCollection {
  const solved = given as SolvedProblem;
  const { problem, title, properties } = solved;
  const { regions, obstacles = [], fence } = problem;
  const stops = stopsOf(solved);
  const outliner = new Outliner(problem, stops[0]?.at.length ?? 2);
  const orders = new Map(stops.map(({ region, order }) => [region, order]));
  const [ofRegions, ofObstacles] = [
    aligned(properties?.regions, regions),
    aligned(properties?.obstacles, obstacles),
  ];
  const features = [
    ...regions.map((region, i) =>
      regionFeature(region, { role: "region", order: orders.get(i) }, ofRegions[i], outliner),
    ),
    ...obstacles.map((obstacle, i) =>
      regionFeature(obstacle, { role: "obstacle" }, ofObstacles[i], outliner),
    ),
    ...(fence ? [regionFeature(fence, { role: "fence" }, properties?.fence, outliner)] : []),
    ...(stops.length > 0 ? [pathFeature(solved, stops, outliner)] : []),
    ...stops
      .filter(({ order }) => order !== "end" || problem.end)
      .map((stop) => stopFeature(stop, solved, outliner.surface.isEarth)),
  ];
  const settings = SETTINGS.filter((name) => problem[name] !== undefined).map((name) => [
    name,
    problem[name],
  ]);
  return {
    type: "FeatureCollection",
    ...(title !== undefined && { name: clean(title) }),
    space: problem.space ?? "euclidean",
    ...Object.fromEntries(settings),
    features,
  };
}

/** A feature to a line. */
export function writeGeoJson(solved: SolvedProblem): string {
  const { features, ...head } = toGeoJSON(solved);
  const lines = features.map((one) => JSON.stringify(one));
  const text = `${JSON.stringify(head).slice(0, -1)},"features":[\n${lines.join(",\n")}\n]}\n`;
  charge(text.length);
  return withoutControls(text);
}
