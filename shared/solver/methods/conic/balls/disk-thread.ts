/**
 * Places the disks that a leg passes on that leg, each at the first place that is not before
 * the one placed last. If that fails, the disk that is missed by most becomes active.
 */

import { type ActiveDisks, CORNER, OPEN, PLAIN } from "./active-disks.ts";
import { balance, meetsRay } from "./disk-balance.ts";
import { moveToCorner } from "./disk-corner.ts";

/** Makes disk k active on leg p. Both halves keep the leg's direction. */
function splitLeg(active: ActiveDisks, p: number, k: number, firstKind: number, secondKind: number): void {
  const q = active.next[p];
  active.zx[k] = active.zx[p];
  active.zy[k] = active.zy[p];
  active.join(k, q, secondKind);
  active.join(p, k, firstKind);
}

function activate(active: ActiveDisks, p: number, k: number, tolerance: number): void {
  const { centerX, centerY, x, y, zx, zy, kind } = active;
  const isFreeStart = kind[p] === OPEN && p === 0;
  const isFreeEnd = kind[p] === OPEN && !isFreeStart;
  // The half to balance first is the one whose other end cannot see the disk. The other would drop it again.
  const isAhead = meetsRay(centerX[k] - x[p], centerY[k] - y[p], active.radius[k], zx[p], zy[p]);
  splitLeg(active, p, k, isFreeStart ? OPEN : PLAIN, isFreeEnd ? OPEN : PLAIN);
  x[k] = centerX[k];
  y[k] = centerY[k];
  balance(active, isFreeStart || (isAhead && !isFreeEnd) ? k : p, tolerance);
}

/** The leg meets both disks, but k before j. It must go through their lens, or turn back. */
function addPair(active: ActiveDisks, p: number, j: number, k: number, tolerance: number): void {
  const { centerX, centerY, x, y, zx, zy } = active;
  splitLeg(active, p, k, PLAIN, PLAIN);
  splitLeg(active, p, j, PLAIN, PLAIN);
  if (!moveToCorner(active, j, k, zy[p], -zx[p])) {
    x[j] = centerX[j];
    y[j] = centerY[j];
    x[k] = centerX[k];
    y[k] = centerY[k];
    zx[j] = -zx[p];
    zy[j] = -zy[p];
    balance(active, j, tolerance);
    return;
  }
  // The lens lies to one side of the leg, and its nearer corner is the one to try.
  if ((x[j] - x[p]) * zy[p] >= (y[j] - y[p]) * zx[p]) moveToCorner(active, j, k, -zy[p], zx[p]);
  active.kind[j] = CORNER;
  balance(active, p, tolerance);
  if (active.next[k] >= 0) balance(active, k, tolerance);
}

/** A miss of at most `tolerance` is made up by a detour. */
export function thread(active: ActiveDisks, p: number, tolerance: number): void {
  const { centerX, centerY, radius, x, y } = active;
  const q = active.next[p];
  const isOpen = active.kind[p] === OPEN;
  const fromX = isOpen && p === 0 ? x[q] : x[p];
  const fromY = isOpen && p === 0 ? y[q] : y[p];
  const dx = isOpen ? 0 : x[q] - fromX;
  const dy = isOpen ? 0 : y[q] - fromY;
  const length = Math.sqrt(dx * dx + dy * dy);
  const ux = length > 0 ? dx / length : 1;
  const uy = length > 0 ? dy / length : 0;

  let reached = 0;
  let leader = -1;
  let worst = -1;
  let worstLeader = -1;
  let worstMiss = tolerance;
  for (let k = active.after(p); k !== q; k = active.after(k)) {
    const along = (centerX[k] - fromX) * ux + (centerY[k] - fromY) * uy;
    const across = (centerY[k] - fromY) * ux - (centerX[k] - fromX) * uy;
    const room = radius[k] * radius[k] - across * across;
    const ahead = along - reached;
    if (ahead * ahead > room) {
      const entry = ahead > 0 && room >= 0 ? along - Math.sqrt(room) : Infinity;
      if (entry <= length) {
        reached = entry;
        leader = k;
      } else {
        const nearest = along < reached ? reached : along > length ? length : along;
        const away = Math.sqrt((along - nearest) * (along - nearest) + across * across);
        if (away - radius[k] > worstMiss) {
          worstMiss = away - radius[k];
          worst = k;
          worstLeader = ahead < 0 && room >= 0 && (along >= 0 || along * along <= room) ? leader : -1;
        }
        if (away - radius[k] <= tolerance) reached = nearest;
        const share = away > 0 ? radius[k] / away : 0;
        x[k] = centerX[k] + share * (fromX + nearest * ux - centerX[k]);
        y[k] = centerY[k] + share * (fromY + nearest * uy - centerY[k]);
        continue;
      }
    }
    x[k] = fromX + reached * ux;
    y[k] = fromY + reached * uy;
  }
  if (worst < 0 || !active.mayTry(worst)) return;

  if (worstLeader >= 0) addPair(active, p, worstLeader, worst, tolerance);
  else activate(active, p, worst, tolerance);
}
