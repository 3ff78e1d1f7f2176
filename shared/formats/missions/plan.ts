/** QGroundControl's .plan, and the .mission that came before it. */
import type { Fields } from "../../input.ts";
import { isObject } from "../../schema/untrusted.ts";
import type { Context, Task } from "../read/context.ts";
import { isBlank, listAt, nameOf, numberAt, objectAt } from "../read/values.ts";
import type { SolvedProblem } from "../types.ts";
import { counted, shortened } from "../wording.ts";
import { COMMAND, checked, FIRMWARE, FRAME_ABOVE, MISSION_FRAME, newItem } from "./commands.ts";
import { nameOfItem } from "./flight.ts";
import { countIn } from "./geofence.ts";
import { landingPattern, structureScan } from "./patterns.ts";
import { missionToFly } from "./rewrite.ts";
import { missionTask } from "./task.ts";
import type { Mission, MissionItem } from "./types.ts";

const EMPTY_PLAN = {
  fileType: "Plan",
  version: 1,
  groundStation: "QGroundControl",
  geoFence: { circles: [], polygons: [], version: 2 },
  rallyPoints: { points: [], version: 2 },
};

/** The fields of older files that `params` and `doJumpId` have replaced. */
const REPLACED = new Set(["id", "coordinate", "param1", "param2", "param3", "param4"]);

export function isPlan(json: Fields): boolean {
  return "mission" in json || ("items" in json && ("plannedHomePosition" in json || "MAV_AUTOPILOT" in json));
}

function paramAt(value: unknown, path: string): number | null {
  return isBlank(value) || value === "NaN" ? null : numberAt(value, path);
}

function readItem(value: unknown, path: string, nextNumber: number): MissionItem {
  const fields = objectAt(value, path);
  const paramsPath = `${path}.params`;
  const params = listAt(
    fields.params ?? [fields.param1, fields.param2, fields.param3, fields.param4],
    paramsPath,
  );
  const place =
    fields.coordinate === undefined ? params.slice(4) : listAt(fields.coordinate, `${path}.coordinate`);
  const number = fields.doJumpId ?? fields.id;
  const item = {
    number: typeof number === "number" ? number : nextNumber,
    command: numberAt(fields.command, `${path}.command`),
    frame: numberAt(fields.frame ?? FRAME_ABOVE.home, `${path}.frame`),
    params: Array.from({ length: 7 }, (_, k) => paramAt(k < 4 ? params[k] : place[k - 4], paramsPath)),
    autoContinue: fields.autoContinue !== false,
  };
  return checked(item, paramsPath);
}

function patternOf(fields: Fields): string | undefined {
  const name = nameOf(fields.complexItemType ?? (fields.type === "survey" ? fields.type : undefined));
  return name && shortened(name, 40);
}

/** The commands that a survey or a corridor scan is saved with. */
function transectsOf({ TransectStyleComplexItem: transects }: Fields): unknown[] | undefined {
  return isObject(transects) && Array.isArray(transects.Items) ? transects.Items : undefined;
}

function readItems(entries: unknown[], context: Context): MissionItem[] {
  const { limits } = context.settings;
  const items: MissionItem[] = [];
  for (const [entry, value] of entries.entries()) {
    const path = `mission.items[${entry}]`;
    const fields = objectAt(value, path);
    const pattern = patternOf(fields);
    const next = (items.at(-1)?.number ?? 0) + 1;
    if (!pattern) {
      items.push({ ...readItem(fields, path, next), entry });
      continue;
    }
    let parts =
      transectsOf(fields)?.map((item, i) =>
        readItem(item, `${path}.TransectStyleComplexItem.Items[${i}]`, next + i),
      ) ?? [];
    if (/^(fw|vtol)LandingPattern$/.test(pattern)) parts = landingPattern(fields, path, pattern[0] === "v");
    if (pattern === "StructureScan" && "polygon" in fields)
      parts = structureScan(fields, path, limits, limits.regions - items.length);
    const isListed = parts.length > 0;
    for (const [i, part] of (isListed ? parts : [newItem(COMMAND.unlisted, MISSION_FRAME)]).entries())
      items.push({ ...part, number: part.number || next + i, entry, pattern });
    const name = nameOfItem(items[items.length - 1]);
    context.warn(
      isListed
        ? `The waypoints of ${name} are visited exactly, and in their order.`
        : `Left out ${name}: the file lists no waypoints for it.`,
    );
  }
  return items;
}

