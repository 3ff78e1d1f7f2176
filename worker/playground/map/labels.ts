/** The number and the name of each region, at the region itself, where they also serve to drag it by. */

import { type Box, LabelGrid } from "../../../shared/formats/draw/labels.ts";
import { apart } from "../../../shared/formats/draw/projection.ts";
import { type Mark, pointsOf } from "../../../shared/formats/draw/scene.ts";
import { printable, shortened } from "../../../shared/formats/wording.ts";
import type { Point } from "../../../shared/schema/types.ts";
import type { Place } from "../model/sketch.ts";
import type { Brush } from "./brush.ts";
import { type Anchor, anchorOf } from "./probe.ts";
import type { Shown, View } from "./view.ts";

const HEIGHT = 20;

/** With more regions than this in sight, only the ends and those picked out have a label. */
const CROWD = 90;

/** A number goes inside its region if that leaves this many pixels around its middle. */
const ROOM = 13;

/** The parts of a union that get its number. */
const MOST_PARTS = 6;

interface Label {
  readonly place: Place;
  readonly badge: string;
  readonly name: string;
  readonly width: number;
  readonly at: Point;
  /** The pixels from there to the region's outline. */
  readonly room: number;
  /** A further part of a union is labelled only if its number fits inside. */
  readonly isSpare: boolean;
  box?: Box;
}

const anchors = new WeakMap<Mark[], Anchor[]>();

/** The roomiest first. */
function anchorsOf(marks: Mark[]): Anchor[] {
  if (!anchors.has(marks))
    anchors.set(
      marks,
      marks
        .slice(0, MOST_PARTS)
        .map(anchorOf)
        .sort((a, b) => b.room - a.room),
    );
  return anchors.get(marks) as Anchor[];
}

function labelsOf(brush: Brush, { place, region, marks }: Shown): Label[] {
  const name = shortened(printable(region.name ?? ""), 24);
  const isEnd = typeof place !== "number";
  const badge = isEnd ? name || (place === "start" ? "Start" : "End") : String(place + 1);
  const width = Math.max(HEIGHT, brush.context.measureText(badge).width + (isEnd ? 16 : 10));
  return anchorsOf(marks).map(({ at, room }, i) => ({
    place,
    badge,
    name: isEnd ? "" : name,
    width,
    at: brush.camera.toPixel(at),
    room: room * brush.camera.scale,
    isSpare: i > 0,
  }));
}

function around([x, y]: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** Gives a box to each number that fits inside its region, clear of the ends and of the other numbers. */
function placeInside(labels: Label[]): void {
  const taken = labels.filter(({ place }) => typeof place !== "number").map(({ at }) => ({ at, width: 16 }));
  for (const label of labels) {
    const isFree = taken.every(({ at, width }) => apart(at, label.at) > (width + label.width) / 2);
    if (label.room < ROOM || !isFree) continue;
    label.box = around(label.at, label.width, HEIGHT);
    taken.push(label);
  }
}

/** The map as a grid in which the other labels find room. */
function gridFor({ camera }: Brush, labels: Label[], outlines: Point[][], path: Point[]): LabelGrid {
  const { width, height, toPixel } = camera;
  const grid = new LabelGrid({ x: 0, y: 0, width, height });
  for (const points of outlines.slice(0, 200)) {
    if (points.length < 200) grid.shun([...points, points[0]].map(toPixel), 1);
  }
  if (path.length < 1000) grid.shun(path.map(toPixel), 6);
  for (const { at, box = around(at, 12, 12) } of labels) {
    if (box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height)
      grid.reserve(box);
  }
  return grid;
}

/** Paints the name, and returns the box for the number; nothing if there is no room. */
function placeAround(brush: Brush, grid: LabelGrid, { name, at, room, box, width }: Label): Box | undefined {
  const { context, colors, camera } = brush;
  brush.setFont(500, 12.5);
  const nameWidth = name ? context.measureText(name).width + 5 : 0;
  if (box && (!name || Math.hypot(nameWidth / 2, 1.4 * HEIGHT) < room)) {
    brush.text(name, [at[0], at[1] + HEIGHT + 1], colors.ink, "center", false);
    return box;
  }
  const own = box ? 0 : width;
  const spot = grid.place(at, own + nameWidth, HEIGHT);
  if (!spot) return box;
  const isLeft = spot.x + spot.width / 2 < at[0] - 1;
  const beside = { ...spot, x: spot.x + (isLeft ? nameWidth : 0), width: own };
  const near = [beside.x + own / 2, beside.y + HEIGHT / 2];
  if (!box && apart(near, at) > 20 + own / 2)
    brush.line([camera.toFlat(at), camera.toFlat(near)], colors.muted, 0.75);
  brush.text(name, [spot.x + (isLeft ? 0 : own + 5), spot.y + HEIGHT / 2], colors.ink);
  return box ?? beside;
}

function paintBadge(brush: Brush, { badge }: Label, { x, y, width }: Box, color: string): void {
  const { context, colors } = brush;
  context.fillStyle = color;
  context.beginPath();
  context.roundRect(x, y, width, HEIGHT, HEIGHT / 2);
  context.fill();
  brush.setFont(600, 11.5);
  brush.text(badge, [x + width / 2, y + HEIGHT / 2 + 0.5], colors.map, "center", false);
}

export function paintLabels(
  brush: Brush,
  view: View,
  shown: Shown[],
  path: Point[],
  faulty: Map<Place, string>,
): void {
  const { colors } = brush;
  const isPicked = ({ place }: Shown): boolean =>
    typeof place !== "number" ||
    place === view.store.state.selected ||
    place === view.hovered ||
    faulty.has(place);
  const chosen = shown.length > CROWD ? shown.filter(isPicked) : shown;
  brush.setFont(600, 11.5);
  const labels = chosen.flatMap((each) => labelsOf(brush, each));
  placeInside(labels);
  const outlines = chosen.flatMap(({ marks }) => marks.flatMap(pointsOf));
  const grid = gridFor(brush, labels, outlines, path);
  view.badges = [];
  for (const label of labels) {
    const { place, isSpare } = label;
    const box = isSpare && !label.box ? undefined : placeAround(brush, grid, label);
    if (!box) continue;
    const usual = typeof place === "number" ? colors.region : colors.ink;
    paintBadge(brush, label, box, faulty.has(place) ? colors.danger : usual);
    view.badges.push({ place, box });
  }
}
