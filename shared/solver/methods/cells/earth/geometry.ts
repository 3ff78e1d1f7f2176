/**
 * Minorants of the geodesic distance d. R and r are the greatest and the least radius of curvature, and b is the
 * polar radius. docs/internals/earth.md derives both.
 *
 * By the chord c: d ≥ G(c), the arc of radius R over c. G is convex and increasing, and c ≥ z·(q − p) for any
 * unit z, so d ≥ G(c₀) + G′(c₀)·(z·(q − p) − c₀).
 *
 * By the geodesic from p₀ to q₀, with unit tangents v and w there. For points within δ of those and at most D
 * apart, d ≥ d₀ + w·(q − q₀) − v·(p − p₀) − Σ δ²·(tan(D/2b)/2b + δ/6r²). And ‖p − p₀‖² ≤ 2R·up·(p₀ − p), which
 * makes the last term linear too. This one is exact at p₀ and q₀, but dear.
 */
import type { Work } from "../../../budget/work.ts";
import { costOfGeodesic, geodesicBetween } from "../../../spaces/earth/ray.ts";
import {
  along,
  chord,
  combine,
  type Earth,
  inner,
  SHORT_CHORD,
  SITE_ERROR,
  stretch,
  stretchRate,
  unit,
  writeXyz,
  type Xyz,
  xyzAt,
} from "../../../spaces/earth/surface.ts";
import {
  ALONG,
  COSINE,
  COST,
  FOOT,
  footOf,
  isAtFoot,
  land,
  landing,
  leastAgainst,
  leastTilted,
  ray,
} from "../surface/affine.ts";
import { C, chordBetween, coordinate, dotAt, HALF, N, reachOf, SLACK, U } from "../surface/box.ts";
import type { Geometry } from "../surface/geometry.ts";
import type { Outline } from "../surface/outline.ts";

const byChord = new Float64Array(4);
const target = new Float64Array(3);
/** v and w of the last minorant. */
const slopes = new Float64Array(6);

export class EarthGeometry implements Geometry {
  /** Pays for geodesics. */
  work: Work;
  private readonly earth: Earth;
  /** Up to this chord, `Earth.estimate` errs by under a thousandth of epsilon. */
  private readonly short: number;
  /** From this chord on, G may lose a quarter of epsilon. */
  private readonly long: number;
  /** c₀ and G′(c₀) of the last ray. */
  private aimedChord = 0.5;
  private aimedRate = 1.5;

  constructor(earth: Earth, epsilon: number, work: Work) {
    this.earth = earth;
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

  /** It leaves w as the last three of `slopes`. */
  private aimByChord(boxes: Float64Array, a: number, side: number, points: Float64Array, at: number): void {
    const ux = boxes[a + U];
    const uy = boxes[a + U + 1];
    const uz = boxes[a + U + 2];
    const nx = boxes[a + N];
    const ny = boxes[a + N + 1];
    const nz = boxes[a + N + 2];
    const mx = uy * nz - uz * ny;
    const my = uz * nx - ux * nz;
    const mz = ux * ny - uy * nx;
    const dx = points[at] - boxes[a + C];
    const dy = points[at + 1] - boxes[a + C + 1];
    const dz = points[at + 2] - boxes[a + C + 2];
    const ahead = dx * ux + dy * uy + dz * uz;
    const across = dx * nx + dy * ny + dz * nz || 1e-100;
    const above = dx * mx + dy * my + dz * mz;
    const off = Math.sqrt(across * across + above * above);
    const foot = footOf(boxes, a, side, ahead, off);
    const squared = (ahead - foot) * (ahead - foot) + off * off;
    const c = Math.sqrt(squared);
    const hasDirection = !isAtFoot(boxes, a, squared);
    const zu = hasDirection ? (ahead - foot) / c : boxes[a + side + ALONG];
    const zOff = hasDirection ? 1 / c : boxes[a + side + COSINE] / off;
    const reached = zu * ahead + zOff * off * off;
    ray[FOOT] = foot;
    const xx = (c / this.earth.flattest) ** 2;
    const rate = stretchRate(xx);
    this.aimedChord = c;
    this.aimedRate = rate;
    const wu = rate * zu;
    const wn = rate * zOff * across;
    const wm = rate * zOff * above;
    slopes[3] = wu * ux + wn * nx + wm * mx;
    slopes[4] = wu * uy + wn * ny + wm * my;
    slopes[5] = wu * uz + wn * nz + wm * mz;
    ray[COST] =
      leastAgainst(boxes, a, side, wu, wn) + c * stretch(xx) + rate * (reached - c - boxes[a + SLACK]);
  }

  cast(boxes: Float64Array, a: number, b: number, side: number): void {
    this.aimByChord(boxes, a, side, boxes, b + C);
    const c = this.aimedChord;
    let s = 0;
    if (c < 3 * boxes[b + HALF]) {
      for (let k = 0; k < 3; k++) target[k] = boxes[a + C + k] + ray[FOOT] * boxes[a + U + k];
      s = landing(boxes, b, side, coordinate(boxes, b, U, target, 0), coordinate(boxes, b, N, target, 0));
      for (let k = 0; k < 3; k++) target[k] = boxes[b + C + k] + s * boxes[b + U + k];
      this.aimByChord(boxes, a, side, target, 0);
    }
    ray[0] = dotAt(slopes, 3, boxes, b + U);
    ray[1] = dotAt(slopes, 3, boxes, b + N);
    ray[COST] -= s * ray[0] + this.aimedRate * boxes[b + SLACK];
    if (!this.affordsGeodesic(boxes[a + HALF] + boxes[b + HALF])) return;
    const center = xyzAt(boxes, b + C);
    const q = this.earth.pointOver(center);
    const cost = this.costByGeodesic(boxes, a, side, q, chord(q, center) + reachOf(boxes, b));
    byChord.set(ray);
    ray[COST] = cost;
    writeXyz(q, target, 0);
    land(boxes, b, slopes, 3, target, 0);
    if (!(ray[COST] > byChord[COST])) ray.set(byChord);
  }

  aim(boxes: Float64Array, a: number, side: number, points: Float64Array, at: number): void {
    this.aimByChord(boxes, a, side, points, at);
    if (this.affordsGeodesic(boxes[a + HALF]))
      ray[COST] = Math.max(ray[COST], this.costByGeodesic(boxes, a, side, xyzAt(points, at), 0));
  }

  /** For the last ray. The geodesic pays only once the cells are so small that the chord's loss is the greater. */
  private affordsGeodesic(size: number): boolean {
    const c = this.aimedChord;
    if (c < this.long) return false;
    const xx = (c / this.earth.flattest) ** 2;
    const loss = c * xx * ((this.earth.rho - 1) / 8 + 2e-4 * xx * xx * xx);
    return size * size < 16 * c * loss && this.work.spend(costOfGeodesic(c));
  }

  /** The bound at q of the ray along the geodesic from the last foot. It leaves w as the last three of `slopes`. */
  private costByGeodesic(boxes: Float64Array, a: number, side: number, q: Xyz, reach: number): number {
    const center = xyzAt(boxes, a + C);
    const p = this.earth.pointOver(combine(1, center, ray[FOOT], xyzAt(boxes, a + U)));
    const value = this.byGeodesic(p, q, chord(p, center) + reachOf(boxes, a), reach, slopes);
    return value + leastTilted(boxes, a, side, slopes) + along(xyzAt(slopes, 0), center, p);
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
