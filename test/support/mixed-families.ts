/** Generated problems of other shapes and dimensions, mostly mixed. */
import type { JsonRegion, Point } from "../../shared/schema/types.ts";
import { convexPolygonIn, type Family, family, type Site } from "./families.ts";
import type { Random } from "./random.ts";

type Place = (site: Site, random: Random) => JsonRegion;

const spoke = ({ center, radius }: Site, random: Random): Point =>
  random.direction(center.length).map((x) => x * radius);
const onRim = (site: Site, random: Random): Point => spoke(site, random).map((x, k) => x + site.center[k]);

const ball: Place = (site) => ({ type: "ball", ...site });
const segment: Place = (site, random) => ({
  type: "segment",
  from: onRim(site, random),
  to: onRim(site, random),
});
const hull: Place = (site, random) => ({
  type: "hull",
  points: Array.from({ length: 8 }, () => onRim(site, random)),
});
const hexagon: Place = (site, random) => convexPolygonIn(random, site, 6);
const ellipsoid: Place = (site, random) => ({
  type: "ellipsoid",
  center: site.center,
  axes: site.center.map(() => spoke(site, random)),
});
const box: Place = ({ center, radius }) => ({
  type: "box",
  min: center.map((x) => x - radius / 2),
  max: center.map((x) => x + radius / 2),
});

function cutsThrough({ center, radius }: Site, random: Random, count: number) {
  return Array.from({ length: count }, () => {
    const normal = random.direction(center.length);
    const offset = normal.reduce((sum, x, k) => sum + x * center[k], radius * random.between(0.2, 0.8));
    return { normal, offset };
  });
}

const cutBall: Place = (site, random) => ({
  type: "intersection",
  balls: [site],
  halfspaces: cutsThrough(site, random, 2),
});
const cutBox: Place = (site, random) => {
  const sides = site.center.flatMap((x, axis) =>
    [1, -1].map((sign) => ({
      normal: site.center.map((_, k) => (k === axis ? sign : 0)),
      offset: sign * x + site.radius / 2,
    })),
  );
  return { type: "intersection", halfspaces: [...sides, ...cutsThrough(site, random, 3)] };
};
const lens: Place = (site, random) => ({
  type: "intersection",
  balls: [site, { center: onRim(site, random), radius: site.radius }],
});

function mixed(dimension: number, places: Place[]): Family {
  return family(dimension, true, (site, random) => random.pick(places)(site, random));
}

export const mixedInPlane = mixed(2, [ball, segment, hexagon, ellipsoid, box]);
export const mixedInSpace = mixed(3, [ball, segment, hull, ellipsoid, box]);
export const mixedInSix = mixed(6, [ball, segment, hull, ellipsoid, box]);
export const intersectionsInPlane = mixed(2, [cutBall, cutBox, lens]);
export const intersectionsInSpace = mixed(3, [cutBall, cutBox, lens]);
export const intersectionsInSix = mixed(6, [cutBall, cutBox, lens]);
export const ballsInSix = mixed(6, [ball]);
