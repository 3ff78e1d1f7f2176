/** XCTrack tasks: the .xctsk file, and the shorter form in its QR codes with Naviter's zones. */
import { errorAt } from "../../error.ts";
import type { Fields } from "../../input.ts";
import { inflate } from "./archive.ts";
import { type Context, invalid, named, type Task } from "./context.ts";
import { parseJson } from "./json.ts";
import { type Cylinder, raceTask } from "./race.ts";
import { decode } from "./text.ts";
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
import { checkHalfAngle, sailplaneTask, type Zone } from "./zones.ts";

/** The prefix of a QR text, at the start of a line. */
export const QR_PREFIX = /^[ \t"']{0,80}XCTSK(Z?):/im;

const MAX_TASKS = 1000;

function turnpointsAt(value: unknown, path: string): Fields[] {
  const turnpoints = listAt(value, path).map((turnpoint, i) => objectAt(turnpoint, `${path}[${i}]`));
  if (turnpoints.length === 0) throw invalid(path, "the task has no turnpoints");
  return turnpoints;
}

function requireRadius(radius: number | undefined, path: string, context: Context): number {
  const metres = radius ?? context.defaultRadius();
  if (metres === undefined)
    throw invalid(path, "the turnpoint has no radius; add one, or give the radius option");
  return metres;
}

function readFile(fields: Fields, context: Context): Task {
  const cylinders = turnpointsAt(fields.turnpoints, "turnpoints").map((turnpoint, i): Cylinder => {
    const path = `turnpoints[${i}]`;
    const { lon, lat, name } = objectAt(turnpoint.waypoint, `${path}.waypoint`);
    return {
      at: positionAt(lon, lat, `${path}.waypoint`),
      name: nameOf(name),
      radius: requireRadius(radiusAt(turnpoint.radius, `${path}.radius`), `${path}.radius`, context),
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
  const goalLine = wordAt(objectAt(fields.goal ?? {}, "goal").type, "goal.type", {
    "": false,
    CYLINDER: false,
    LINE: true,
  });
  return raceTask({ space, cylinders, goalLine }, context);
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
  const { a1, a2, a12, r2, l } = objectAt(value ?? {}, path);
  return {
    facing: isBlank(a12) ? "bisector" : numberAt(a12, `${path}.a12`),
    radius,
    line: Boolean(l),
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
  if (fields.T === "W" || fields.taskType === "W") {
    const regions = points
      .slice(1)
      .map(({ at, name, radius }) => named(context.spot(at, radius || undefined), name));
    return { problem: { space, start: points[0].at, regions }, startName: points[0].name };
  }
  const cylinders = points.map((point, i) => {
    const radius = requireRadius(point.radius, `t[${i}].z`, context);
    return { ...point, radius, zone: readZone(point.shape, radius, `t[${i}].o`) };
  });
  const last = cylinders.length - 1;
  if (cylinders.some(({ zone: { line, halfAngle = 180 } }, i) => (line ? i < last : halfAngle < 180))) {
    return sailplaneTask(cylinders, context, space);
  }
  const goalLine = wordAt(objectAt(fields.g ?? {}, "g").t, "g.t", { "": false, 1: true, 2: false });
  return raceTask({ space, cylinders, goalLine: goalLine || cylinders[last].zone.line === true }, context);
}

export function readXctsk(json: unknown, context: Context): Task {
  const fields = objectAt(json, "");
  return fields.turnpoints === undefined && fields.t !== undefined
    ? readShortForm(fields, context)
    : readFile(fields, context);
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
