/** Says what no path reaches, and what is in the way. */
import { errorAt, type TouringError } from "../../error.ts";
import { describe } from "../../input.ts";
import type { Region } from "../../schema/types.ts";
import { type Areas, labelOf, nameOf } from "./areas.ts";
import { Inspector } from "./check/inspector.ts";
import { isWall, NOBODY } from "./map/mesh.ts";
import { FENCE } from "./map/walls.ts";
import type { Terrain } from "./terrain.ts";
import type { ChartedRegion } from "./tour/target.ts";
import type { Impasse, TourMap } from "./tour/tour-map.ts";
import { nameOfStop, type Trip } from "./trip.ts";

const MOST_NAMED = 4;

function listOf(owners: Iterable<number>, areas: Areas): string {
  const names = [...owners].sort((a, b) => a - b).map((owner) => nameOf(owner, areas));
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

function whyCovered(
  subject: string,
  { lines, point }: ChartedRegion,
  { barriers, options, chart }: Terrain,
): string {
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
    ...(owners.size > 0 ? [`inside ${listOf(owners, barriers.areas)}`] : []),
    ...(isOutside ? [`outside ${nameOf(FENCE, barriers.areas)}`] : []),
  ];
  const where = places.join(" or ") || "just inside an obstacle or outside the fence";
  return `${point ? "" : "all of "}${subject} is ${where}${orNear}; move it${orNear && ", or lower clearance"}`;
}

export function unreachable(
  { index, own, reached }: Impasse,
  map: TourMap,
  trip: Trip,
  targets: readonly ChartedRegion[],
  terrain: Terrain,
): TouringError {
  const path = nameOfStop(trip, index);
  const regionAt = (stop: number): Region | undefined => trip.regions[stop - (trip.start ? 1 : 0)];
  const name = regionAt(index)?.name;
  const subject = name ? describe(name) : "it";
  if (own.length === 0)
    return errorAt(
      "unreachable",
      path,
      terrain.budget.regardless(() => whyCovered(subject, targets[index], terrain)),
    );
  const [here, there] = [ownersRound(map, own), ownersRound(map, reached)];
  const both = [...here].filter((owner) => there.has(owner));
  const owners = both.length > 0 ? both : here.size <= there.size ? here : there;
  const cure = terrain.options.clearance > 0 ? "open a way, or lower clearance" : "open a way";
  const from = trip.start || index === 1 ? labelOf(nameOfStop(trip, 0), regionAt(0)) : "the other regions";
  return errorAt(
    "unreachable",
    path,
    `${subject} is cut off from ${from} by ${listOf(owners, terrain.barriers.areas)}; ${cure}`,
  );
}
