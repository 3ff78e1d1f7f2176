/**
 * Two active disks that share a point, at a corner of their lens. There the bend b − a of the legs
 * around them is shared out along the two outward normals, and the leg between them has z = a + P's share.
 */
import type { ActiveDisks } from "./active-disks.ts";

/** Puts disks p and q at the corner that lies towards (sideX, sideY). False if their circles do not cross. */
export function moveToCorner(
  active: ActiveDisks,
  p: number,
  q: number,
  sideX: number,
  sideY: number,
): boolean {
  const { centerX, centerY, radius, x, y } = active;
  const dx = centerX[q] - centerX[p];
  const dy = centerY[q] - centerY[p];
  const squared = dx * dx + dy * dy;
  const sum = radius[p] + radius[q];
  const difference = radius[p] - radius[q];
  const product = (sum * sum - squared) * (squared - difference * difference);
  if (!(product > 0)) return false;
  const along = 0.5 + (0.5 * sum * difference) / squared;
  const across = ((dx * sideY > dy * sideX ? 0.5 : -0.5) * Math.sqrt(product)) / squared;
  x[p] = x[q] = centerX[p] + along * dx - across * dy;
  y[p] = y[q] = centerY[p] + along * dy + across * dx;
  return true;
}

/** The share of the bend that an active disk at a corner bears, as a multiple of its point less its centre. */
export function shareOfBend(
  active: ActiveDisks,
  disk: number,
  partner: number,
  bendX: number,
  bendY: number,
): number {
  const { centerX, centerY, x, y } = active;
  const otherX = x[disk] - centerX[partner];
  const otherY = y[disk] - centerY[partner];
  const spread = (x[disk] - centerX[disk]) * otherY - (y[disk] - centerY[disk]) * otherX;
  return (bendX * otherY - bendY * otherX) / spread;
}

/** True if leg p can stand at a corner. If its z would be too long, it is left pointing that way. */
export function tryCorner(active: ActiveDisks, p: number, q: number): boolean {
  const { zx, zy } = active;
  const before = active.previous[p];
  const bendX = zx[q] - zx[before];
  const bendY = zy[q] - zy[before];
  if (!moveToCorner(active, p, q, bendX, bendY)) return false;
  const share = shareOfBend(active, p, q, bendX, bendY);
  const middleX = zx[before] + share * (active.x[p] - active.centerX[p]);
  const middleY = zy[before] + share * (active.y[p] - active.centerY[p]);
  const squared = middleX * middleX + middleY * middleY;
  if (!(squared < Infinity)) return false;
  const size = squared > 1 ? Math.sqrt(squared) : 1;
  zx[p] = middleX / size;
  zy[p] = middleY / size;
  return squared <= 1;
}
