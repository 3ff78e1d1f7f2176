/** QGroundControl .plan. */

import { describe, type Fields } from "../../input.ts";
import { isObject } from "../../schema/untrusted.ts";
import { type Context, counted, type Task } from "./context.ts";
import { type MissionItem, missionTask, placeOf } from "./mission.ts";
import { listAt, numberAt, objectAt } from "./values.ts";

function readItem(fields: Fields, path: string, index: number): MissionItem {
  // Older files keep the place apart from the first four parameters.
  const params = listAt(
    fields.params ?? [fields.param1, fields.param2, fields.param3, fields.param4],
    `${path}.params`,
  );
  const place =
    fields.coordinate === undefined ? params.slice(4) : listAt(fields.coordinate, `${path}.coordinate`);
  return {
    path: `${path}.params`,
    number: typeof fields.doJumpId === "number" ? fields.doJumpId : index + 1,
    command: numberAt(fields.command, `${path}.command`),
    frame: numberAt(fields.frame ?? 3, `${path}.frame`),
    params: [...params.slice(0, 4), ...place],
  };
}

/** A survey or a corridor scan holds the items that were generated for it. Other patterns hold none. */
function readPattern(fields: Fields, path: string, context: Context): MissionItem[] {
  const pattern = `The ${describe(fields.complexItemType)} block at ${path}`;
  const transects = fields.TransectStyleComplexItem;
  if (!isObject(transects) || !Array.isArray(transects.Items)) {
    context.warn(`${pattern} is left out: the file lists no waypoints for it.`);
    return [];
  }
  context.warn(`${pattern} is not used as a region; the waypoints generated for it are visited instead.`);
  return transects.Items.map((item, i) => {
    const itemPath = `${path}.TransectStyleComplexItem.Items[${i}]`;
    return readItem(objectAt(item, itemPath), itemPath, i);
  });
}

function countIn(section: unknown, ...lists: string[]): number {
  if (!isObject(section)) return 0;
  return lists.reduce((sum, name) => sum + (Array.isArray(section[name]) ? section[name].length : 0), 0);
}

export function readPlan(json: unknown, context: Context): Task {
  const plan = objectAt(json, "");
  const mission = objectAt(plan.mission, "mission");
  const items = listAt(mission.items, "mission.items").flatMap((item, i) => {
    const path = `mission.items[${i}]`;
    const fields = objectAt(item, path);
    return fields.complexItemType === undefined
      ? readItem(fields, path, i)
      : readPattern(fields, path, context);
  });
  if (countIn(plan.geoFence, "circles", "polygons", "polygon") > 0)
    context.warn("The geofence is not used: the path may cross it.");
  const rallyPoints = countIn(plan.rallyPoints, "points");
  if (rallyPoints > 0) context.warn(`Left out ${counted(rallyPoints, "rally point")}.`);
  const homePath = "mission.plannedHomePosition";
  const [latitude, longitude] = listAt(mission.plannedHomePosition ?? [], homePath);
  return missionTask(placeOf(latitude, longitude, homePath), items, context);
}
