/**
 * The observation zones of sailplane tasks, as SeeYou describes them. A zone is symmetric about an axis,
 * which points away from the course: the outer part reaches `halfAngle` to each side of it, and the part
 * within `innerRadius` reaches `innerHalfAngle`. So a keyhole is 45° outside and 180° inside.
 */
import type { JsonRegion, PartRegion, Point } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { type Surface, surfaceOf, wrapDegrees } from "../surface.ts";
import { type Context, invalid, named, type Task } from "./context.ts";
import { samePlace } from "./values.ts";

/** What the zone turns its back on. A number is a bearing. */
export type Facing = "bisector" | "next" | "previous" | "start" | number;

export interface Zone {
  readonly facing: Facing;
  /** For a line, half its length. */
  readonly radius: number;
  readonly line?: boolean;
  readonly halfAngle?: number;
  readonly innerRadius?: number;
  readonly innerHalfAngle?: number;
}

export interface Waypoint {
  readonly at: Point;
  readonly name: string | undefined;
}

export interface Turnpoint extends Waypoint {
  readonly zone: Zone | undefined;
  /** Other places that serve as well, with the same zone. */
  readonly alternatives?: readonly Waypoint[];
  /** Whether it counts only when its edge is crossed, as the start and the finish always do. */
  readonly crossed?: boolean;
}

/** The bearings from a turnpoint to the places that can orient its zone. */
type Bearings = Record<"next" | "previous" | "start", number | undefined>;

function axisOf(facing: Facing, bearings: Bearings): number {
  if (typeof facing === "number") return facing + 180;
  const { previous, next } = bearings;
  const toward = facing === "bisector" ? undefined : bearings[facing];
  if (toward !== undefined) return toward + 180;
  if (previous === undefined || next === undefined) return (previous ?? next ?? 0) + 180;
  const turn = wrapDegrees(next - previous);
  return previous + turn / 2 + 180;
}

function sector(
  center: Point,
  axis: number,
  halfAngle: number,
  radius: number,
  innerRadius: number,
): PartRegion {
  if (halfAngle >= 180) {
    return innerRadius > 0
      ? { type: "sector", center, radius, innerRadius, from: 0, to: 360 }
      : { type: "ball", center, radius };
  }
  const bearing = (degrees: number): number => ((degrees % 360) + 360) % 360;
  const span = { from: bearing(axis - halfAngle), to: bearing(axis + halfAngle) };
  return { type: "sector", center, radius, ...(innerRadius > 0 && { innerRadius }), ...span };
}

function partsOf(center: Point, zone: Zone, axis: number, surface: Surface): PartRegion[] {
  const { radius, halfAngle = 180, innerRadius = 0, innerHalfAngle = 0 } = zone;
  if (radius === 0 && innerRadius === 0) return [{ type: "point", at: center }];
  if (zone.line) {
    return [
      {
        type: "segment",
        from: surface.move(center, axis - 90, radius),
        to: surface.move(center, axis + 90, radius),
      },
    ];
  }
  const given = [
    { radius, halfAngle },
    { radius: innerRadius, halfAngle: innerHalfAngle },
  ];
  // Some programs write the smaller part first.
  const [outer, inner] = innerRadius > radius && innerHalfAngle > 0 ? given.reverse() : given;
  const hollow = inner.halfAngle < outer.halfAngle && inner.radius < outer.radius ? inner.radius : 0;
  const parts: PartRegion[] = [];
  if (outer.halfAngle > 0) parts.push(sector(center, axis, outer.halfAngle, outer.radius, hollow));
  else parts.push({ type: "segment", from: center, to: surface.move(center, axis, outer.radius) });
  if (inner.radius > 0 && inner.halfAngle > 0 && (outer.halfAngle < 180 || hollow > 0)) {
    parts.push(sector(center, axis, inner.halfAngle, inner.radius, 0));
  }
  return parts;
}

/** The boundary of a zone's part. */
function edgesOf(part: PartRegion, surface: Surface): PartRegion[] {
  if (part.type === "ball") return [{ type: "sphere", center: part.center, radius: part.radius }];
  if (part.type !== "sector") return [part];
  const { center, radius, innerRadius = 0, from, to } = part;
  const arcs = [radius, innerRadius]
    .filter(Boolean)
    .map((size) => ({ ...part, radius: size, innerRadius: size }));
  const sides = (to - from === 360 ? [] : [from, to]).map(
    (bearing): PartRegion => ({
      type: "segment",
      from: surface.move(center, bearing, innerRadius),
      to: surface.move(center, bearing, radius),
    }),
  );
  return [...arcs, ...sides];
}

