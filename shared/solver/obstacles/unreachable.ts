/** Says what no path reaches, and what is in the way. */
import { errorAt, type TouringError } from "../../error.ts";
import { nameOf } from "./areas.ts";
import { Inspector } from "./check/inspector.ts";
import { isWall, NOBODY } from "./map/mesh.ts";
import { FENCE } from "./map/walls.ts";
import type { Terrain } from "./terrain.ts";
import type { Target } from "./tour/target.ts";
import type { Impasse, TourMap } from "./tour/tour-map.ts";
import { nameOfStop, type Trip } from "./trip.ts";

const MOST_NAMED = 4;

function listOf(owners: Iterable<number>): string {
  const names = [...owners].sort((a, b) => a - b).map(nameOf);
  if (names.length > MOST_NAMED)
    return `${names.slice(0, MOST_NAMED).join(", ")} and ${names.length - MOST_NAMED} more`;
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** The obstacles, and the fence, that wall in these parts of free space. */
function ownersRound({ space }: TourMap, components: readonly number[]): Set<number> {
  const { mesh } = space;
  const wanted = new Set(components);
  const owners = new Set<number>();
  for (let h = 0; h < mesh.vertex.length; h++) {
    if (mesh.owner[h] !== NOBODY && isWall(mesh, h) && wanted.has(space.component[mesh.vertex[h]]))
      owners.add(mesh.owner[h]);
  }
  return owners;
}

function whyCovered({ lines, point }: Target, { barriers, options, chart }: Terrain): string {
  const inspector = new Inspector(barriers, options);
  const curves = lines.flat();
  const owners = new Set<number>();
  for (let k = 0; k < curves.length; k += Math.ceil(curves.length / 8)) {
    const at = point ?? chart.pointAt(curves[k].at(0.5));
    for (const owner of inspector.faultsOf(at, at)) owners.add(owner);
  }
  const isOutside = owners.delete(FENCE);
  const orNear = options.clearance > 0 ? ", or within the clearance" : "";
  const places = [
    ...(owners.size > 0 ? [`inside ${listOf(owners)}`] : []),
    ...(isOutside ? ["outside the fence"] : []),
  ];
  const where = places.join(" or ") || "just inside an obstacle or outside the fence";
  return `${point ? "it" : "all of it"} is ${where}${orNear}; move it${orNear && ", or lower clearance"}`;
}

export function unreachable(
  { index, own, reached }: Impasse,
  map: TourMap,
  trip: Trip,
  targets: readonly Target[],
  terrain: Terrain,
): TouringError {
  const path = nameOfStop(trip, index);
  if (own.length === 0)
    return errorAt(
      "unreachable",
      path,
      terrain.purse.regardless(() => whyCovered(targets[index], terrain)),
    );
  const [here, there] = [ownersRound(map, own), ownersRound(map, reached)];
  const both = [...here].filter((owner) => there.has(owner));
  const owners = both.length > 0 ? both : here.size <= there.size ? here : there;
  const cure = terrain.options.clearance > 0 ? "open a way, or lower clearance" : "open a way";
  const from = trip.start || index === 1 ? nameOfStop(trip, 0) : "the other regions";
  return errorAt("unreachable", path, `it is cut off from ${from} by ${listOf(owners)}; ${cure}`);
}
