/**
 * Coordinate ascent on the dual bound. With a and b the directions of its neighbours, the leg from disk P to
 * disk Q takes the z that maximises
 *
 *     z·(Q − P) − rP·‖z − a‖ − rQ·‖b − z‖        over ‖z‖ ≤ 1
 *
 * The maximum is at z = a (P is passed through, and is active no longer), at z = b (likewise Q), inside the
 * unit circle (both stand at a corner of their lens) or on it (a Newton search in one angle). A corner does
 * not move with its bend, so the legs beside it see it as a disk of radius 0.
 */

import { type ActiveDisks, CORNER, OPEN, PLAIN } from "./active-disks.ts";
import { shareOfBend, tryCorner } from "./disk-corner.ts";

const MAX_NEWTON_STEPS = 8;

/** Keeps 0/0 out of a normalisation. */
const TINY = 1e-300;

/** Whether the disk at (dx, dy) meets the ray from the origin along z, which is a unit vector or 0. */
export function meetsRay(dx: number, dy: number, radius: number, zx: number, zy: number): boolean {
  const across = dx * zy - dy * zx;
  return dx * zx + dy * zy > 0 ? across * across <= radius * radius : dx * dx + dy * dy <= radius * radius;
}

/** 1 if (dx, dy) is ahead of z and to its left, -1 if ahead and to its right, 0 if it is not ahead. */
function hand(dx: number, dy: number, zx: number, zy: number): number {
  return dx * zx + dy * zy <= 0 ? 0 : dy * zx > dx * zy ? 1 : -1;
}

/** The radius within which an active disk's point can move when the leg on its other side is `otherLeg`. */
function freeRadius(active: ActiveDisks, disk: number, otherLeg: number): number {
  return active.kind[otherLeg] === CORNER ? 0 : active.radius[disk];
}

/** Moves an active disk's point to where its bend puts it, unless it is at a corner. */
function settle(active: ActiveDisks, p: number): void {
  const { zx, zy, kind } = active;
  const before = active.previous[p];
  if (kind[p] === CORNER || kind[before] === CORNER) return;
  const bendX = zx[p] - zx[before];
  const bendY = zy[p] - zy[before];
  const reach = active.radius[p] / Math.sqrt(bendX * bendX + bendY * bendY + TINY);
  active.x[p] = active.centerX[p] + reach * bendX;
  active.y[p] = active.centerY[p] + reach * bendY;
}

/** Takes disk q out. The two legs beside it become one, with the direction of leg `kept`. */
function deactivate(active: ActiveDisks, q: number, kept: number): void {
  const { next, zx, zy } = active;
  const p = active.previous[q];
  const r = next[q];
  zx[p] = zx[kept];
  zy[p] = zy[kept];
  next[q] = -1;
  active.join(p, r, active.kind[kept]);
  settle(active, p);
  settle(active, r);
  active.wake(active.previous[p]);
  active.wake(r);
}

/**
 * Turns leg p to its best unit direction, and moves its disks' points to match. The objective has a kink
 * where z meets a or b. Where the hand of the turn is known, the normal is taken from z + a and not from
 * z − a, which goes smoothly through the kink.
 */
function turnLeg(active: ActiveDisks, p: number, handP: number, handQ: number, tolerance: number): void {
  const { x, y, zx, zy } = active;
  const before = active.previous[p];
  const q = active.next[p];
  const radiusP = freeRadius(active, p, before);
  const radiusQ = freeRadius(active, q, q);
  const fromX = radiusP > 0 ? active.centerX[p] : x[p];
  const fromY = radiusP > 0 ? active.centerY[p] : y[p];
  const toX = radiusQ > 0 ? active.centerX[q] : x[q];
  const toY = radiusQ > 0 ? active.centerY[q] : y[q];
  const dx = toX - fromX;
  const dy = toY - fromY;
  const ax = zx[before];
  const ay = zy[before];
  const bx = zx[q];
  const by = zy[q];
  let ux = zx[p];
  let uy = zy[p];
  for (let step = 0; ; step++) {
    const grazesP = handP !== 0 && ux * ax + uy * ay > 0;
    const grazesQ = handQ !== 0 && ux * bx + uy * by > 0;
    let px = grazesP ? -handP * (uy + ay) : ux - ax;
    let py = grazesP ? handP * (ux + ax) : uy - ay;
    let qx = grazesQ ? -handQ * (uy + by) : bx - ux;
    let qy = grazesQ ? handQ * (ux + bx) : by - uy;
    const overP = 1 / Math.sqrt(px * px + py * py + TINY);
    const overQ = 1 / Math.sqrt(qx * qx + qy * qy + TINY);
    px *= overP;
    py *= overP;
    qx *= overQ;
    qy *= overQ;
    const legX = dx + radiusQ * qx - radiusP * px;
    const legY = dy + radiusQ * qy - radiusP * py;
    const along = legX * ux + legY * uy;
    const across = legY * ux - legX * uy;
    if (step === MAX_NEWTON_STEPS || (step > 0 && across * across <= tolerance * along)) {
      x[p] = fromX + radiusP * px;
      y[p] = fromY + radiusP * py;
      x[q] = toX + radiusQ * qx;
      y[q] = toY + radiusQ * qy;
      break;
    }
    const facingP = Math.abs(px * ux + py * uy);
    const facingQ = Math.abs(qx * ux + qy * uy);
    const stiffness =
      Math.abs(along) +
      radiusP * facingP * (grazesP ? 0.5 : overP * facingP) +
      radiusQ * facingQ * (grazesQ ? 0.5 : overQ * facingQ);
    // A leg that points backwards between disjoint disks starts again from the line of their centres.
    const restarts =
      along < 0 && step === 0 && dx * dx + dy * dy >= (radiusP + radiusQ) * (radiusP + radiusQ);
    const vx = restarts ? dx : stiffness * ux - across * uy;
    const vy = restarts ? dy : stiffness * uy + across * ux;
    const size = Math.sqrt(vx * vx + vy * vy);
    if (size > 0) {
      ux = vx / size;
      uy = vy / size;
    }
  }
  zx[p] = ux;
  zy[p] = uy;
}