export function isCylinder({ radius, halfAngle = 180, innerRadius = 0, innerHalfAngle = 0 }: Zone): boolean {
  const isPlain =
    innerRadius === 0 ||
    (innerRadius < radius ? innerHalfAngle >= 180 : innerRadius === radius || innerHalfAngle === 0);
  return halfAngle >= 180 && isPlain;
}

function reachOf({ zone }: Turnpoint): number {
  return Math.max(zone?.radius ?? 0, zone?.innerRadius ?? 0);
}

/** The zone that is swept clockwise between two bearings. If they are the same, it is a cylinder or a ring. */
export function sectorZone(radius: number, from: number, to: number, innerRadius: number): Zone {
  const span = (((to - from) % 360) + 360) % 360 || 360;
  return { facing: from + span / 2 - 180, radius, halfAngle: span / 2, innerRadius };
}

/** For each turnpoint, the nearest one before it that lies elsewhere. */
function distinctBefore(turnpoints: readonly Turnpoint[]): (Point | undefined)[] {
  let before: Point | undefined;
  return turnpoints.map(({ at }, i) => {
    if (i > 0 && !samePlace(turnpoints[i - 1].at, at)) before = turnpoints[i - 1].at;
    return before;
  });
}

export function warnOfFreeOrder(context: Context): void {
  if (context.settings.overrides.order !== "free") return;
  context.warn(
    "The order is free, so the length is not the task's: its zones and its speed section are those of the order listed.",
  );
}

export function checkHalfAngle(degrees: number, path: string): number {
  if (degrees < 0 || degrees > 360)
    throw invalid(path, `a zone's half-angle is 0 to 180 degrees; found ${degrees}`);
  return degrees;
}

/** The path runs from the edge of the first zone to the edge of the last. */
export function sailplaneTask(
  turnpoints: readonly Turnpoint[],
  context: Context,
  space: "wgs84" | "fai-sphere" = "wgs84",
): Task {
  const surface = surfaceOf(context.settings.overrides.space ?? space);
  const previous = distinctBefore(turnpoints);
  const next = distinctBefore(turnpoints.toReversed()).reverse();
  const regions = turnpoints.map((turnpoint, i): JsonRegion => {
    const { zone, alternatives = [], crossed = i === 0 || i === turnpoints.length - 1 } = turnpoint;
    const places = [turnpoint, ...alternatives];
    charge(500 * places.length);
    const parts = places.flatMap(({ at }) => {
      if (!zone) return context.spot(at);
      const toward = (other: Point | undefined): number | undefined =>
        other && !samePlace(at, other) ? surface.bearing(at, other) : undefined;
      const bearings = {
        previous: toward(previous[i]),
        next: toward(next[i]),
        start: toward(turnpoints[0].at),
      };
      const solids = partsOf(at, zone, axisOf(zone.facing, bearings), surface);
      // From a neighbour that lies clear of the zone, the path comes to the edge of its own accord.
      const isNear = (other: Turnpoint | undefined): boolean =>
        other !== undefined && surface.distance(at, other.at) < reachOf(turnpoint) + reachOf(other);
      const needsEdge =
        crossed && solids.length === 1 && (isNear(turnpoints[i - 1]) || isNear(turnpoints[i + 1]));
      return needsEdge ? edgesOf(solids[0], surface) : solids;
    });
    const name = places
      .map((place) => place.name)
      .filter(Boolean)
      .join(" or ");
    return named<JsonRegion>(parts.length === 1 ? parts[0] : { type: "union", parts }, name);
  });
  warnOfFreeOrder(context);
  const bare = turnpoints.filter(({ zone }) => !zone).length;
  if (bare > 0 && !context.settings.radius) {
    context.warn(
      `No zone is given for ${bare} of the ${turnpoints.length} points, so the path goes to their centres; the radius option gives them one.`,
    );
  }
  context.warn(
    "Sailplane tasks are scored between the centres of their points; this length is the shortest path through the zones.",
  );
  return { problem: { space, regions } };
}
