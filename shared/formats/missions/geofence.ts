/** A plan's geofence as a problem's fence and obstacles. PX4 and ArduPilot keep within all inclusion zones at once. */
import type { Fields } from "../../input.ts";
import type { Area, BallRegion, JsonProblem, Point, PolygonRegion } from "../../schema/types.ts";
import { isObject } from "../../schema/untrusted.ts";
import { listAt, misread, objectAt, positionAt, radiusAt } from "../read/values.ts";
import { surfaceOf } from "../surface.ts";
import type { Mission } from "./types.ts";

export type Zones = Pick<JsonProblem, "fence" | "obstacles">;

type Zone = BallRegion | PolygonRegion;

const CIRCLE_CORNERS = 256;
const EARTH = surfaceOf("wgs84");

export function countIn(section: unknown, ...lists: string[]): number {
  if (!isObject(section)) return 0;
  return lists.reduce((sum, name) => sum + (Array.isArray(section[name]) ? section[name].length : 0), 0);
}

export function hasGeofence({ plan }: Mission): boolean {
  return countIn(plan?.geoFence, "circles", "polygons", "polygon") > 0;
}

/** A plan writes the latitude first. */
export function coordinateAt(value: unknown, path: string): Point {
  const [latitude, longitude] = listAt(value, path);
  return positionAt(longitude, latitude, path);
}

export function ringAt(value: unknown, path: string): Point[] {
  const ring = listAt(value, path).map((corner, i) => coordinateAt(corner, `${path}[${i}]`));
  if (ring.length < 3) throw misread(path, "three corners or more", value);
  return ring;
}

function readZone(fields: Fields, path: string): Zone {
  if (fields.circle === undefined)
    return { type: "polygon", vertices: ringAt(fields.polygon, `${path}.polygon`), name: path };
  const circle = objectAt(fields.circle, `${path}.circle`);
  const radius = radiusAt(circle.radius, `${path}.circle.radius`);
  if (!radius) throw misread(`${path}.circle.radius`, "a length above 0", circle.radius);
  return { type: "ball", center: coordinateAt(circle.center, `${path}.circle.center`), radius, name: path };
}

export function circleAround(center: Point, radius: number, corners: number = CIRCLE_CORNERS): Point[] {
  return Array.from({ length: corners }, (_, k) => EARTH.move(center, (360 * k) / corners, radius));
}

/** A problem has one fence. Each further one is an obstacle that covers the first, with that zone as its hole. */
function outsideOf(zone: Zone, fence: Zone): Area {
  const [hole, covered] = [zone, fence].map((area) =>
    area.type === "ball" ? circleAround(area.center, area.radius) : area.vertices,
  );
  const reach = [...hole, ...covered].reduce((most, at) => Math.max(most, EARTH.distance(hole[0], at)), 0);
  const vertices = circleAround(hole[0], 1.5 * reach, 4);
  return { type: "polygon", vertices, holes: [hole], name: `the outside of ${zone.name}` };
}

export function zonesOf({ plan }: Mission): Zones {
  const geofence = objectAt(plan?.geoFence ?? {}, "geoFence");
  const included: Zone[] = [];
  const obstacles: Area[] = [];
  for (const list of ["circles", "polygons"]) {
    for (const [i, value] of listAt(geofence[list] ?? [], `geoFence.${list}`).entries()) {
      const path = `geoFence.${list}[${i}]`;
      const fields = objectAt(value, path);
      if (typeof fields.inclusion !== "boolean")
        throw misread(`${path}.inclusion`, "true or false", fields.inclusion);
      (fields.inclusion ? included : obstacles).push(readZone(fields, path));
    }
  }
  // The first version of the format has one polygon, to stay within.
  if (countIn(geofence, "polygon") > 0) included.push(readZone(geofence, "geoFence"));
  const [fence, ...others] = included;
  for (const zone of others) obstacles.push(outsideOf(zone, fence));
  return { ...(fence && { fence }), ...(obstacles.length > 0 && { obstacles }) };
}

/** A problem's zones as a plan's geofence, and the number of them that a plan has no shape for. */
export function geofenceOf({ fence, obstacles = [] }: Zones): { geoFence: Fields; omitted: number } {
  const circles: Fields[] = [];
  const polygons: Fields[] = [];
  let omitted = 0;
  const add = (area: Area, inclusion: boolean): void => {
    if (area.type === "ball") {
      const circle = { center: area.center.toReversed(), radius: area.radius };
      circles.push({ circle, inclusion, version: 1 });
    } else if (area.type === "polygon" && (inclusion || !area.holes?.length)) {
      polygons.push({ inclusion, polygon: area.vertices.map((at) => at.toReversed()), version: 1 });
      for (const vertices of area.holes ?? []) add({ type: "polygon", vertices }, false);
    } else if (area.type === "union" && !inclusion) for (const part of area.parts) add(part, false);
    else omitted++;
  };
  if (fence) add(fence, true);
  for (const obstacle of obstacles) add(obstacle, false);
  return { geoFence: { circles, polygons, version: 2 }, omitted };
}
