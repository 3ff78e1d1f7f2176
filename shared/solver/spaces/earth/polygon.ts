/** Polygons whose edges are geodesics. */
import { charge } from "../../budget/meter.ts";
import { checkRings } from "../../regions/rings.ts";
import type { Edge } from "./curves.ts";
import {
  along,
  chord,
  DEGREE,
  type Earth,
  heading,
  inner,
  MEASURE_WORK,
  SITE_ERROR,
  type Site,
} from "./surface.ts";

/**
 * Checks the rings as seen from the earth's centre. There a geodesic on a sphere is straight, and on the
 * ellipsoid it bows by less than (ρ − 1)·length²/8a, which the view stretches away from its middle.
 */
export function checkGeodesicRings(earth: Earth, rings: readonly Site[][], middle: Site): void {
  const north = heading(middle, 0);
  const east = earth.rightOf(middle, north);
  const lean = { north: inner(north, middle), east: inner(east, middle) };
  let longest = 0;
  let stretch = 1;
  const flat = rings.map((ring) => {
    const seen: number[] = [];
    for (let i = 0, before = ring.length - 1; i < ring.length; before = i++) {
      const scale = inner(middle, middle) / inner(middle, ring[i]);
      longest = Math.max(longest, chord(ring[before], ring[i]));
      stretch = Math.max(stretch, scale * scale);
      seen.push(scale * inner(east, ring[i]) - lean.east, scale * inner(north, ring[i]) - lean.north);
    }
    return seen;
  });
  checkRings(flat, 1e-7 + (stretch * (earth.rho - 1) * longest ** 2) / (8 * earth.a));
}

/** Edges that follow each other, within `radius` of a vertex. */
interface Bundle {
  readonly edges: readonly Edge[];
  readonly middle: Site;
  readonly radius: number;
}

export class GeodesicRings {
  /** The work of a typical `contains`. One that meets more edges charges the meter for them. */
  readonly cost: number;
  private readonly earth: Earth;
  private readonly bundles: Bundle[] = [];

  constructor(earth: Earth, rings: readonly (readonly Edge[])[]) {
    const size = Math.ceil(4 + Math.sqrt(rings.reduce((sum, ring) => sum + ring.length, 0)) / 2);
    for (const ring of rings) {
      for (let first = 0; first < ring.length; first += size) {
        const edges = ring.slice(first, first + size);
        const middle = edges[edges.length >> 1].from;
        const radius = edges.reduce(
          (most, { to }) => Math.max(most, chord(middle, to)),
          chord(middle, edges[0].from),
        );
        this.bundles.push({ edges, middle, radius: radius + SITE_ERROR });
      }
    }
    this.earth = earth;
    this.cost = 20 + this.bundles.length / 2 + 2 * size;
  }

  /**
   * Counts the edges that cross a ray to the east, in the plane that touches the earth at the site. Only an edge
   * that passes close by could fall on the wrong side there, and true azimuths decide for it. The ray goes round to
   * the site's antipode, which must be outside.
   */
  contains(site: Site): boolean {
    const { earth } = this;
    const north = heading(site, 0);
    const east = earth.rightOf(site, north);
    let inside = false;
    let work = 0;
    for (const { edges, middle, radius } of this.bundles) {
      if (Math.abs(along(north, site, middle)) > radius) continue;
      work += edges.length / 2;
      for (const { from, to } of edges) {
        const fromY = along(north, site, from);
        const toY = along(north, site, to);
        if (fromY > 0 === toY > 0) continue;
        const fromX = along(east, site, from);
        const toX = along(east, site, to);
        let turn = fromX * toY - fromY * toX;
        const nearness = chord(from, to) > 4e6 ? 0.1 : 0.01;
        if (Math.abs(turn) < -nearness * (fromX * toX + fromY * toY)) {
          work += 2 * MEASURE_WORK;
          turn = Math.sin((earth.course(site, from).azi1 - earth.course(site, to).azi1) * DEGREE);
        }
        if (turn > 0 === toY > 0) inside = !inside;
      }
    }
    if (work > this.cost) charge(work - this.cost);
    return inside;
  }
}