/** A .mission is a plan's mission alone. Its first version lists the surveys apart, to be put in by their ids. */
function asPlan({ fileType: _, groundStation: __, complexItems, MAV_AUTOPILOT, ...mission }: Fields): Fields {
  let items = listAt(mission.items, "items");
  const surveys = listAt(complexItems ?? [], "complexItems");
  if (surveys.length > 0) {
    const idOf = (item: unknown): number => numberAt(objectAt(item, "items").id, "items.id");
    items = [...items, ...surveys].sort((a, b) => idOf(a) - idOf(b));
  }
  const home = mission.plannedHomePosition;
  const plannedHomePosition = isObject(home) ? home.coordinate : home;
  const firmwareType = mission.firmwareType ?? MAV_AUTOPILOT;
  return {
    ...EMPTY_PLAN,
    mission: {
      ...mission,
      version: 2,
      items,
      ...(plannedHomePosition ? { plannedHomePosition } : {}),
      firmwareType: firmwareType ?? FIRMWARE.generic,
    },
  };
}

export function readPlan(json: unknown, context: Context): Task {
  const file = objectAt(json, "");
  const plan = "items" in file && !("mission" in file) ? asPlan(file) : file;
  const { items, plannedHomePosition, firmwareType, vehicleType } = objectAt(plan.mission, "mission");
  const path = "mission.plannedHomePosition";
  const place = listAt(plannedHomePosition ?? [], path).map((value) => paramAt(value, path) ?? 0);
  const mission: Mission = {
    home: checked(newItem(COMMAND.waypoint, FRAME_ABOVE.sea, 0, 0, 0, 0, ...place.slice(0, 3)), path),
    items: readItems(listAt(items, "mission.items"), context),
    firmware: typeof firmwareType === "number" ? firmwareType : FIRMWARE.generic,
    ...(typeof vehicleType === "number" && { vehicle: vehicleType }),
    plan,
  };
  const rallyPoints = countIn(plan.rallyPoints, "points");
  if (rallyPoints > 0) context.warn(`The path does not go by the ${counted(rallyPoints, "rally point")}.`);
  return missionTask(mission, context);
}

function simpleEntry(
  { number, command, frame, params, autoContinue }: MissionItem,
  saved: Fields = {},
): Fields {
  const kept = Object.fromEntries(Object.entries(saved).filter(([name]) => !REPLACED.has(name)));
  return { ...kept, autoContinue, command, doJumpId: number, frame, params, type: "SimpleItem" };
}

function entriesOf(items: readonly MissionItem[], saved: Fields[]): Fields[] {
  return items.flatMap<Fields>((item, i) => {
    const entry = item.entry === undefined ? undefined : saved[item.entry];
    if (!entry || !item.pattern) return simpleEntry(item, entry);
    if (items[i - 1]?.entry === item.entry) return [];
    const Items = transectsOf(entry)?.map((part, k) => ({
      ...(part as Fields),
      doJumpId: items[i + k].number,
    }));
    return Items
      ? { ...entry, TransectStyleComplexItem: { ...(entry.TransectStyleComplexItem as Fields), Items } }
      : entry;
  });
}

export function writePlan(solved: SolvedProblem): string {
  const { home, items, firmware, vehicle, plan } = missionToFly(solved, "plan");
  const saved = (plan?.mission ?? { items: [] }) as { items: Fields[] };
  const mission = {
    version: 2,
    firmwareType: firmware,
    vehicleType: vehicle,
    plannedHomePosition: home.params.slice(4).map((value) => value ?? 0),
    ...saved,
    items: entriesOf(items, saved.items),
  };
  return `${JSON.stringify({ ...EMPTY_PLAN, ...plan, mission }, null, 2)}\n`;
}
