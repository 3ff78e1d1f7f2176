/**
 * Minorants of the geodesic distance d. R and r are the greatest and the least radius of curvature, and b is the
 * polar radius. docs/internals/earth.md derives both.
 *
 * By the chord c: d ≥ G(c), the arc of radius R over c, as surface/legs.ts uses it.
 *
 * By the geodesic from p₀ to q₀, with unit tangents v and w there. For points within δ of those and at most D
 * apart, d ≥ d₀ + w·(q − q₀) − v·(p − p₀) − Σ δ²·(tan(D/2b)/2b + δ/6r²). And ‖p − p₀‖² ≤ 2R·up·(p₀ − p), which
 * makes the last term linear too. This one is exact at p₀ and q₀, but dear.
 */
import type { Work } from "../../../budget/work.ts";
import { stretch, stretchRate } from "../../../math/arc.ts";
import { costOfGeodesic, geodesicBetween } from "../../../spaces/earth/ray.ts";
import {
  along,
  chord,
  combine,
  type Earth,
  inner,
  SHORT_CHORD,
  SITE_ERROR,
  unit,
  writeXyz,
  type Xyz,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import { COST, FOOT, leastTilted, ray, strike } from "../surface/affine.ts";
import { C, chordBetween, dotAt, HALF, reachOf, U } from "../surface/box.ts";
import type { Geometry } from "../surface/geometry.ts";
import type { Outline } from "../surface/outline.ts";

const byChord = new Float64Array(4);
const target = new Float64Array(3);
/** v and w of the last minorant. */
const slopes = new Float64Array(6);

export class EarthGeometry implements Geometry {
  work: Work;
  private readonly earth: Earth;
  /** Up to this chord, `Earth.estimate` errs by under a thousandth of epsilon. */
  private readonly short: number;
  /** From this chord on, G may lose a quarter of epsilon. */
  readonly long: number;
  readonly leastCurvature: number;

  constructor(earth: Earth, epsilon: number, work: Work) {
    this.earth = earth;
    this.leastCurvature = 1 / earth.flattest;
    this.short = SHORT_CHORD * Math.min(8, Math.max(1, (epsilon / 1e-9) ** 0.25));
    // G falls short by the share (ρ − 1)·x²/8 + 2e-4·x⁸ or so, with x = c/R.
    this.long =
      earth.flattest * Math.min(Math.sqrt((2 * epsilon) / (earth.rho - 1)), (1e3 * epsilon) ** (1 / 8));
    this.work = work;
  }

  excess(points: Float64Array, a: number, b: number, gradient: Float64Array): number {
    const c = chordBetween(points, a, b) + 1e-300;
    if (c > this.short) return this.excessOfGeodesic(xyzAt(points, a), xyzAt(points, b), gradient);
    const { earth } = this;
    const slope = (points[b + 2] - points[a + 2]) / c;
    const height = (points[a + 2] + points[b + 2]) / 2;
    const xx = c * c * earth.curvatureSquared(slope, height);
    // The excess is about c·xx/24, and xx changes with the chord's length, its slope and its height.
    const bySlope = (xx * (earth.rho - 1) * slope) / 6;
    const byHeight = (-c * xx * (earth.rho - 1) * height) / (24 * earth.a * earth.a);
    const byLength = (stretchRate(xx) - 1 - bySlope * slope) / c;
    for (let k = 0; k < 3; k++) {
      gradient[3 + k] = byLength * (points[b + k] - points[a + k]);
      gradient[k] = -gradient[3 + k];
    }
    gradient[2] += byHeight - bySlope;
    gradient[5] += byHeight + bySlope;
    return c * (stretch(xx) - 1);
  }

  private excessOfGeodesic(from: Xyz, to: Xyz, gradient: Float64Array): number {
    const { earth, work } = this;
    // A tour has to be measured. If this empties the budget, the next step stops.
    work.spend(Math.min(costOfGeodesic(chord(from, to)), Math.floor(work.left)));
    const { metres, leaving, arriving } = geodesicBetween(earth, from, to);
    const z = unit(combine(1, to, -1, from));
    writeXyz(combine(1, z, -1, leaving), gradient, 0);
    writeXyz(combine(1, arriving, -1, z), gradient, 3);
    return metres - chord(from, to);
  }

  /** The minorant by the geodesic. Where d may have a kink, near the antipode, it is the triangle inequality. */
  private byGeodesic(p: Xyz, q: Xyz, reachP: number, reachQ: number, out: Float64Array): number {
    const { earth } = this;
    const { metres, leaving, arriving } = geodesicBetween(earth, p, q);
    const [nearP, nearQ] = [earth.longestOver(reachP), earth.longestOver(reachQ)];
    const diameter = (2 * earth.a) / Math.sqrt(earth.rho);
    const angle = (metres + nearP + nearQ) / diameter;
    const focusing = Math.tan(angle) / diameter;
    out.fill(0);
    if (!(angle < Math.PI / 2 && focusing * (nearP ** 2 + nearQ ** 2) < nearP + nearQ))
      return metres - nearP - nearQ - SITE_ERROR;
    const lift = (near: number, reach: number): number =>
      reach && 2 * earth.flattest * (near / reach) ** 2 * (focusing + near / (6 * earth.tightest ** 2));
    const [liftP, liftQ] = [lift(nearP, reachP), lift(nearQ, reachQ)];
    writeXyz(combine(1, leaving, -liftP, earth.upAt(p)), out, 0);
    writeXyz(combine(1, arriving, liftQ, earth.upAt(q)), out, 3);
    return metres - SITE_ERROR * (1 + liftP + liftQ);
  }

  minorant(
    points: Float64Array,
    a: number,
    b: number,
    from: Outline,
    to: Outline,
    out: Float64Array,
  ): number {
    const { earth } = this;
    const c = chordBetween(points, a, b);
    const least = earth.shortestOver(c);
    if (c >= this.long && this.work.spend(costOfGeodesic(c))) {
      const value = this.byGeodesic(xyzAt(points, a), xyzAt(points, b), from.diameter, to.diameter, out);
      if (value > least) return value;
    }
    const scale = stretchRate((c / earth.flattest) ** 2) / c;
    for (let k = 0; k < 3; k++) out[k] = out[3 + k] = scale * (points[b + k] - points[a + k]);
    return least;
  }

  recast(boxes: Float64Array, a: number, b: number, side: number): void {
    const { earth } = this;
    const c = chordBetween(boxes, a + C, b + C);
    const xx = (c / earth.flattest) ** 2;
    // The geodesic pays only once the cells are so small that the chord's loss is the greater.
    const loss = c * xx * ((earth.rho - 1) / 8 + 2e-4 * xx * xx * xx);
    if ((boxes[a + HALF] + boxes[b + HALF]) ** 2 >= 16 * c * loss || !this.work.spend(costOfGeodesic(c)))
      return;
    const [from, to] = [xyzAt(boxes, a + C), xyzAt(boxes, b + C)];
    const p = earth.pointOver(combine(1, from, ray[FOOT], xyzAt(boxes, a + U)));
    const q = earth.pointOver(to);
    const [reachP, reachQ] = [chord(p, from) + reachOf(boxes, a), chord(q, to) + reachOf(boxes, b)];
    const value = this.byGeodesic(p, q, reachP, reachQ, slopes);
    byChord.set(ray);
    ray[COST] = value + leastTilted(boxes, a, side, slopes) + along(xyzAt(slopes, 0), from, p);
    writeXyz(q, target, 0);
    strike(boxes, b, slopes, 3, target, 0);
    if (!(ray[COST] > byChord[COST])) ray.set(byChord);
  }

  level(points: Float64Array, at: number, vector: Float64Array, vectorAt: number): void {
    const up = this.earth.upAt(xyzAt(points, at));
    const given = xyzAt(vector, vectorAt);
    const level = combine(1, given, -inner(given, up), up);
    writeXyz(inner(level, level) > 1 ? unit(level) : level, vector, vectorAt);
  }

  lowestWithin(
    outlines: readonly Outline[],
    first: number,
    last: number,
    v: Float64Array,
    points: Float64Array,
    at: number,
  ): number {
    const { a, rho } = this.earth;
    const scale = -a / Math.sqrt(dotAt(v, 0, v, 0) + (1 / rho - 1) * v[2] * v[2]);
    writeXyz({ x: scale * v[0], y: scale * v[1], z: (scale * v[2]) / rho }, target, 0);
    for (let region = first; region <= last; region++)
      if (!outlines[region].contains(target, 0)) return Infinity;
    return along(xyzAt(v, 0), xyzAt(points, at), xyzAt(target, 0));
  }
}
