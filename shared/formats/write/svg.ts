/** A picture of the regions, their order and names, the path and a scale. */
import type { Problem, Region } from "../../schema/types.ts";
import { legMiddles } from "../draw/arrows.ts";
import { LabelGrid } from "../draw/labels.ts";
import { layOut, type Mark, pointsOf, type Scene } from "../draw/scene.ts";
import { axisNames, type Stop, stopsOf } from "../stops.ts";
import { surfaceOf } from "../surface.ts";
import type { SolvedProblem } from "../types.ts";
import { counted, describeProof, escapeXml, LONGEST_NAME, lengthWriter, shortened } from "../wording.ts";
import {
  arrow,
  COLORS,
  circle,
  LABEL_HEIGHT,
  type Label,
  labelElement,
  labelWidth,
  markElement,
  scaleBar,
  stroke,
  text,
} from "./svg-parts.ts";

const WIDTH = 900;
const HEADER = 72;
const FOOTER = 44;
const INSET = 24;

/** With more stops than this, strokes are thin and only every so many stops have a label. */
const CROWD = 60;

/** With more regions than this, those without a name have no tooltip and the stops no dot. */
const THRONG = 1000;

/** Each with a tooltip: its name, after what it is or when it is visited. */
function drawRegions(regions: readonly Region[], marks: Mark[][], tagOf: (index: number) => unknown): string {
  const groups = marks.map((own, i) => {
    const { name } = regions[i];
    const elements = own.map(markElement).join("");
    if (!name && marks.length > THRONG) return elements;
    return `<g><title>${tagOf(i)}${name ? ` ${escapeXml(shortened(name, LONGEST_NAME))}` : ""}</title>${elements}</g>`;
  });
  return groups.join("\n");
}

function drawZones({ obstacles = [], fence }: Problem, scene: Scene): string[] {
  const layers = [
    fence &&
      `<g id="fence" fill="none" stroke="${COLORS.fence}" stroke-width="1.8" stroke-dasharray="8 6">${drawRegions([fence], [scene.fence], () => "Fence")}</g>`,
    obstacles.length > 0 &&
      `<g id="obstacles" fill="${COLORS.obstacle}" fill-opacity="0.35" stroke="${COLORS.obstacle}" stroke-width="0.8">\n${drawRegions(obstacles, scene.obstacles, () => "Obstacle")}\n</g>`,
  ];
  return layers.filter((layer) => typeof layer === "string");
}

/** An arrowhead on each leg that has room for one. */
function drawArrows({ path, stops }: Scene): string[] {
  if (stops.length > THRONG) return [];
  return [...legMiddles(stops, path)].filter(({ span }) => span > 44).map(({ ends }) => arrow(...ends));
}

function labelOf({ order, name = "" }: Stop): Label {
  const color = order === "start" ? COLORS.start : order === "end" ? COLORS.ink : COLORS.region;
  return { badge: String(order), color, name: shortened(name, 28) };
}

function drawLabels(stops: Stop[], scene: Scene): string[] {
  const { area } = scene;
  const grid = new LabelGrid({ ...area, x: 4, width: area.width - 8 });
  for (const mark of stops.length > CROWD ? [] : scene.marks.flat().slice(0, THRONG)) {
    if (mark.kind === "circle") grid.shunCircle(mark.at, mark.radius, 1);
    else for (const points of pointsOf(mark)) if (points.length <= THRONG) grid.shun(points, 1);
  }
  if (stops.length <= THRONG) grid.shun(scene.path, 6);
  const stride = [1, 2, 5, 10]
    .map((step) => step * 10 ** Math.floor(Math.log10(Math.max(1, stops.length / CROWD))))
    .find((step) => step * CROWD >= stops.length) as number;
  const chosen = [...stops.keys()].filter((i) => {
    const { order } = stops[i];
    return typeof order !== "number" || order === 1 || order % stride === 0 || i === stops.length - 1;
  });
  for (const i of chosen)
    grid.reserve({ x: scene.stops[i][0] - 3, y: scene.stops[i][1] - 3, width: 6, height: 6 });
  return chosen.flatMap((i) => {
    const full = labelOf(stops[i]);
    for (const label of [full, { ...full, name: "" }]) {
      const box = grid.place(scene.stops[i], labelWidth(label), LABEL_HEIGHT);
      if (box) return labelElement(label, box, scene.stops[i]);
    }
    return [];
  });
}

