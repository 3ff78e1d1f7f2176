/** The examples. */
import { surfaceOf } from "../../../shared/formats/surface.ts";
import type {
  BallRegion,
  JsonProblem,
  JsonRegion,
  Point,
  PolygonRegion,
} from "../../../shared/schema/types.ts";
import type { Source } from "./store.ts";

export interface Example {
  readonly label: string;
  readonly note: string;
  /** A problem, or the name of a file that is served beside the page. */
  readonly content: JsonProblem | string;
}

function rounded(value: number, decimals = 2): number {
  return Number(value.toFixed(decimals));
}

function disk(center: Point, radius: number): BallRegion {
  return { type: "ball", center: center.map((value) => rounded(value)), radius: rounded(radius) };
}

/** From "x,y x,y …". */
function corners(text: string): Point[] {
  return text.split(" ").map((pair) => pair.split(",").map(Number));
}

function polygon(outline: string, name?: string): PolygonRegion {
  return { type: "polygon", vertices: corners(outline), ...(name && { name }) };
}

const SHAPES: JsonProblem = {
  start: [3, 24],
  end: [12, 4],
  regions: [
    disk([17, 52], 9),
    polygon("35,25 47,22 53,31 45,40 36,36"),
    { type: "sphere", center: [66, 57], radius: 10 },
    disk([97, 46], 7),
    polygon("84,2 104,2 104,24 96,24 96,11 84,11"),
    disk([69, 21], 6),
    disk([44, 0], 8),
  ],
};

function inspection(): JsonProblem {
  const earth = surfaceOf("wgs84");
  const pad = [8.9021, 54.6012];
  const at = ([east, north]: Point): Point =>
    earth.move(earth.move(pad, 90, east), 0, north).map((degrees) => rounded(degrees, 6));
  const area = (name: string, outline: string): PolygonRegion => ({
    type: "polygon",
    name,
    vertices: corners(outline).map(at),
  });
  const round = (name: string, center: Point, radius: number): BallRegion => ({
    type: "ball",
    name,
    center: at(center),
    radius,
  });
  const turbines = corners("-40,560 330,900 800,1010 1330,960 1650,560 1560,60").map(
    (place, i): JsonRegion => ({
      type: "sector",
      name: `Turbine ${"ABCDEF"[i]}`,
      center: at(place),
      innerRadius: 60,
      radius: 155,
      from: 135,
      to: 225,
    }),
  );
  return {
    space: "wgs84",
    order: "free",
    start: pad,
    closed: true,
    clearance: 20,
    regions: [
      ...turbines,
      round("Weather mast", [800, 470], 60),
      { type: "polyline", name: "Power line", vertices: corners("760,-230 1000,-150 1280,-210").map(at) },
      area("Substation", "400,-200 560,-180 550,-80 390,-100"),
    ],
    obstacles: [
      round("Farm", [60, 250], 110),
      area("Bird reserve", "960,780 1000,560 1130,470 1080,300 1240,230 1400,420 1340,660 1120,720 1060,930"),
      area("Airstrip", "380,720 290,650 640,190 730,260"),
      round("Village", [1230, 10], 115),
    ],
  };
}

const FOOTPRINTS: JsonProblem = {
  start: [0, 52],
  closed: true,
  regions: [
    polygon("8,92 58,92 58,108 26,108 26,132 8,132", "Library"),
    {
      ...polygon("76,98 132,98 132,146 76,146", "College"),
      holes: [corners("92,114 118,114 118,134 92,134")],
    },
    polygon("96,52 130,52 130,62 140,62 140,72 130,72 130,82 96,82 96,74 86,74 86,60 96,60", "Chapel"),
    polygon("156,136 156,92 170,92 170,118 194,118 194,92 208,92 208,136", "Hospital"),
    {
      type: "union",
      name: "Either depot",
      parts: [polygon("200,48 226,56 220,76 194,68"), polygon("186,2 214,2 214,24 186,24")],
    },
    polygon("108,0 164,0 164,30 152,30 152,15 120,15 120,30 108,30", "School"),
    polygon("30,4 84,4 84,20 65,20 65,40 49,40 49,20 30,20", "Station"),
  ],
};

/** Disjoint disks of radii 1/i, whose spread of sizes the paper's main method is made for. */
function unequalDisks(): JsonProblem {
  const ranks = [4, 7, 10, 2, 3, 9, 8, 5, 6, 11];
  const regions = ranks.map((rank, i) => {
    const radius = 42 / rank;
    return disk([15 * (i + 1), (i % 2 === 0 ? 1 : -1) * (radius + 9)], radius);
  });
  return { start: [0, 0], end: [165, 0], regions, method: "disks", epsilon: 0.5 };
}

function spiral(count: number): JsonProblem {
  const regions = Array.from({ length: count }, (_, i) => {
    const angle = 1.75 * Math.sqrt(i + 12);
    const reach = 4 * angle + 5 * Math.sin(1.1 * i);
    return disk([1.4 * reach * Math.cos(angle), reach * Math.sin(angle)], 2.6 + Math.sin(2.7 * i));
  });
  return { regions };
}

/** Spread evenly by the additive sequence of the plastic number, and so listed in no useful order. */
function scatter(count: number): JsonProblem {
  const regions = Array.from({ length: count }, (_, i) => {
    const [x, y] = [0.7548777, 0.5698403].map((step, k) => ((step * i) % 1) + 0.035 * Math.sin(i * i + k));
    return disk([150 * x, 100 * y], 1.6 + 0.8 * Math.sin(3 * i * i));
  });
  return { order: "free", closed: true, regions };
}

export const GALLERY: readonly Example[] = [
  { label: "Shapes", note: "Disks and polygons are solid. A circle is its line alone.", content: SHAPES },
  {
    label: "Race task",
    note: "A paragliding race, read from an XCTrack file and measured on the WGS84 ellipsoid.",
    content: "race.xctsk",
  },
  {
    label: "Drone inspection",
    note: "From the pad and back in the best order, clear of four no-fly zones.",
    content: inspection(),
  },
  {
    label: "Footprints",
    note: "A round that touches each building. The proof holds for non-convex outlines too.",
    content: FOOTPRINTS,
  },
  { label: "Any order", note: "A round of 200 disks. Watch the search shorten it.", content: scatter(200) },
  {
    label: "The paper’s disks",
    note: "Disks of radii 1/i, toured by the paper’s main method. Lower epsilon to close in on the optimum.",
    content: unequalDisks(),
  },
  { label: "2,000 disks", note: "Zoom in and drag one.", content: spiral(2000) },
  {
    label: "Blank",
    note: "A new region comes after the selected one, or else last.",
    content: { start: [0, 0], end: [100, 0], regions: [] },
  },
];

export function sourceOf({ label, note }: Example, problem: JsonProblem): Source {
  return { label, notes: [note], sketch: { problem } };
}

export const FIRST_SOURCE: Source = sourceOf(GALLERY[0], SHAPES);
