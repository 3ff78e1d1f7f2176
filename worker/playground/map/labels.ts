/** The number and the name of each region, at the region itself, where they also serve to drag it by. */

import { type Box, LabelGrid } from "../../../shared/formats/draw/labels.ts";
import { apart, sizeOf } from "../../../shared/formats/draw/projection.ts";
import { type Mark, pointsOf } from "../../../shared/formats/draw/scene.ts";
import { printable, shortened } from "../../../shared/formats/wording.ts";
import type { Point } from "../../../shared/schema/types.ts";
import { numberOf } from "../model/numbering.ts";
import { isBarrier, isEnd, type Place, titleOf } from "../model/sketch.ts";
import type { State } from "../model/store.ts";
import type { Brush } from "./brush.ts";
import type { DrawnTour } from "./drawn-tour.ts";
import { type Anchor, anchorOf } from "./probe.ts";
import type { Shown, View } from "./view.ts";

const HEIGHT = 20;

/** With more regions than this in sight, only the ends and those picked out have a label. */
const CROWD = 90;

/** A number goes inside its region if that leaves this many pixels around it. */
const ROOM = 3;

/** A region of fewer pixels than this across could vanish under a label, so none may touch it. */
const SMALL = 30;

/** On a map of fewer pixels than this across, only what is picked out has its name written. */
const NARROW = 520;

/** The parts of a union that get its number. */
const MOST_PARTS = 6;

