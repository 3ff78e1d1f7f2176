/** Polygons whose edges are geodesics. */
import { checkRings } from "../../regions/rings.ts";
import type { Edge } from "./curves.ts";
import { along, chord, DEGREE, type Earth, heading, inner, type Site } from "./surface.ts";

/**
 * Checks the rings as seen from the earth's centre. There a geodesic on a sphere is straight, and on the
 * ellipsoid it bows by less than (ρ − 1)·length²/8a.
 */
export function checkGeodesicRings(earth: Earth, rings: readonly Site[][], middle: Site): void {
  const north = heading(middle, 0);
  const east = earth.rightOf(middle, north);
  const lean = { north: inner(north, middle), east: inner(east, middle) };
  let longest = 0;
  const flat = rings.map((ring) =>
    ring.flatMap((site, i) => {
      longest = Math.max(longest, chord(site, ring[(i + 1) % ring.length]));
      const scale = inner(middle, middle) / inner(middle, site);
      return [scale * inner(east, site) - lean.east, scale * inner(north, site) - lean.north];
    }),
  );
  checkRings(flat, 1e-7 + ((earth.rho - 1) * longest ** 2) / (8 * earth.a));
}

/**
 * Counts the edges that cross a ray to the east, in the plane that touches the earth at the site. Only an edge
 * that passes close by could fall on the wrong side there, and true azimuths decide for it.
 */
export function isInsideRings(earth: Earth, rings: readonly (readonly Edge[])[], site: Site): boolean {
  const north = heading(site, 0);
  const east = earth.rightOf(site, north);
  let inside = false;
  for (const ring of rings) {
    for (const { from, to } of ring) {
      const fromY = along(north, site, from);
      const toY = along(north, site, to);
      if (fromY > 0 === toY > 0) continue;
      const fromX = along(east, site, from);
      const toX = along(east, site, to);
      let turn = fromX * toY - fromY * toX;
      if (Math.abs(turn) < -0.01 * (fromX * toX + fromY * toY)) {
        turn = Math.sin((earth.course(site, from).azi1 - earth.course(site, to).azi1) * DEGREE);
      }
      if (turn > 0 === toY > 0) inside = !inside;
    }
  }
  return inside;
}
