/** `node scripts/region-gallery.ts` draws docs/reference/regions.svg: each type of region, and a tour that visits it. */
import { writeFileSync } from "node:fs";
import { type Figure, Outliner } from "../shared/formats/draw/outline.ts";
import { type JsonRegion, type Point, solve } from "../shared/solver/index.ts";

const center = [0, 0];
const pairs = (...flat: number[]): Point[] => flat.flatMap((x, k) => (k % 2 === 0 ? [[x, flat[k + 1]]] : []));

const REGIONS: JsonRegion[] = [
  { type: "point", at: center },
  { type: "ball", center, radius: 3 },
  { type: "segment", from: [-3, -1], to: [3, 2] },
  { type: "box", min: [-3, -2], max: [3, 2] },
  { type: "hull", points: pairs(-3, 0, -1, -3, 3, -1, 2, 3, -2, 2) },
  { type: "ellipsoid", center, axes: pairs(3.2, 1.4, -0.6, 1.5) },
  { type: "intersection", balls: [{ center, radius: 3 }], halfspaces: [{ normal: [0.4, -1], offset: 0.8 }] },
  {
    type: "polygon",
    vertices: pairs(-3, -2, 0, 0, 3, -2, 3, 3, -3, 3),
    holes: [pairs(-2, 1, 0, 1, -1, 2.2)],
  },
  { type: "sphere", center, radius: 3 },
  { type: "polyline", vertices: pairs(-3, 2, -1.5, -1, 0, 2.5, 1.5, -2, 3, 1) },
  { type: "sector", center: [0, -2], radius: 5, innerRadius: 2, from: -45, to: 45 },
  {
    type: "union",
    parts: [
      { type: "ball", center: [-2, -0.5], radius: 1.4 },
      { type: "box", min: [0.5, 0.5], max: [3, 3] },
    ],
  },
];

const COLUMNS = 6;
const CELL = 12;

const xy = ([x, y]: Point): string => `${x.toFixed(2)} ${(-y).toFixed(2)}`;
const through = (points: Point[]): string => `M${points.map(xy).join("L")}`;

function draw(figure: Figure): string {
  if (figure.kind === "dot") return `<path d="M${xy(figure.at)}h0" stroke-width=".9"/>`;
  if (figure.kind === "line") return `<path d="${through(figure.points)}" fill="none"/>`;
  return `<path d="${figure.rings.map((ring) => `${through(ring)}Z`).join("")}"/>`;
}

const cells = REGIONS.map((region, k) => {
  const problem = { start: [-4.5, -5], end: [4.5, -5], regions: [region], path: true };
  const figures = new Outliner(problem, 2).figuresOf(region).map(draw);
  const place = `${CELL * (k % COLUMNS) + 6} ${CELL * Math.floor(k / COLUMNS) + 6}`;
  const path = `<path d="${through(solve(problem).path ?? [])}" fill="none" stroke="#c2410c"/>`;
  const label = `<text y="-4.2" fill="#1f2937" stroke="none">${region.type}</text>`;
  return `<g transform="translate(${place})">${figures.join("")}${path}${label}</g>`;
});

const [width, height] = [CELL * COLUMNS, CELL * Math.ceil(REGIONS.length / COLUMNS)];
writeFileSync(
  new URL("../docs/reference/regions.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${12 * width}">
<title>The types of region</title>
<rect width="${width}" height="${height}" fill="#fff"/>
<g fill="#dbeafe" fill-rule="evenodd" stroke="#2563eb" stroke-width=".15" stroke-linecap="round" stroke-linejoin="round" font-family="monospace" font-size="1.25" text-anchor="middle">
${cells.join("\n")}
</g>
</svg>
`,
);
