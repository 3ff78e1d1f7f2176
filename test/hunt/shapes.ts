/** Random regions of every type, each with a way to name its points that needs no solver. */
import type { JsonRegion, PartRegion, Point } from "../../shared/schema/types.ts";
import type { Random } from "../support/random.ts";
import { dot, type Geometry, plus, straight } from "./spaces.ts";

/** A map from any `rank` numbers into a region. Numbers from −1 to 1 cover it, and greater ones its boundary. */
export interface Patch {
  readonly rank: number;
  at(u: number[]): Point;
}

export interface Specimen<R = JsonRegion> {
  readonly region: R;
  readonly patches: Patch[];
}

/** `whole`: small whole numbers, which tie and touch. `huge`: radii far beyond the region. `thin`: slivers. */
export type Style = "plain" | "whole" | "huge" | "thin";

export interface Workshop {
  readonly random: Random;
  readonly geometry: Geometry;
  readonly style: Style;
  /** Regions have their middles within this of the origin, and reach up to 4 from there. */
  readonly spread: number;
}

const share = (u: number): number => Math.min(1, Math.max(0, (u + 1) / 2));
const shrunk = (u: number[], least = 1): number[] => {
  const size = Math.max(least, Math.sqrt(dot(u, u)));
  return u.map((value) => value / size);
};

function number({ random, style }: Workshop, low: number, high: number): number {
  return style === "whole" ? random.integer(Math.ceil(low), Math.floor(high)) : random.between(low, high);
}

export function spot(shop: Workshop, reach = shop.spread, near?: Point): Point {
  return Array.from(
    { length: shop.geometry.dimension },
    (_, k) => (near?.[k] ?? 0) + number(shop, -reach, reach),
  );
}

const sliver = ({ random }: Workshop): number => 10 ** random.between(-9, -2);

function spots(shop: Workshop, count: number): Point[] {
  const middle = spot(shop);
  const points = Array.from({ length: count }, () => spot(shop, 3, middle));
  if (shop.style !== "thin") return points.map(shop.geometry.place);
  const line = shop.random.direction(middle.length);
  const width = sliver(shop);
  const squeeze = (point: Point): Point => plus(plus(middle, line, number(shop, -3, 3)), point, width);
  return points.map(squeeze).map(shop.geometry.place);
}

/** The middle and the radius of a circle that passes through the scene, however large it is. */
function circle(shop: Workshop): { center: Point; radius: number } {
  const { random, geometry, style } = shop;
  let center = spot(shop);
  let radius = style === "thin" && random.next() < 0.5 ? sliver(shop) : number(shop, 0.1, 5);
  if (style === "huge" && random.next() < 0.6 && geometry.unit <= 100) {
    radius *= 10 ** random.between(1, 3);
    center = plus(center, random.direction(center.length), radius);
  }
  return { center: geometry.place(center), radius: radius * geometry.unit };
}

function line({ along }: Geometry, vertices: Point[]): Patch {
  return {
    rank: 1,
    at([u]) {
      const place = share(u) * (vertices.length - 1);
      const edge = Math.min(Math.floor(place), vertices.length - 2);
      return along(vertices[edge], vertices[edge + 1], place - edge);
    },
  };
}

function roundShape(shop: Workshop, type: "ball" | "sphere"): Specimen<PartRegion> {
  const { center, radius } = circle(shop);
  const { dimension, space, toward } = shop.geometry;
  const at = (u: number[]): Point => {
    const v = shrunk(u, type === "ball" ? 1 : 0);
    if (space === "euclidean") return plus(center, v, radius);
    return toward(center, (Math.atan2(v[0], v[1]) * 180) / Math.PI, radius * Math.hypot(v[0], v[1]));
  };
  return { region: { type, center, radius }, patches: [{ rank: dimension, at }] };
}

const COMPASS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

