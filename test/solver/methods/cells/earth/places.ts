/** Random sites, with the poles, the equator and the meridians among them. Distances are GeographicLib's. */
import { earthOf } from "../../../../../shared/solver/spaces/earth/surface.ts";
import { metres, travel } from "./generate.ts";

export const upTo = (random, most, decades) => most * 10 ** -random.between(0, decades);

export function placesOn(space) {
  const earth = earthOf(space);
  return {
    earth,
    anywhere: (random) =>
      earth.site(random.between(-180, 180), random.pick([0, 90, random.between(-90, 90)])),
    away: (random, { lon, lat }, distance) =>
      earth.site(...travel([lon, lat], random.pick([0, 90, random.between(0, 360)]), distance, space)),
    between: (p, q) => metres([p.lon, p.lat], [q.lon, q.lat], space),
  };
}
