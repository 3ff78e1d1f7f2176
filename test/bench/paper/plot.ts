/** Log-log line charts, side by side in one SVG with one legend. */

export interface Line {
  label: string;
  points: [x: number, y: number][];
}

export interface Panel {
  title: string;
  xLabel: string;
  /** The same labels in every panel, in the same order. */
  lines: Line[];
}

const COLOURS = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
  "#7f7f7f",
  "#7b3294",
];
const [WIDTH, HEIGHT, LEFT, TOP, LEGEND] = [330, 260, 56, 36, 150];
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const powerOfTen = (exponent: number): string =>
  `10${String(exponent)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;

/** Whole decades that hold the values, and where a value falls among them, from 0 to 1. */
function scaleOf(values: number[]): { ticks: number[]; share: (value: number) => number } {
  const low = Math.floor(Math.log10(Math.min(...values)) + 1e-9);
  const high = Math.ceil(Math.log10(Math.max(...values)) - 1e-9);
  const ticks = Array.from({ length: high - low + 1 }, (_, k) => low + k);
  return { ticks, share: (value) => (Math.log10(value) - low) / (high - low) };
}

function drawPanel({ title, xLabel, lines }: Panel, left: number): string[] {
  const [xs, ys] = [0, 1].map((axis) =>
    scaleOf(lines.flatMap(({ points }) => points.map((point) => point[axis]))),
  );
  const x = (value: number): string => (WIDTH * xs.share(value)).toFixed(1);
  const y = (value: number): string => (HEIGHT * (1 - ys.share(value))).toFixed(1);
  return [
    `<g transform="translate(${left} ${TOP})">`,
    `<text y="-14" font-weight="bold">${title}</text>`,
    `<text x="${WIDTH / 2}" y="${HEIGHT + 38}" text-anchor="middle">${xLabel}</text>`,
    ...xs.ticks.map(
      (k) =>
        `<path d="M${x(10 ** k)} 0v${HEIGHT}" stroke="#ddd"/><text x="${x(10 ** k)}" y="${HEIGHT + 18}" text-anchor="middle">${powerOfTen(k)}</text>`,
    ),
    ...ys.ticks.map(
      (k) =>
        `<path d="M0 ${y(10 ** k)}h${WIDTH}" stroke="#ddd"/><text x="-8" y="${y(10 ** k)}" dy="4" text-anchor="end">${powerOfTen(k)}</text>`,
    ),
    ...lines.map(({ points }, k) => {
      const path = points.map(([u, v]) => `${x(u)},${y(v)}`).join(" ");
      const dots = points.map(([u, v]) => `<circle cx="${x(u)}" cy="${y(v)}" r="2.5"/>`).join("");
      return `<g fill="${COLOURS[k]}"><polyline points="${path}" fill="none" stroke="${COLOURS[k]}" stroke-width="1.6"/>${dots}</g>`;
    }),
    "</g>",
  ];
}

export function plot(title: string, panels: Panel[]): string {
  const legendAt = panels.length * (LEFT + WIDTH) + 24;
  const legend = panels[0].lines.flatMap(({ label, points }, k) => (points.length > 0 ? [{ label, k }] : []));
  const [width, height] = [legendAt + LEGEND, TOP + HEIGHT + 50];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...panels.flatMap((panel, k) => drawPanel(panel, LEFT + k * (LEFT + WIDTH))),
    ...legend.map(({ label, k }, row) => {
      const y = TOP + 8 + 22 * row;
      return `<path d="M${legendAt} ${y}h18" stroke="${COLOURS[k]}" stroke-width="3"/><text x="${legendAt + 24}" y="${y + 4}">${label}</text>`;
    }),
    "</svg>\n",
  ].join("\n");
}