/** Every vertex is seen from the middle, so the ring cannot cross itself, nor a smaller copy of it. */
function polygon(shop: Workshop): Specimen<PartRegion> {
  const { random, geometry, style } = shop;
  const middle = spot(shop);
  const count = random.integer(4, 9);
  const squash = style === "thin" && geometry.space === "euclidean" ? sliver(shop) : 1;
  const reach = random.next() < 0.3 ? () => 2 : () => number(shop, 0.4, 3);
  const spokes =
    style === "whole"
      ? COMPASS.filter((_, k) => k % 2 === 0 || random.next() < 0.6).map((way) => plus([0, 0], way, reach()))
      : Array.from({ length: count }, (_, k) => {
          const angle = (2 * Math.PI * (k + 0.9 * random.next())) / count;
          return plus([0, 0], [Math.cos(angle), squash * Math.sin(angle)], reach());
        });
  if (random.next() < 0.5) spokes.reverse();
  const ring = (scale: number): Point[] => spokes.map((spoke) => geometry.place(plus(middle, spoke, scale)));
  const [vertices, hole] = [ring(1), random.next() < 0.25 ? ring(0.5) : undefined];
  const rim = line(geometry, [...vertices, vertices[0]]);
  if (hole) {
    const patches = [rim, line(geometry, [...hole, hole[0]])];
    return { region: { type: "polygon", vertices, holes: [hole] }, patches };
  }
  const hub = geometry.place(middle);
  const at = (u: number[]): Point => geometry.along(hub, rim.at(u), share(u[1] + 0.5));
  return { region: { type: "polygon", vertices }, patches: [{ rank: 2, at }] };
}

function sector(shop: Workshop): Specimen<PartRegion> {
  const { random, style, geometry } = shop;
  const { center, radius } = circle(shop);
  const from = style === "whole" ? 45 * random.integer(-8, 8) : random.between(-360, 360);
  let sweep = style === "whole" ? 45 * random.integer(0, 8) : random.pick([360.5, random.between(1, 359)]);
  let innerRadius = random.pick([0, 0, radius, radius / 2, radius * random.next()]);
  if (style === "thin" && random.next() < 0.5) sweep = sliver(shop);
  else if (style === "thin") innerRadius = radius * (1 - sliver(shop));
  const at = ([u, v]: number[]): Point =>
    geometry.toward(center, from + sweep * share(u), innerRadius + (radius - innerRadius) * share(v));
  return {
    region: { type: "sector", center, radius, innerRadius, from, to: from + sweep },
    patches: [{ rank: 2, at }],
  };
}

/** Every constraint holds at `middle`, so the set's points are found along rays from there. */
function intersection(shop: Workshop): Specimen<PartRegion> {
  const { random, style } = shop;
  const middle = spot(shop);
  const d = middle.length;
  const isWhole = style === "whole";
  const way = (): Point => {
    const drawn = isWhole ? spot(shop, 2) : random.direction(d);
    return dot(drawn, drawn) > 0 ? drawn : way();
  };
  const ball = (toward: Point, far: number, depth: number) => {
    const center = plus(middle, toward, far);
    const radius = straight(center, middle) + depth;
    return { center, radius: isWhole ? Math.ceil(radius) : radius };
  };
  const halfspace = (normal: Point, depth: number) => ({ normal, offset: dot(normal, middle) + depth });
  const far = (): number =>
    number(shop, 0, 3) * (style === "huge" || isWhole ? random.pick([1, 10, 100, 1000]) : 1);
  const count = (): number => (random.next() < 0.01 ? random.integer(20, 120) : random.integer(0, 3));
  const balls = Array.from({ length: count() }, () => ball(way(), far(), number(shop, 0.05, 2)));
  const halfspaces = Array.from({ length: count() }, () =>
    halfspace(way(), number(shop, isWhole ? 0 : 0.05, 3)),
  );
  if (style === "thin") {
    const [normal, width] = [way(), sliver(shop)];
    for (const side of [normal, normal.map((value) => -value)]) {
      if (random.next() < 0.5) halfspaces.push(halfspace(side, width));
      else balls.push(ball(side, number(shop, 1, 3), width));
    }
  }
  if (random.next() < 0.6) balls.push(ball(way(), number(shop, 0, 2), number(shop, 0.5, 2)));
  else {
    for (let k = 0; k < 2 * d; k++) {
      const normal = middle.map((_, axis) => (axis === k >> 1 ? 1 - 2 * (k % 2) : 0));
      halfspaces.push(halfspace(normal, number(shop, 1, 4)));
    }
  }
  const at = (u: number[]): Point => {
    let t = 4;
    for (const { normal, offset } of halfspaces) {
      const rate = dot(normal, u);
      if (rate > 0) t = Math.min(t, (offset - dot(normal, middle)) / rate);
    }
    for (const { center, radius } of balls) {
      const away = plus(middle, center, -1);
      const [a, b, c] = [dot(u, u), dot(u, away), radius * radius - dot(away, away)];
      const root = Math.sqrt(b * b + a * c);
      t = Math.min(t, b > 0 ? c / (b + root) : (root - b) / a);
    }
    return plus(middle, u, t);
  };
  return { region: { type: "intersection", balls, halfspaces }, patches: [{ rank: d, at }] };
}

