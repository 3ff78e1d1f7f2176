/** The elements of a picture. All styling is in attributes, so it shows under any content security policy. */
import type { Point } from "../../schema/types.ts";
import { charge } from "../../solver/geometry.ts";
import { type Box, textWidth } from "../draw/labels.ts";
import { type Mark, scaleStep } from "../draw/scene.ts";
import { escapeXml } from "../wording.ts";

export const COLORS = {
  paper: "#ffffff",
  ink: "#1c2733",
  muted: "#5b6875",
  rule: "#dde3e9",
  region: "#2f6fb2",
  path: "#d9480f",
  start: "#1f7a44",
  obstacle: "#57606a",
  fence: "#8250df",
} as const;

const LABEL_SIZE = 13;
export const LABEL_HEIGHT = 18;

function px(value: number): number {
  return Math.round(value * 10) / 10;
}

function trail(points: Point[]): string {
  charge(20 * points.length);
  return `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join(" ")}`;
}

export function stroke(points: Point[], attributes = ""): string {
  return `<path d="${trail(points)}" fill="none"${attributes}/>`;
}

export function circle([x, y]: Point, radius: number, attributes = ""): string {
  return `<circle cx="${px(x)}" cy="${px(y)}" r="${Math.max(0.3, px(radius))}"${attributes}/>`;
}

export function text([x, y]: Point, content: string, attributes = ""): string {
  return `<text x="${px(x)}" y="${px(y)}"${attributes}>${escapeXml(content)}</text>`;
}

export function markElement(mark: Mark): string {
  switch (mark.kind) {
    case "dot":
      return circle(mark.at, 2.5, ' fill-opacity="1"');
    case "circle":
      return circle(mark.at, mark.radius, mark.solid ? "" : ' fill="none"');
    case "line":
      return stroke(mark.points);
    case "area":
      return `<path d="${mark.rings.map((ring) => `${trail(ring)}Z`).join("")}"/>`;
  }
}

/** An arrowhead halfway from one point to the next. */
export function arrow([x, y]: Point, [toX, toY]: Point): string {
  const degrees = (Math.atan2(toY - y, toX - x) * 180) / Math.PI;
  return `<path d="M6 0-5 4.5-2.5 0-5-4.5Z" transform="translate(${px((x + toX) / 2)} ${px((y + toY) / 2)}) rotate(${px(degrees)})"/>`;
}

/** A badge with the stop's place in the order, and then its name. */
export interface Label {
  readonly badge: string;
  readonly color: string;
  readonly name: string;
}

function badgeWidth({ badge }: Label): number {
  return Math.max(LABEL_HEIGHT, textWidth(badge, 11) + 10);
}

export function labelWidth(label: Label): number {
  return badgeWidth(label) + (label.name ? 4 + textWidth(label.name, LABEL_SIZE) : 0);
}

/** The badge goes at the end nearer to the stop, with a leader to it if it is far. */
export function labelElement(label: Label, box: Box, stop: Point): string {
  const width = badgeWidth(label);
  const onLeft = box.x + box.width / 2 < stop[0] - 1;
  const x = onLeft ? box.x + box.width - width : box.x;
  const middle = box.y + LABEL_HEIGHT / 2;
  const near = [Math.max(x + 4, Math.min(x + width - 4, stop[0])), middle];
  const isFar = Math.hypot(near[0] - stop[0], near[1] - stop[1]) > 22;
  const nameAt = [onLeft ? x - 4 : x + width + 4, middle + 4.5];
  const halo = ` stroke="${COLORS.paper}" stroke-width="3.5" paint-order="stroke"`;
  return [
    isFar ? stroke([stop, near], ` stroke="${COLORS.muted}" stroke-width="0.8"`) : "",
    `<rect x="${px(x)}" y="${px(box.y)}" width="${px(width)}" height="${LABEL_HEIGHT}" rx="9" fill="${label.color}"/>`,
    text(
      [x + width / 2, middle + 4],
      label.badge,
      ` text-anchor="middle" font-size="11" font-weight="600" fill="${COLORS.paper}"`,
    ),
    label.name ? text(nameAt, label.name, `${onLeft ? ' text-anchor="end"' : ""}${halo}`) : "",
  ].join("");
}

export function scaleBar([x, y]: Point, scale: number, onEarth: boolean): string {
  const { length, caption } = scaleStep(scale, 180, onEarth);
  const end = x + length * scale;
  const bar = [
    [x, y - 6],
    [x, y],
    [end, y],
    [end, y - 6],
  ];
  return `<g id="scale">${stroke(bar, ` stroke="${COLORS.ink}" stroke-width="1.5"`)}${text([end + 8, y + 1], caption)}</g>`;
}
