/**
 * Carries a lower bound over one leg: from a bound h on a far cell to a bound on a near cell of
 *
 *     min over q in the far cell of  d(p, q) + h(q),    d the geodesic distance.
 *
 * Once d is replaced by something no greater that is affine in p and q, the minimum is that of a quadratic, and
 * what is left is a quadratic in p. There are two such replacements.
 *
 * By the chord c: d ≥ g(c), the arc over c of the greatest radius of curvature. g is convex and increasing, and
 * c ≥ z·(q − p) for any unit z, so d ≥ g(c₀) + g′(c₀)·(z·(q − p) − c₀).
 *
 * By the geodesic between the cells' middles p₀ and q₀, with unit tangents v and u there. For points within δ
 * of those, on a surface whose radii of curvature are at least R,
 * d ≥ d₀ + u·(q − q₀) − v·(p − p₀) − Σ (δ²·tan(d/2R)/2R + δ³/6R²). This one is tight, but dear.
 */

import { along, chord, type Earth, heading, MEASURE_WORK, stretch } from "../../../spaces/earth/surface.ts";
import { type Bound, FAR, leastOf } from "./bound.ts";
import type { Budget } from "./budget.ts";
import type { Cell } from "./cell.ts";

/** The least over a cell of its bound plus w·(q − its centre), less what its slack may hide; |w| ≤ `norm`. */
function leastTilted(bound: Bound, wx: number, wy: number, wz: number, norm: number): number {
  const { cell } = bound;
  const tilt = wx * cell.halfX + wy * cell.halfY + wz * cell.halfZ;
  const bulge = wx * cell.bulgeX + wy * cell.bulgeY + wz * cell.bulgeZ;
  return leastOf(bound.first - tilt, bound.middle + bulge, bound.last + tilt) - norm * cell.slack;
}

export class LegBound {
  readonly earth: Earth;
  private readonly budget: Budget;
  private readonly curvatureSquared: number;
  /** What the chord may lose on one leg, in metres, before the geodesic is worth its price. */
  tolerance = FAR;

  constructor(earth: Earth, budget: Budget) {
    this.earth = earth;
    this.budget = budget;
    this.curvatureSquared = 1 / earth.flattest ** 2;
  }

  /** Lowers `out`, the near cell's bound, to allow for a leg to the far cell. */
  carry(out: Bound, bound: Bound): void {
    const near = out.cell;
    const far = bound.cell;
    const s = bound.aim(near);
    const dx = far.x - near.x;
    const dy = far.y - near.y;
    const dz = far.z - near.z;
    let wx = dx + s * far.halfX;
    let wy = dy + s * far.halfY;
    let wz = dz + s * far.halfZ;
    const c = Math.sqrt(wx * wx + wy * wy + wz * wz);
    const xx = c * c * this.curvatureSquared;
    const rate = 1 + xx * (1 / 8 + xx * (3 / 128 + xx * (5 / 1024)));
    if (c > 1e-8 * far.size) {
      const scale = rate / c;
      wx *= scale;
      wy *= scale;
      wz *= scale;
    } else {
      // The cells cross or coincide, so the leg has no direction of its own: take the one that levels h.
      const rise = (bound.first - bound.last) / 2;
      const scale = far.size > 1e-12 ? rise / (far.size * Math.max(far.size, Math.abs(rise))) : 0;
      wx = scale * far.halfX;
      wy = scale * far.halfY;
      wz = scale * far.halfZ;
    }
    let centre = c * (stretch(xx) - rate) + wx * dx + wy * dy + wz * dz - rate * near.slack;
    centre += leastTilted(bound, wx, wy, wz, rate);
    let tilt = wx * near.halfX + wy * near.halfY + wz * near.halfZ;
    let bulge = wx * near.bulgeX + wy * near.bulgeY + wz * near.bulgeZ;
    if (centre + tilt >= out.first && centre - bulge >= out.middle && centre - tilt >= out.last) return;

    const lost = c * xx * ((this.earth.rho - 1) / 8 + 2e-4 * xx * xx * xx);
    if (lost > this.tolerance && (near.size + far.size) ** 2 < 16 * lost * c) {
      const plane = this.tangentPlane(near, bound);
      if (plane.centre > centre) ({ centre, tilt, bulge } = plane);
    }
    if (centre + tilt < out.first) {
      out.first = centre + tilt;
      out.firstVia = bound;
    }
    if (centre - bulge < out.middle) out.middle = centre - bulge;
    if (centre - tilt < out.last) {
      out.last = centre - tilt;
      out.lastVia = bound;
    }
  }

  private tangentPlane(near: Cell, bound: Bound): { centre: number; tilt: number; bulge: number } {
    const far = bound.cell;
    const { earth } = this;
    this.budget.pay(MEASURE_WORK + 40);
    const { s12, azi1, azi2 } = earth.course(near.middle, far.middle);
    const v = heading(near.middle, azi1);
    const u = heading(far.middle, azi2);
    const [dp, dq] = [near, far].map((cell) => earth.longestOver(cell.reach + chord(cell, cell.middle)));
    const r = earth.tightest;
    const halfAngle = (s12 + dp + dq) / (2 * r);
    const focus = halfAngle < 1.5 ? Math.tan(halfAngle) : FAR;
    const curving = ((dp * dp + dq * dq) * focus) / (2 * r) + (dp ** 3 + dq ** 3) / (6 * r * r);
    const atCentres = s12 + along(u, far.middle, far) - along(v, near.middle, near) - curving;
    return {
      centre: atCentres + leastTilted(bound, u.x, u.y, u.z, 1) - near.slack,
      tilt: v.x * near.halfX + v.y * near.halfY + v.z * near.halfZ,
      bulge: v.x * near.bulgeX + v.y * near.bulgeY + v.z * near.bulgeZ,
    };
  }
}