const MAKERS: Record<PartRegion["type"], (shop: Workshop) => Specimen<PartRegion>> = {
  point(shop) {
    const at = shop.geometry.place(spot(shop));
    return { region: { type: "point", at }, patches: [{ rank: 0, at: () => at }] };
  },
  ball: (shop) => roundShape(shop, "ball"),
  sphere: (shop) => roundShape(shop, "sphere"),
  segment(shop) {
    const [from, to] = spots(shop, 2);
    return { region: { type: "segment", from, to }, patches: [line(shop.geometry, [from, to])] };
  },
  polyline(shop) {
    const vertices = spots(shop, shop.random.integer(2, 6));
    return { region: { type: "polyline", vertices }, patches: [line(shop.geometry, vertices)] };
  },
  box(shop) {
    const min = spot(shop);
    const isThin = (): boolean => shop.style === "thin" && shop.random.next() < 0.5;
    const max = min.map((low) => low + (isThin() ? sliver(shop) : number(shop, 0, 4)));
    const at = (u: number[]): Point => min.map((low, k) => low + share(u[k]) * (max[k] - low));
    return { region: { type: "box", min, max }, patches: [{ rank: min.length, at }] };
  },
  hull(shop) {
    const points = spots(shop, shop.random.integer(1, 7));
    const at = (u: number[]): Point =>
      points.reduce((mix, point, k) => shop.geometry.along(mix, point, share(2 * u[k - 1] - 1)));
    return { region: { type: "hull", points }, patches: [{ rank: points.length - 1, at }] };
  },
  ellipsoid(shop) {
    const center = spot(shop);
    const axes = Array.from({ length: shop.random.integer(1, center.length + 1) }, (_, k) =>
      spot(shop, shop.style === "thin" && k > 0 ? sliver(shop) : 3),
    );
    const at = (u: number[]): Point => shrunk(u).reduce((sum, value, k) => plus(sum, axes[k], value), center);
    return { region: { type: "ellipsoid", center, axes }, patches: [{ rank: axes.length, at }] };
  },
  polygon,
  sector,
  intersection,
};

export function typesIn({ space, dimension }: Geometry): PartRegion["type"][] {
  const absent =
    space !== "euclidean"
      ? ["box", "hull", "ellipsoid", "intersection"]
      : dimension === 2
        ? []
        : ["polygon", "sector"];
  return (Object.keys(MAKERS) as PartRegion["type"][]).filter((type) => !absent.includes(type));
}

export function specimen(shop: Workshop, types: PartRegion["type"][], unionShare: number): Specimen {
  const part = (): Specimen<PartRegion> => MAKERS[shop.random.pick(types)](shop);
  if (shop.random.next() >= unionShare) return part();
  const parts = Array.from({ length: shop.random.integer(1, 3) }, part);
  return {
    region: { type: "union", parts: parts.map(({ region }) => region) },
    patches: parts.flatMap(({ patches }) => patches),
  };
}