/** Whether leg p is longer than its part along z by at most half the tolerance. */
export function isBalanced(active: ActiveDisks, p: number, tolerance: number): boolean {
  const { x, y, zx, zy, kind } = active;
  if (kind[p] !== PLAIN) return kind[p] === OPEN;
  const q = active.next[p];
  const dx = x[q] - x[p];
  const dy = y[q] - y[p];
  const across = dy * zx[p] - dx * zy[p];
  return across * across <= tolerance * (dx * zx[p] + dy * zy[p] + tolerance / 4);
}

/** Gives leg p its best direction, and wakes the legs that this disturbs. */
export function balance(active: ActiveDisks, p: number, tolerance: number): void {
  const { centerX, centerY, x, y, zx, zy, kind } = active;
  const before = active.previous[p];
  const q = active.next[p];
  const radiusP = freeRadius(active, p, before);
  const radiusQ = freeRadius(active, q, q);
  const dx = (radiusQ > 0 ? centerX[q] : x[q]) - (radiusP > 0 ? centerX[p] : x[p]);
  const dy = (radiusQ > 0 ? centerY[q] : y[q]) - (radiusP > 0 ? centerY[p] : y[p]);
  const bendX = zx[q] - zx[before];
  const bendY = zy[q] - zy[before];

  // If one of the two went, the other would bear the whole bend, and stand on this side of its disk.
  const isStraight = bendX === 0 && bendY === 0;
  const over = 1 / Math.sqrt((isStraight ? dx * dx + dy * dy : bendX * bendX + bendY * bendY) + TINY);
  const sideX = over * (isStraight ? -dx : bendX);
  const sideY = over * (isStraight ? -dy : bendY);
  const withoutPX = dx + radiusQ * sideX;
  const withoutPY = dy + radiusQ * sideY;
  const withoutQX = dx - radiusP * sideX;
  const withoutQY = dy - radiusP * sideY;
  let dropsP = radiusP > 0 && meetsRay(withoutPX, withoutPY, radiusP, zx[before], zy[before]);
  let dropsQ = radiusQ > 0 && meetsRay(withoutQX, withoutQY, radiusQ, zx[q], zy[q]);

  // A corner that is pulled the wrong way lets go of a disk. Jumping to the other corner could go on for ever.
  const wasCorner = kind[p] === CORNER;
  if (wasCorner) {
    const shareP = radiusP * shareOfBend(active, p, q, bendX, bendY);
    const shareQ = radiusQ * shareOfBend(active, q, p, bendX, bendY);
    if (!(shareP > 0 && shareQ > 0)) {
      dropsP = shareP < shareQ;
      dropsQ = true;
    }
  }
  if (dropsP || dropsQ) {
    deactivate(active, dropsP ? p : q, dropsP ? before : q);
    return;
  }

  if (radiusP > 0 && radiusQ > 0 && tryCorner(active, p, q)) {
    kind[p] = CORNER;
    if (wasCorner) return;
  } else {
    kind[p] = PLAIN;
    const handP = hand(withoutPX, withoutPY, zx[before], zy[before]);
    turnLeg(active, p, handP, -hand(withoutQX, withoutQY, zx[q], zy[q]), tolerance);
    if (!isBalanced(active, p, tolerance)) active.wake(p);
  }
  active.threaded[p] = 0;
  if (active.radius[p] > 0) active.wake(before);
  if (active.radius[q] > 0) active.wake(q);
}
