/** The number and the name of each region. They keep to the region and not to the path, so a drag leaves them still. */
import { type Box, LabelGrid } from "../../../shared/formats/draw/labels.ts";
import { pointsOf } from "../../../shared/formats/draw/scene.ts";
import { printable, shortened } from "../../../shared/formats/wording.ts";
import type { Point } from "../../../shared/schema/types.ts";
import type { Place } from "../model/sketch.ts";
import type { Brush } from "./brush.ts";
import { anchorOf, apart } from "./probe.ts";
import type { Shown, View } from "./view.ts";

const HEIGHT = 20;

/** With more regions than this in sight, only the ends and those picked out have a label. */
const CROWD = 90;

/** A number goes inside its region if that leaves this many pixels around its middle. */
const ROOM = 13;

export function badgeText(place: Place, isClosed: boolean): string {
  if (typeof place === "number") return String(place + 1);
  return place === "end" ? "End" : isClosed ? "Start and end" : "Start";
}

interface Label {
  readonly place: Place;
  readonly badge: string;
  readonly name: string;
  readonly width: number;
  readonly at: Point;
  readonly hasRoom: boolean;
  box?: Box;
}

function labelOf(brush: Brush, { place, region, marks }: Shown, isClosed: boolean): Label {
  const { at, room } = marks
    .slice(0, 8)
    .map(anchorOf)
    .reduce((best, next) => (next.room > best.room ? next : best));
  const badge = badgeText(place, isClosed);
  return {
    place,
    badge,
    name: shortened(printable(region.name ?? ""), 24),
    width: Math.max(HEIGHT, brush.context.measureText(badge).width + (typeof place === "number" ? 10 : 16)),
    at: brush.camera.toPixel(at),
    hasRoom: room * brush.camera.scale >= ROOM,
  };
}

function around([x, y]: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** Numbers that fit inside their regions go there, the smallest region first. The grid places the others. */
function placeBadges(labels: Label[], grid: LabelGrid, isInSight: (box: Box) => boolean): void {
  const inside: Label[] = [];
  for (const label of labels) {
    const isFree = inside.every(({ at, width }) => apart(at, label.at) > (width + label.width) / 2);
    if (label.hasRoom && isFree) {
      label.box = around(label.at, label.width, HEIGHT);
      inside.push(label);
    }
    const taken = label.box ?? around(label.at, 12, 12);
    if (isInSight(taken)) grid.reserve(taken);
  }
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
  const { camera, colors, context } = brush;
  const { sketch, selected } = view.store.state;
  const isCrowded = shown.length > CROWD;
  const isPicked = ({ place }: Shown): boolean =>
    typeof place !== "number" || place === selected || place === view.hovered || faulty.has(place);
  brush.setFont(600, 11.5);
  const chosen = isCrowded ? shown.filter(isPicked) : shown;
  const labels = chosen.map((each) => labelOf(brush, each, sketch.problem.closed === true));

  const { width, height } = camera;
  const grid = new LabelGrid({ x: 0, y: 0, width, height });
  if (!isCrowded) {
    const outlines = shown.flatMap(({ marks }) => marks.flatMap(pointsOf));
    for (const points of outlines.slice(0, 200))
      if (points.length < 200) grid.shun(points.map(camera.toPixel), 1);
    if (path.length < 1000) grid.shun(path.map(camera.toPixel), 6);
  }
  placeBadges(
    labels,
    grid,
    (box) => box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height,
  );

  view.badges = [];
  for (const label of labels) {
    const { place, name, at } = label;
    brush.setFont(500, 12.5);
    const nameWidth = name ? context.measureText(name).width + 5 : 0;
    const own = label.box ? 0 : label.width;
    const spot = own + nameWidth > 0 ? grid.place(at, own + nameWidth, HEIGHT) : undefined;
    const isLeft = spot !== undefined && spot.x + spot.width / 2 < at[0] - 1;
    if (spot && name) brush.text(name, [spot.x + (isLeft ? 0 : own + 5), spot.y + HEIGHT / 2], colors.ink);
    const box = label.box ?? (spot && { ...spot, x: spot.x + (isLeft ? nameWidth : 0), width: own });
    if (!box) continue;
    const usual = typeof place === "number" ? colors.region : colors.ink;
    paintBadge(brush, label, box, faulty.has(place) ? colors.danger : usual);
    view.badges.push({ place, box });
  }
}
