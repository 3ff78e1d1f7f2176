/**
 * The elimination for an open chain in up to three dimensions, with its 3×3 blocks in local variables. One pass
 * goes forwards and one back, which is three times as fast. The plane skips all that concerns the third axis.
 */
import { allot, type Numbers } from "./arena.ts";
import type { LegSystem, Legs } from "./legs.ts";
import type { Nodes } from "./nodes.ts";

/** For each leg: the part of L below its diagonal, then each row of D⁻¹L⁻¹[m Q]. */
const RECORD = 15;

export class Elimination3 implements LegSystem {
  private readonly nodes: Nodes;
  private readonly legs: Legs;
  private readonly records: Numbers;

  constructor(nodes: Nodes, legs: Legs) {
    this.nodes = nodes;
    this.legs = legs;
    this.records = allot(RECORD * legs.count);
  }

  private forward(mu: number): boolean {
    const { count, z, spans, room, damping } = this.legs;
    const { leader: slacks, follower: lengths } = this.legs.pairs;
    const { dimension, offset, compliance: w } = this.nodes;
    const { records } = this;
    let xx = w[0];
    let xy = w[1];
    let xz = w[2];
    let yy = w[4];
    let yz = w[5];
    let zz = w[8];
    let mx = 0;
    let my = 0;
    let mz = 0;
    for (let j = 0, i = 0, head = 9, at = 0; j < count; j++, i += 3, head += 9, at += RECORD) {
      const t = lengths[j];
      const over = 1 / slacks[j];
      const aim = t + (mu - t * room[j]) * over;
      const across = t + damping[j];
      const slide = t * over;
      const zx = z[i];
      const zy = z[i + 1];
      // The rows of L⁻¹[m Q] are a, b and c.
      const am = mx + (spans[i] + (offset[i + 3] - offset[i]) - aim * zx);
      const ym = my + (spans[i + 1] + (offset[i + 4] - offset[i + 1]) - aim * zy);
      const ax = xx + (across + slide * zx * zx);
      const ay = xy + slide * zx * zy;
      yy += across + slide * zy * zy;
      const sxy = ay + w[head + 1];
      const d0 = 1 / (ax + w[head]);
      const l10 = sxy * d0;
      const d1 = 1 / (yy + w[head + 4] - l10 * sxy);
      const bm = ym - l10 * am;
      const bx = ay - l10 * ax;
      const by = yy - l10 * ay;
      records[at] = l10;
      records[at + 3] = d0 * am;
      records[at + 4] = d0 * ax;
      records[at + 5] = d0 * ay;
      records[at + 7] = d1 * bm;
      records[at + 8] = d1 * bx;
      records[at + 9] = d1 * by;
      mx = am - d0 * am * ax - d1 * bm * bx;
      my = ym - d0 * am * ay - d1 * bm * by;
      xx = ax - d0 * ax * ax - d1 * bx * bx;
      xy = ay - d0 * ax * ay - d1 * bx * by;
      yy = yy - d0 * ay * ay - d1 * by * by;
      if (dimension < 3) continue;

      const zw = z[i + 2];
      mz += spans[i + 2] + (offset[i + 5] - offset[i + 2]) - aim * zw;
      const az = xz + slide * zx * zw;
      yz += slide * zy * zw;
      zz += across + slide * zw * zw;
      const sxz = az + w[head + 2];
      const l20 = sxz * d0;
      const syz = yz + w[head + 5] - l10 * sxz;
      const l21 = syz * d1;
      const d2 = 1 / (zz + w[head + 8] - l20 * sxz - l21 * syz);
      const bz = yz - l10 * az;
      const cm = mz - l20 * am - l21 * bm;
      const cx = az - l20 * ax - l21 * bx;
      const cy = yz - l20 * ay - l21 * by;
      const cz = zz - l20 * az - l21 * bz;
      records[at + 1] = l20;
      records[at + 2] = l21;
      records[at + 6] = d0 * az;
      records[at + 10] = d1 * bz;
      records[at + 11] = d2 * cm;
      records[at + 12] = d2 * cx;
      records[at + 13] = d2 * cy;
      records[at + 14] = d2 * cz;
      mx -= d2 * cm * cx;
      my -= d2 * cm * cy;
      mz -= d0 * am * az + d1 * bm * bz + d2 * cm * cz;
      xx -= d2 * cx * cx;
      xy -= d2 * cx * cy;
      yy -= d2 * cy * cy;
      xz = az - d0 * ax * az - d1 * bx * bz - d2 * cx * cz;
      yz -= d0 * ay * az + d1 * by * bz + d2 * cy * cz;
      zz -= d0 * az * az + d1 * bz * bz + d2 * cz * cz;
    }
    // Every pivot has a part in the last carry.
    return Number.isFinite(mx + my + mz);
  }

  step(mu: number): boolean {
    if (!this.forward(mu)) return false;
    const { legs, records: r } = this;
    const { dimension, bend, bendStep } = this.nodes;
    const { z } = legs;
    let dx = 0;
    let dy = 0;
    let dz = 0;
    legs.length = 0;
    for (let j = legs.count - 1, i = 3 * j, at = RECORD * j; j >= 0; j--, i -= 3, at -= RECORD) {
      let a = r[at + 4] * dx + r[at + 5] * dy - r[at + 3];
      let b = r[at + 8] * dx + r[at + 9] * dy - r[at + 7];
      let zw = 0;
      if (dimension === 3) {
        const c = r[at + 12] * dx + r[at + 13] * dy + r[at + 14] * dz - r[at + 11];
        a += r[at + 6] * dz - r[at + 1] * c;
        b += r[at + 10] * dz - r[at + 2] * c;
        bendStep[i + 5] = c;
        dz -= c;
        zw = z[i + 2];
      }
      a -= r[at] * b;
      bendStep[i + 3] = a;
      bendStep[i + 4] = b;
      dx -= a;
      dy -= b;
      const zx = z[i];
      const zy = z[i + 1];
      const squared = (zx + dx) * (zx + dx) + (zy + dy) * (zy + dy) + (zw + dz) * (zw + dz);
      const share = legs.move(j, zx * dx + zy * dy + zw * dz, squared, mu);
      z[i] = share * (zx + dx);
      z[i + 1] = share * (zy + dy);
      bend[i + 3] = z[i + 3] - z[i];
      bend[i + 4] = z[i + 4] - z[i + 1];
      if (dimension < 3) continue;
      z[i + 2] = share * (zw + dz);
      bend[i + 5] = z[i + 5] - z[i + 2];
    }
    bendStep[0] = dx;
    bendStep[1] = dy;
    bendStep[2] = dz;
    for (let k = 0; k < 3; k++) bend[k] = z[k];
    return true;
  }
}
