/** XCTrack tasks: the .xctsk file, and the shorter form in its QR codes with Naviter's zones. */
import { errorAt } from "../../error.ts";
import type { Fields } from "../../input.ts";
import { charge } from "../../solver/geometry.ts";
import { inflate } from "./archive.ts";
import { type Context, invalid, named, type Task } from "./context.ts";
import { parseJson } from "./json.ts";
import { type Race, raceTask } from "./race.ts";
import { decode } from "./text.ts";
import { readTimes } from "./times.ts";
import {
  isBlank,
  listAt,
  misread,
  nameOf,
  numberAt,
  objectAt,
  positionAt,
  radiusAt,
  wordAt,
} from "./values.ts";
import { checkHalfAngle, isCylinder, sailplaneTask, type Waypoint, type Zone } from "./zones.ts";

/** The prefix of a QR text, at the start of a line. */
export const QR_PREFIX = /^[ \t"']{0,80}XCTSK(Z?):/im;

const MAX_TASKS = 1000;

function turnpointsAt(value: unknown, path: string): Fields[] {
  const turnpoints = listAt(value, path).map((turnpoint, i) => objectAt(turnpoint, `${path}[${i}]`));
  if (turnpoints.length === 0) throw invalid(path, "the task has no turnpoints");
  charge(300 * turnpoints.length);
  return turnpoints;
}

function requireRadius(radius: number | undefined, path: string, context: Context): number {
  const metres = radius ?? context.defaultRadius();
  if (metres === undefined)
    throw invalid(path, "the turnpoint has no radius; add one, or give the radius option");
  return metres;
}

function optionalAt(value: unknown, path: string): Fields {
  return objectAt(value ?? {}, path);
}

function isRoute({ T, taskType }: Fields): boolean {
  return T === "W" || taskType === "W" || taskType === "WPTLIST";
}

/** A route of waypoints starts at its first, and has no radii of its own. */
function routeTask(
  [first, ...later]: (Waypoint & { radius: number | undefined })[],
  space: Race["space"],
  context: Context,
): Task {
  const regions = later.map(({ at, name, radius }) => named(context.spot(at, radius || undefined), name));
  return { problem: { space, start: first.at, regions }, startName: first.name };
}

function readFile(fields: Fields, context: Context): Task {
  const points = turnpointsAt(fields.turnpoints, "turnpoints").map((turnpoint, i) => {
    const path = `turnpoints[${i}]`;
    const { lon, lat, name } = objectAt(turnpoint.waypoint, `${path}.waypoint`);
    return {
      at: positionAt(lon, lat, `${path}.waypoint`),
      name: nameOf(name),
      radius: radiusAt(turnpoint.radius, `${path}.radius`),
      role: wordAt(turnpoint.type, `${path}.type`, {
        "": undefined,
        TAKEOFF: undefined,
        TURNPOINT: undefined,
        GOAL: undefined,
        SSS: "SSS",
        ESS: "ESS",
      } as const),
    };
  });
  const space = wordAt(fields.earthModel, "earthModel", {
    "": "wgs84",
    WGS84: "wgs84",
    FAI_SPHERE: "fai-sphere",
  } as const);
  if (isRoute(fields)) return routeTask(points, space, context);
  const cylinders = points.map((point, i) => ({
    ...point,
    radius: requireRadius(point.radius, `turnpoints[${i}].radius`, context),
  }));
  const [launch, start, goal] = ["takeoff", "sss", "goal"].map((name) => optionalAt(fields[name], name));
  const times = readTimes(
    {
      timing: start.type,
      gates: start.timeGates,
      launchOpens: launch.timeOpen,
      launchCloses: launch.timeClose,
      deadline: goal.deadline,
    },
    context,
  );
  const goalLine = wordAt(goal.type, "goal.type", {
    "": false,
    CYLINDER: false,
    LINE: true,
  });
  return raceTask({ space, cylinders, goalLine, times }, context);
}

/** Google's polyline coding: five bits a character, low bits first, with the sign in the lowest bit. */
function decodeIntegers(value: unknown, path: string): number[] {
  const code = typeof value === "string" && /^([_-~]{0,9}[?-^]){3,4}$/.test(value) ? value : undefined;
  if (!code) throw misread(path, "the longitude, latitude, altitude and radius in polyline coding", value);
  return (code.match(/[_-~]*[?-^]/g) ?? []).map((digits) => {
    const folded = [...digits].reduceRight((sum, digit) => 32 * sum + ((digit.charCodeAt(0) - 63) % 32), 0);
    return folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
  });
}

function readZone(value: unknown, radius: number, path: string): Zone {
  const { a1, a2, a12, r2, l } = optionalAt(value, path);
  return {
    facing: isBlank(a12) ? "bisector" : numberAt(a12, `${path}.a12`),
    radius,
    line: Number(l) > 0,
    halfAngle: checkHalfAngle(numberAt(a1 ?? 180, `${path}.a1`), `${path}.a1`),
    innerRadius: radiusAt(r2, `${path}.r2`),
    innerHalfAngle: checkHalfAngle(numberAt(a2 ?? 0, `${path}.a2`), `${path}.a2`),
  };
}

function readShortForm(fields: Fields, context: Context): Task {
  const space = wordAt(fields.e, "e", { "": "wgs84", 0: "wgs84", 1: "fai-sphere" } as const);
  const points = turnpointsAt(fields.t, "t").map((turnpoint, i) => {
    const [lon, lat, , radius] = decodeIntegers(turnpoint.z, `t[${i}].z`);
    return {
      at: positionAt(lon / 1e5, lat / 1e5, `t[${i}].z`),
      name: nameOf(turnpoint.n),
      radius: radiusAt(radius, `t[${i}].z`),
      role: wordAt(turnpoint.t, `t[${i}].t`, {
        "": undefined,
        0: undefined,
        1: undefined,
        2: "SSS",
        3: "ESS",
      } as const),
      shape: turnpoint.o,
    };
  });
  if (isRoute(fields)) return routeTask(points, space, context);
  const cylinders = points.map((point, i) => {
    const radius = requireRadius(point.radius, `t[${i}].z`, context);
    return { ...point, radius, zone: readZone(point.shape, radius, `t[${i}].o`) };
  });
  const [start, goal] = [optionalAt(fields.s, "s"), optionalAt(fields.g, "g")];
  const times = readTimes(
    { timing: start.t, gates: start.g, launchOpens: fields.to, launchCloses: fields.tc, deadline: goal.d },
    context,
  );
  const last = cylinders[cylinders.length - 1];
  const goalLine =
    wordAt(goal.t, "g.t", { "": false, 0: false, 1: true, 2: false }) || last.zone.line === true;
  last.zone = { ...last.zone, line: goalLine };
  const needsZones = cylinders.some((cylinder) =>
    cylinder.zone.line ? cylinder !== last : !isCylinder(cylinder.zone),
  );
  if (needsZones) return { ...sailplaneTask(cylinders, context, space), race: times };
  return raceTask({ space, cylinders, goalLine, times }, context);
}

function readPointList(fields: Fields, context: Context): Task {
  const points = turnpointsAt(fields.points, "points").map(({ lon, lat, name, radius }, i) => {
    const path = `points[${i}]`;
    return { at: positionAt(lon, lat, path), name: nameOf(name), radius: radiusAt(radius, `${path}.radius`) };
  });
  return routeTask(points, "wgs84", context);
}

export function readXctsk(json: unknown, context: Context): Task {
  const fields = objectAt(json, "");
  if (fields.turnpoints === undefined && fields.t !== undefined) return readShortForm(fields, context);
  if (fields.turnpoints === undefined && fields.points !== undefined) return readPointList(fields, context);
  return readFile(fields, context);
}

function fromBase64(text: string): Uint8Array {
  try {
    return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
  } catch {
    throw invalid("", "the text after XCTSKZ: is not base64; is it cut short?");
  }
}

export function readQrText(text: string, context: Context): Task {
  const prefixes: RegExpExecArray[] = [];
  for (const prefix of text.matchAll(new RegExp(QR_PREFIX, "gim"))) {
    if (prefixes.push(prefix) > MAX_TASKS)
      throw errorAt("limit_exceeded", "", `the file has more than ${MAX_TASKS} tasks; split it`);
  }
  if (prefixes.length === 0) throw invalid("line 1", "a task's QR text begins with XCTSK: or XCTSKZ:");
  const { packed, body } = context.choose(
    prefixes.map((prefix, i) => ({
      title: undefined,
      packed: prefix[1] !== "",
      body: text
        .slice(prefix.index + prefix[0].length, prefixes[i + 1]?.index)
        .trim()
        .replace(/["']$/, ""),
    })),
  );
  const { limits } = context.settings;
  const json = packed ? decode(inflate(fromBase64(body), limits), context) : body;
  return readXctsk(parseJson(json, limits), context);
}
