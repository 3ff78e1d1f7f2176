/** Where cells and legs meet a zone. Its outlines are split only as finely as each question needs. */

import type { Station } from "../../../spaces/earth/curves.ts";
import {
  along,
  chord,
  combine,
  MEASURE_WORK,
  PLACE_WORK,
  type Site,
  type Xyz,
} from "../../../spaces/earth/surface.ts";
import { isCircular, type Zone } from "../../../spaces/earth/zones.ts";
import type { Budget } from "./budget.ts";
import { type Cell, cellOfCells, cellOfEdges, Piece } from "./cell.ts";

const FEW_OUTLINES = 6;

/** The first cells of a zone: each outline in up to four, or a few clusters of many outlines. */
export function coverOf(zone: Zone, budget: Budget): Cell[] {
  if (zone.cover) return zone.cover;
  const outlines = zone.arcs.length + zone.lines.length;
  budget.hold(outlines + 1);
  budget.pay(3 * PLACE_WORK * outlines + zone.lines.reduce((sum, line) => sum + 3 * line.length, 0));
  let cells = [...zone.arcs.map((arc) => new Piece(arc)), ...zone.lines.map(cellOfEdges)];
  if (outlines > FEW_OUTLINES) cells = [cellOfCells(cells)];
  for (let depth = 0; depth < 2; depth++) {
    const coarse = cells;
    cells = [];
    for (const cell of coarse) {
      if (cell.thickness > 0.5 * cell.size + 1e-6) cells.push(...budget.split(cell));
      else cells.push(cell);
    }
  }
  zone.cover = cells;
  return cells;
}

function halvesOf(cell: Cell, budget: Budget): Cell[] {
  if (cell.halves) return cell.halves;
  budget.hold(2);
  cell.halves = budget.split(cell);
  return cell.halves;
}

/** The unit normal of the plane through two sites and the earth's centre; 0 if they are one site. */
function sideways(from: Xyz, to: Xyz): Xyz {
  const x = from.y * (to.z - from.z) - from.z * (to.y - from.y);
  const y = from.z * (to.x - from.x) - from.x * (to.z - from.z);
  const z = from.x * (to.y - from.y) - from.y * (to.x - from.x);
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  return { x: x / length, y: y / length, z: z / length };
}

/** Whether a cell stays more than `margin` to one side of a plane. */
function isBeside(cell: Cell, origin: Xyz, normal: Xyz, margin: number): boolean {
  const first = along(normal, origin, cell.first);
  const last = along(normal, origin, cell.last);
  return Math.max(Math.min(first, last), -Math.max(first, last)) > margin + cell.thickness;
}

/** False only if the two have no point in common. */
function mayMeet(cell: Cell, outline: Cell, budget: Budget): boolean {
  budget.pay(2);
  if (chord(cell, outline) > cell.reach + outline.reach) return false;
  budget.pay(8);
  if (isBeside(outline, cell, sideways(cell.first, cell.last), cell.thickness)) return false;
  if (isBeside(cell, outline, sideways(outline.first, outline.last), outline.thickness)) return false;
  if (outline.thickness <= 2 * cell.thickness) return true;
  return halvesOf(outline, budget).some((half) => mayMeet(cell, half, budget));
}

export function holds(zone: Zone, site: Site, budget: Budget): boolean {
  if (!zone.contains) return false;
  budget.pay(zone.cost);
  return zone.contains(site);
}

/** "astride" if it cannot be told. A zone that has no inside leaves every cell outside. */
export function placeOf(cell: Cell, zone: Zone, budget: Budget): "inside" | "outside" | "astride" {
  if (!zone.contains) return "outside";
  budget.pay(2);
  if (chord(cell, zone.middle) > cell.reach + zone.extent) return "outside";
  if (cell.reach > 1e-7 && coverOf(zone, budget).some((outline) => mayMeet(cell, outline, budget))) {
    return "astride";
  }
  return holds(zone, cell.middle, budget) ? "inside" : "outside";
}

/** Roughly where a leg first crosses a zone's outlines, if it does so well before its end. */
export function firstCrossing(zone: Zone, from: Site, to: Site, budget: Budget): Station | undefined {
  const length = chord(from, to);
  if (length < 1e-3) return undefined;
  const ahead = { x: (to.x - from.x) / length, y: (to.y - from.y) / length, z: (to.z - from.z) / length };
  let nearest = length - 1e-3 * Math.min(length, zone.extent);
  if (isCircular(zone)) {
    const [circle] = zone.arcs;
    const abreast = along(ahead, from, zone.middle);
    const half = Math.sqrt(zone.extent ** 2 + abreast ** 2 - chord(from, zone.middle) ** 2);
    const reached = abreast > half ? abreast - half : abreast + half;
    if (!(reached > 0 && reached < nearest)) return undefined;
    budget.pay(MEASURE_WORK + PLACE_WORK);
    return circle.at(circle.foot(circle.earth.siteOver(combine(1, from, reached, ahead))));
  }
  const normal = sideways(from, to);
  let found: [Cell, number] | undefined;
  const visit = (cell: Cell): void => {
    budget.pay(4);
    const distance = along(ahead, from, cell);
    if (distance - cell.reach > nearest || distance < -cell.reach || isBeside(cell, from, normal, 0)) return;
    if (cell.thickness > 1e-5 * length + 1e-6) {
      halvesOf(cell, budget).forEach(visit);
      return;
    }
    const first = along(normal, from, cell.first);
    const last = along(normal, from, cell.last);
    const s = (first + last) / (first - last);
    const reached = distance + s * along(ahead, cell, cell.last);
    if (Math.abs(s) <= 1 && reached > 0 && reached < nearest) [nearest, found] = [reached, [cell, s]];
  };
  coverOf(zone, budget).forEach(visit);
  return found?.[0].stationAt(found[1]);
}