interface Label {
  readonly place: Place;
  /** Empty for an obstacle, which has only its name. */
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

/** Something that no label may cover, but for that of the place it belongs to. */
interface Landmark {
  readonly box: Box;
  readonly place?: Place;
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

function textsOf(state: State, { place, region }: Shown, isNamed: boolean): [badge: string, name: string] {
  const name = shortened(printable(region.name ?? ""), 24);
  if (typeof place === "number") return [String(numberOf(state, place)), isNamed ? name : ""];
  return isEnd(place) ? [name || titleOf(place), ""] : ["", name || titleOf(place)];
}

function labelsOf(brush: Brush, state: State, shown: Shown, isNamed: boolean): Label[] {
  const { place, marks } = shown;
  const [badge, name] = textsOf(state, shown, isNamed);
  const width = badge
    ? Math.max(HEIGHT, brush.context.measureText(badge).width + (isEnd(place) ? 16 : 10))
    : 0;
  return anchorsOf(marks).map(({ at, room }, i) => ({
    place,
    badge,
    name,
    width,
    at: brush.camera.toPixel(at),
    room: room * brush.camera.scale,
    isSpare: i > 0,
  }));
}

function around([x, y]: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** The small regions, the ends, and the stops of the path; in a crowd only its first and its last. */
function landmarksOf({ camera }: Brush, chosen: Shown[], stops: Point[]): Landmark[] {
  const small = chosen.filter(({ bounds }) => sizeOf(bounds) * camera.scale < SMALL);
  const inSight = stops.filter((at) => camera.sees({ min: at, max: at }));
  return [
    ...small.map(({ place, bounds }) => {
      const [[left, bottom], [right, top]] = [bounds.min, bounds.max].map(camera.toPixel);
      const size = (pixels: number): number => Math.max(pixels + 3, 12);
      return {
        place,
        box: around([(left + right) / 2, (top + bottom) / 2], size(right - left), size(bottom - top)),
      };
    }),
    ...(inSight.length > 2 * CROWD ? [stops[0], stops[stops.length - 1]] : inSight).map((at) => ({
      box: around(camera.toPixel(at), 9, 9),
    })),
  ];
}

function isClear(landmarks: Landmark[], { place }: Label, box: Box): boolean {
  return landmarks.every((landmark) => landmark.place === place || !overlap(landmark.box, box));
}

/** Gives a box to each number that fits inside its region and covers nothing. It becomes a landmark itself. */
function placeInside(labels: Label[], landmarks: Landmark[]): void {
  for (const label of labels) {
    const box = around(label.at, label.width, HEIGHT);
    if (!label.badge || label.room < label.width / 2 + ROOM || !isClear(landmarks, label, box)) continue;
    label.box = box;
    landmarks.push({ box });
  }
}

/** The map as a grid in which the other labels find room. */
function gridFor({ camera }: Brush, landmarks: Landmark[], outlines: Point[][], path: Point[]): LabelGrid {
  const { width, height, toPixel } = camera;
  const grid = new LabelGrid({ x: 0, y: 0, width, height });
  for (const points of outlines.slice(0, 200)) {
    if (points.length < 200) grid.shun([...points, points[0]].map(toPixel), 1);
  }
  if (path.length < 1000) grid.shun(path.map(toPixel), 6);
  for (const { box } of landmarks) {
    const [x, y] = [Math.max(0, box.x), Math.max(0, box.y)];
    const [right, bottom] = [Math.min(width, box.x + box.width), Math.min(height, box.y + box.height)];
    if (right > x && bottom > y) grid.reserve({ x, y, width: right - x, height: bottom - y });
  }
  return grid;
}

/** Paints the name, and returns the box for the number; nothing if there is no room. */
function placeAround(brush: Brush, grid: LabelGrid, landmarks: Landmark[], label: Label): Box | undefined {
  const { name, badge, at, room, box, width } = label;
  const { context, colors, camera } = brush;
  const ink = badge ? colors.ink : colors.obstacle;
  if (box && !name) return box;
  brush.setFont(badge ? 500 : 600, 12.5);
  const nameWidth = name ? context.measureText(name).width + 5 : 0;
  const drop = badge ? HEIGHT + 1 : 0;
  const inside = around([at[0], at[1] + drop], nameWidth, 14);
  // An obstacle is no place to go, so its name may lie over its outline.
  const fits = badge ? box && Math.hypot(nameWidth / 2, drop + 7) < room : room > 7;
  if (fits && isClear(landmarks, label, inside)) {
    brush.text(name, [at[0], at[1] + drop], ink, "center", !badge);
    landmarks.push({ box: inside });
    return box;
  }
  const own = box ? 0 : width;
  const spot = grid.place(at, own + nameWidth, HEIGHT);
  if (!spot) return name && badge ? placeAround(brush, grid, landmarks, { ...label, name: "" }) : box;
  const isLeft = spot.x + spot.width / 2 < at[0] - 1;
  const beside = { ...spot, x: spot.x + (isLeft ? nameWidth : 0), width: own };
  const near = [beside.x + own / 2, beside.y + HEIGHT / 2];
  const reach = apart(near, at);
  if (own > 0 && reach > room + own / 2 + 8) {
    const from = at.map((value, k) => value + ((near[k] - value) * Math.max(room, 6)) / reach);
    brush.line(
      [from, near].map((pixel) => camera.toFlat(pixel)),
      colors.muted,
      0.75,
    );
  }
  brush.text(name, [spot.x + (isLeft ? 0 : own + 5), spot.y + HEIGHT / 2], ink);
  landmarks.push({ box: spot });
  return box ?? (badge ? beside : undefined);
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
  drawnTour: DrawnTour | undefined,
  faulty: Map<Place, string>,
): void {
  const { colors } = brush;
  const { state } = view.store;
  const isPicked = ({ place }: Shown): boolean =>
    isEnd(place) || place === state.selected || place === view.hovered || faulty.has(place);
  const isRoomy = brush.camera.width >= NARROW;
  const barriers = shown.filter(({ place }) => isBarrier(place));
  const stops = shown.filter(({ place }) => !isBarrier(place));
  const chosen = [
    ...(stops.length > CROWD ? stops.filter(isPicked) : stops),
    // The fence's middle is everybody's, so it has no label.
    ...barriers.filter(
      (each) =>
        each.place !== "fence" && (isPicked(each) || (isRoomy && each.region.name && shown.length <= CROWD)),
    ),
  ];
  brush.setFont(600, 11.5);
  const labels = chosen.flatMap((each) => labelsOf(brush, state, each, isRoomy || isPicked(each)));
  const landmarks = landmarksOf(brush, chosen, drawnTour?.stops ?? []);
  placeInside(labels, landmarks);
  landmarks.push(...view.controls.map((box) => ({ box })));
  const outlines = chosen.flatMap(({ marks }) => marks.flatMap(pointsOf));
  const grid = gridFor(brush, landmarks, outlines, drawnTour?.path ?? []);
  view.badges = [];
  for (const label of labels) {
    const { place, isSpare } = label;
    const box = isSpare && !label.box ? undefined : placeAround(brush, grid, landmarks, label);
    if (!box) continue;
    const usual = typeof place === "number" ? colors.region : colors.ink;
    paintBadge(brush, label, box, faulty.has(place) ? colors.danger : usual);
    view.badges.push({ place, box });
  }
}
