/** The geofence of an opened mission, as the sketch's fence and obstacles. */
import { hasGeofence, zonesOf } from "../../../shared/formats/missions/index.ts";
import type { Mission } from "../../../shared/formats/missions/types.ts";
import type { Area, JsonProblem } from "../../../shared/schema/types.ts";
import { type Sketch, withGeometry } from "./sketch.ts";

type Zones = Pick<JsonProblem, "fence" | "obstacles">;

const zonesByMission = new WeakMap<Mission, Zones>();

/** None if it is malformed: the writer then refuses the mission, and says why. */
function geofenceOf(mission: Mission): Zones {
  if (!zonesByMission.has(mission)) {
    try {
      zonesByMission.set(mission, hasGeofence(mission) ? zonesOf(mission) : {});
    } catch {
      zonesByMission.set(mission, {});
    }
  }
  return zonesByMission.get(mission) as Zones;
}

function shapeOf(area: Area | undefined): string {
  return JSON.stringify({ ...area, name: undefined });
}

export function keepsGeofence(sketch: Sketch): boolean {
  return (
    Object.keys((sketch.mission && geofenceOf(sketch.mission)) ?? {}).length > 0 && !withGeofence(sketch)
  );
}

/** The sketch with the zones that it lacks; nothing if it has them all. */
export function withGeofence(sketch: Sketch): Sketch | undefined {
  if (!sketch.mission) return undefined;
  const { fence, obstacles = [] } = geofenceOf(sketch.mission);
  const own = sketch.problem.obstacles ?? [];
  const had = new Set(obstacles.length > 0 ? own.map(shapeOf) : []);
  const lacking = obstacles.filter((zone) => !had.has(shapeOf(zone)));
  const changes = {
    ...(fence &&
      shapeOf(fence) !== shapeOf(sketch.problem.fence) && { fence: { ...fence, name: "Geofence" } }),
    ...(lacking.length > 0 && {
      obstacles: own.concat(lacking.map((zone) => ({ ...zone, name: "No-fly zone" }))),
    }),
  };
  return Object.keys(changes).length > 0 ? withGeometry(sketch, changes) : undefined;
}
