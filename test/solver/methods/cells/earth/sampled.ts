/** The shortest tour through sampled points: a real tour, found with GeographicLib and nothing of ours. */
import { course, metres, travel } from "./generate.ts";

const fractions = (count) => Array.from({ length: count + 1 }, (_, k) => k / count);

function alongEdges(vertices, count, space) {
  const each = Math.ceil(count / vertices.length);
  return vertices.slice(1).flatMap((to, k) => {
    const { azi1, s12 } = course(vertices[k], to, space);
    return fractions(each).map((share) => travel(vertices[k], azi1, share * s12, space));
  });
}

/** Points on a region's outlines. */
export function samplesOf(region, count, space) {
  const { type, center, radius } = region;
  if (type === "point") return [region.at];
  if (type === "segment") return alongEdges([region.from, region.to], 2 * count, space);
  if (type === "polyline") return alongEdges(region.vertices, count, space);
  if (type === "union") return region.parts.flatMap((part) => samplesOf(part, count, space));
  if (type === "polygon") {
    return [region.vertices, ...(region.holes ?? [])].flatMap((ring) =>
      alongEdges([...ring, ring[0]], count, space),
    );
  }
  if (type !== "sector") return fractions(count).map((share) => travel(center, 360 * share, radius, space));
  const { from, to, innerRadius = 0 } = region;
  const sweep = Math.abs(to - from) >= 360 ? 360 : (to - from + 360) % 360;
  const at = (turned, out) =>
    travel(center, from + turned * sweep, innerRadius + out * (radius - innerRadius), space);
  return fractions(count >> 1).flatMap((share) => [at(share, 0), at(share, 1), at(0, share), at(1, share)]);
}

function shortestThrough(layers, space) {
  let lengths = layers[0].map(() => 0);
  for (let i = 1; i < layers.length; i++) {
    const before = lengths;
    lengths = layers[i].map((to) =>
      Math.min(...layers[i - 1].map((from, k) => before[k] + metres(from, to, space))),
    );
  }
  return Math.min(...lengths);
}

export function sampledLength({ space, start, end, closed, regions }, count) {
  const layers = regions.map((region) => samplesOf(region, count, space));
  if (closed && !start) {
    const firsts = layers[0].filter((_, k) => k % Math.ceil(layers[0].length / 4) === 0);
    return Math.min(...firsts.map((first) => shortestThrough([[first], ...layers.slice(1), [first]], space)));
  }
  const last = closed ? start : end;
  return shortestThrough([...(start ? [[start]] : []), ...layers, ...(last ? [[last]] : [])], space);
}

/** The least value of a function on a range, and where: by a dense scan, then by ternary search around its best. */
export function minimise(cost, low, high) {
  const step = (high - low) / 720;
  const scanned = fractions(720).map((share) => [
    cost(low + share * (high - low)),
    low + share * (high - low),
  ]);
  const [, best] = scanned.reduce((a, b) => (b[0] < a[0] ? b : a));
  let [left, right] = [Math.max(low, best - step), Math.min(high, best + step)];
  for (let round = 0; round < 80; round++) {
    const third = (right - left) / 3;
    if (cost(left + third) < cost(right - third)) right -= third;
    else left += third;
  }
  return { length: cost(left), at: left };
}

/** The shortest way from one point to another that touches a circle, and where it touches. */
export function viaCircle(from, { center, radius }, to, space = "wgs84") {
  const touch = (azimuth) => travel(center, azimuth, radius, space);
  const cost = (azimuth) => metres(from, touch(azimuth), space) + metres(touch(azimuth), to, space);
  const { length, at } = minimise(cost, -10, 370);
  return { length, point: touch(at) };
}
