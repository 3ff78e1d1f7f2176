/** Polygons whose edges are geodesics. */
import { charge } from "../../budget/meter.ts";
import { checkRings } from "../../regions/rings.ts";
import type { GeodesicLine } from "./line.ts";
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
  type Xyz,
  xyzAt,
} from "./surface.ts";

/**
 * Checks the rings as seen from the earth's centre. There a geodesic on a sphere is straight, and on the
 * ellipsoid it bows by less than (ρ − 1)·length²/8a, which the view stretches away from its middle.
 */
function checkGeodesicRings(earth: Earth, rings: readonly GeodesicLine[], middle: Site): void {
  const north = heading(middle, 0);
  const east = earth.rightOf(middle, north);
  const [leanNorth, leanEast, height] = [inner(north, middle), inner(east, middle), inner(middle, middle)];
  let longest = 0;
  let stretch = 1;
  const flat = rings.map(({ points, count }) => {
    const seen = new Array<number>(2 * count);
    for (let i = 0; i < count; i++) {
      const point = xyzAt(points, 3 * i);
      const scale = height / inner(middle, point);
      longest = Math.max(longest, chord(point, xyzAt(points, 3 * i + 3)));
      stretch = Math.max(stretch, scale * scale);
      seen[2 * i] = scale * inner(east, point) - leanEast;
      seen[2 * i + 1] = scale * inner(north, point) - leanNorth;
    }
    return seen;
  });
  checkRings(flat, 1e-7 + (stretch * (earth.rho - 1) * longest ** 2) / (8 * earth.a));
}

/** The edges from `first` up to `end` of a ring, which keep within `radius` of a vertex. */
interface Bundle {
  readonly ring: GeodesicLine;
  readonly first: number;
  readonly end: number;
  readonly middle: Xyz;
  readonly radius: number;
}

function bundlesOf(ring: GeodesicLine, size: number): Bundle[] {
  return Array.from({ length: Math.ceil(ring.count / size) }, (_, k) => {
    const [first, end] = [k * size, Math.min(ring.count, (k + 1) * size)];
    const middle = xyzAt(ring.points, 3 * ((first + end) >> 1));
    let radius = 0;
    for (let i = first; i <= end; i++) radius = Math.max(radius, chord(middle, xyzAt(ring.points, 3 * i)));
    return { ring, first, end, middle, radius: radius + SITE_ERROR };
  });
}

export class GeodesicRings {
  /** The work of a typical `contains`. One that meets more edges charges the meter for them. */
  readonly cost: number;
  private readonly earth: Earth;
  private readonly rings: readonly GeodesicLine[];
  private readonly bundleSize: number;
  /** Made when they are first needed. */
  private bundles: Bundle[] | undefined;

  /** Throws unless the first ring is an outline and the others are holes in it. */
  constructor(earth: Earth, rings: readonly GeodesicLine[], middle: Site) {
    checkGeodesicRings(earth, rings, middle);
    const edges = rings.reduce((sum, ring) => sum + ring.count, 0);
    this.earth = earth;
    this.rings = rings;
    this.bundleSize = Math.ceil(4 + Math.sqrt(edges) / 2);
    this.cost = 20 + (rings.length + edges / this.bundleSize) / 2 + 2 * this.bundleSize;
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
    this.bundles ??= this.rings.flatMap((ring) => bundlesOf(ring, this.bundleSize));
    for (const { ring, first, end, middle, radius } of this.bundles) {
      if (Math.abs(along(north, site, middle)) > radius) continue;
      work += (end - first) / 2;
      for (let i = first; i < end; i++) {
        const from = xyzAt(ring.points, 3 * i);
        const to = xyzAt(ring.points, 3 * i + 3);
        const fromY = along(north, site, from);
        const toY = along(north, site, to);
        if (fromY > 0 === toY > 0) continue;
        const fromX = along(east, site, from);
        const toX = along(east, site, to);
        let turn = fromX * toY - fromY * toX;
        const nearness = chord(from, to) > 4e6 ? 0.1 : 0.01;
        if (Math.abs(turn) < -nearness * (fromX * toX + fromY * toY)) {
          work += 2 * MEASURE_WORK;
          turn = Math.sin(
            (earth.course(site, ring.site(i)).azi1 - earth.course(site, ring.site(i + 1)).azi1) * DEGREE,
          );
        }
        if (turn > 0 === toY > 0) inside = !inside;
      }
    }
    if (work > this.cost) charge(work - this.cost);
    return inside;
  }
}