function drawDots(stops: Stop[], scene: Scene): string[] {
  const radius = stops.length > CROWD ? 1.8 : 3.5;
  return stops.flatMap(({ order }, i) => {
    if (typeof order === "number") return stops.length > THRONG ? [] : circle(scene.stops[i], radius);
    return circle(scene.stops[i], 5, ` fill="${labelOf(stops[i]).color}"`);
  });
}

function captionOf(
  { problem, tour, speedSection }: SolvedProblem,
  onEarth: boolean,
): { length: string; facts: string[] } {
  const write = lengthWriter(tour.length, onEarth);
  const { regions, obstacles = [], closed, clearance } = problem;
  const facts = [
    speedSection === undefined ? "" : `speed section ${write(speedSection)}`,
    `${counted(regions.length, "region")}${closed ? ", closed" : ""}`,
    obstacles.length > 0 ? counted(obstacles.length, "obstacle") : "",
    clearance ? `clearance ${clearance}${onEarth ? " m" : ""}` : "",
    describeProof(tour),
  ];
  return {
    length: onEarth ? write(tour.length) : `Length ${write(tour.length)}`,
    facts: facts.filter(Boolean),
  };
}

function describeView({ problem }: SolvedProblem, { axes, northIsUp }: Scene, dimension: number): string {
  if (problem.space === "wgs84" || problem.space === "fai-sphere") {
    return `${problem.space === "wgs84" ? "WGS84" : "FAI sphere"} · ${northIsUp ? "north is up" : "azimuthal equidistant"}`;
  }
  if (dimension === 1) return "x to the right";
  const [across, up] = axes.map((axis) => axisNames(dimension)[axis]);
  return `${dimension > 2 ? `${dimension} dimensions · ` : ""}${across} to the right, ${up} up`;
}

export function writeSvg(solved: SolvedProblem): string {
  const { problem, title } = solved;
  const all = stopsOf(solved);
  const scene = layOut(problem, all, WIDTH, HEADER);
  // A closed path's end is its first stop again.
  const stops = problem.closed ? all.slice(0, -1) : all;
  const { isEarth } = surfaceOf(problem.space);
  const { length, facts } = captionOf(solved, isEarth);
  const height = HEADER + scene.area.height + FOOTER;
  const orders = new Map(stops.map(({ region, order }) => [region, order]));
  const thin = stops.length > CROWD;
  const muted = ` fill="${COLORS.muted}"`;
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="${COLORS.ink}" stroke-linejoin="round" stroke-linecap="round">`,
    `<title>${escapeXml([title && shortened(title, LONGEST_NAME), length].filter(Boolean).join(": "))}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="${COLORS.paper}"/>`,
    text([INSET, 34], length, ' font-size="22" font-weight="600"'),
    title ? text([WIDTH - INSET, 34], shortened(title, 56), ' text-anchor="end" font-size="15"') : "",
    text([INSET, 56], facts.join(" · "), muted),
    stroke(
      [
        [INSET, HEADER],
        [WIDTH - INSET, HEADER],
      ],
      ` stroke="${COLORS.rule}"`,
    ),
    // A viewport of their own cuts off the regions that reach beyond the map.
    `<svg id="regions" y="${HEADER}" width="${WIDTH}" height="${scene.area.height}" viewBox="0 ${HEADER} ${WIDTH} ${scene.area.height}" fill="${COLORS.region}" fill-opacity="0.12" fill-rule="evenodd" stroke="${COLORS.region}" stroke-width="${thin ? 0.6 : 1.4}">`,
    ...drawZones(problem, scene),
    drawRegions(problem.regions, scene.marks, (region) => orders.get(region)),
    `</svg>\n<g id="path" fill="${COLORS.path}">`,
    scene.path.length > 0
      ? stroke(scene.path, ` stroke="${COLORS.path}" stroke-width="${thin ? 1.2 : 2.4}"`)
      : "",
    drawArrows(scene).join("\n"),
    `</g>\n<g id="stops" fill="${COLORS.path}" stroke="${COLORS.paper}" stroke-width="${thin ? 0.5 : 1.2}">`,
    drawDots(stops, scene).join("\n"),
    '</g>\n<g id="labels">',
    drawLabels(stops, scene).join("\n"),
    "</g>",
    scaleBar([INSET, height - 20], scene.scale, isEarth),
    text(
      [WIDTH - INSET, height - 19],
      describeView(solved, scene, all[0]?.at.length ?? 2),
      ` text-anchor="end"${muted}`,
    ),
    "</svg>",
  ]
    .filter(Boolean)
    .join("\n")}\n`;
}
