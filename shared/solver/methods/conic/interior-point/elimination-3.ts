/** The elimination for up to three dimensions, with its 3×3 blocks in local variables: four times as fast. */
import { Elimination } from "./elimination.ts";

export class Elimination3 extends Elimination {
  /** Leaves in `left` each leg's D⁻¹ and the part of L below its diagonal, and in `right` its L⁻¹Q. */
  protected override factor(): void {
    const { z, across, along } = this.legs;
    const w = this.nodes.compliance.values;
    const l = this.factors.left.values;
    const y = this.factors.right.values;
    let xx = w[0];
    let xy = w[1];
    let xz = w[2];
    let yy = w[4];
    let yz = w[5];
    let zz = w[8];
    for (let j = 0, at = 0, legs = this.nodes.count - 1; j < legs; j++, at += 9) {
      const t = across[j];
      const slide = along[j];
      const zx = z[3 * j];
      const zy = z[3 * j + 1];
      const zw = z[3 * j + 2];
      xx += t + slide * zx * zx;
      xy += slide * zx * zy;
      xz += slide * zx * zw;
      yy += t + slide * zy * zy;
      yz += slide * zy * zw;
      zz += t + slide * zw * zw;

      const sxy = xy + w[at + 10];
      const sxz = xz + w[at + 11];
      const d0 = 1 / (xx + w[at + 9]);
      const l10 = sxy * d0;
      const l20 = sxz * d0;
      const syz = yz + w[at + 14] - l10 * sxz;
      const d1 = 1 / (yy + w[at + 13] - l10 * sxy);
      const l21 = syz * d1;
      const d2 = 1 / (zz + w[at + 17] - l20 * sxz - l21 * syz);

      const bx = xy - l10 * xx;
      const by = yy - l10 * xy;
      const bz = yz - l10 * xz;
      const cx = xz - l20 * xx - l21 * bx;
      const cy = yz - l20 * xy - l21 * by;
      const cz = zz - l20 * xz - l21 * bz;
      l[at] = d0;
      l[at + 1] = d1;
      l[at + 2] = d2;
      l[at + 3] = l10;
      l[at + 4] = l20;
      l[at + 5] = l21;
      y[at] = xx;
      y[at + 1] = xy;
      y[at + 2] = xz;
      y[at + 3] = bx;
      y[at + 4] = by;
      y[at + 5] = bz;
      y[at + 6] = cx;
      y[at + 7] = cy;
      y[at + 8] = cz;
      zz -= xz * xz * d0 + bz * bz * d1 + cz * cz * d2;
      yz -= xy * xz * d0 + by * bz * d1 + cy * cz * d2;
      yy -= xy * xy * d0 + by * by * d1 + cy * cy * d2;
      xz -= xx * xz * d0 + bx * bz * d1 + cx * cz * d2;
      xy -= xx * xy * d0 + bx * by * d1 + cx * cy * d2;
      xx -= xx * xx * d0 + bx * bx * d1 + cx * cx * d2;
    }
  }

  protected override substitute(share: 0 | 1): void {
    const { count, bendStep } = this.nodes;
    const { misfit, zStep } = this.legs;
    const l = this.factors.left.values;
    const y = this.factors.right.values;
    const last = 3 * (count - 1);
    let mx = this.load[0];
    let my = this.load[1];
    let mz = this.load[2];
    for (let i = 0, at = 0; i < last; i += 3, at += 9) {
      mx += share * misfit[i];
      my += share * misfit[i + 1];
      mz += share * misfit[i + 2];
      const rest = my - l[at + 3] * mx;
      const a = l[at] * mx;
      zStep[i] = a;
      const b = l[at + 1] * rest;
      zStep[i + 1] = b;
      const c = l[at + 2] * (mz - l[at + 4] * mx - l[at + 5] * rest);
      zStep[i + 2] = c;
      mx -= a * y[at] + b * y[at + 3] + c * y[at + 6];
      my -= a * y[at + 1] + b * y[at + 4] + c * y[at + 7];
      mz -= a * y[at + 2] + b * y[at + 5] + c * y[at + 8];
    }
    let dx = zStep[last];
    let dy = zStep[last + 1];
    let dz = zStep[last + 2];
    for (let i = last - 3, at = 3 * i; i >= 0; i -= 3, at -= 9) {
      const c = l[at + 2] * (y[at + 6] * dx + y[at + 7] * dy + y[at + 8] * dz) - zStep[i + 2];
      const b = l[at + 1] * (y[at + 3] * dx + y[at + 4] * dy + y[at + 5] * dz) - zStep[i + 1] - l[at + 5] * c;
      const a =
        l[at] * (y[at] * dx + y[at + 1] * dy + y[at + 2] * dz) - zStep[i] - l[at + 4] * c - l[at + 3] * b;
      bendStep[i + 3] = a;
      dx -= a;
      zStep[i] = dx;
      bendStep[i + 4] = b;
      dy -= b;
      zStep[i + 1] = dy;
      bendStep[i + 5] = c;
      dz -= c;
      zStep[i + 2] = dz;
    }
  }
}
