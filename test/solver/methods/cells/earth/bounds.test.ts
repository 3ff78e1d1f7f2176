/** Each inequality that the proof rests on, against points and distances from GeographicLib. */
import { describe, expect, test } from "vitest";
import { Work } from "../../../../../shared/solver/budget/work.ts";
import { EarthGeometry } from "../../../../../shared/solver/methods/cells/earth/geometry.ts";
import { EarthOutline } from "../../../../../shared/solver/methods/cells/earth/outline.ts";
import { COST, ray, setSlope, valueAt } from "../../../../../shared/solver/methods/cells/surface/affine.ts";
import {
  BEHIND,
  BOX,
  C,
  coordinate,
  HALF,
  N,
  SLACK,
  THICK,
  U,
} from "../../../../../shared/solver/methods/cells/surface/box.ts";
import { enclose, OUTSIDE, placeOf } from "../../../../../shared/solver/methods/cells/surface/enclosure.ts";
import { cast } from "../../../../../shared/solver/methods/cells/surface/legs.ts";
import { Radial } from "../../../../../shared/solver/methods/cells/surface/radial.ts";
import { CircleArc } from "../../../../../shared/solver/spaces/earth/curves.ts";
import { along, xyzAt } from "../../../../../shared/solver/spaces/earth/surface.ts";
import { readZone } from "../../../../../shared/solver/spaces/earth/zones.ts";
import { Random } from "../../../../support/random.ts";
import { course, travel } from "./generate.ts";
import { placesOn, upTo } from "./places.ts";

const STEPS = [0, 0.2, 0.5, 0.7, 1];
const ROUNDING = 6e-8;
const degrees = ({ lon, lat }) => [lon, lat];
const flat = (...sites) => Float64Array.from(sites.flatMap(({ x, y, z }) => [x, y, z]));

describe.each(["wgs84", "fai-sphere"])("on %s", (space) => {
  const { earth, anywhere, away, between } = placesOn(space);
  const outlineOf = (region) => new EarthOutline(earth, readZone(region, earth));
  const ring = (site, radius, type = "sphere") => outlineOf({ type, center: degrees(site), radius });

  function outlineNear(random, site) {
    if (random.next() < 0.5) return ring(site, upTo(random, 9.9e6, 5));
    const stride = upTo(random, 4e6, 5);
    const sites = [site];
    while (sites.length < 5) sites.push(away(random, sites.at(-1), stride));
    return outlineOf({ type: "polyline", vertices: sites.map(degrees) });
  }

  function siteOn(outline, piece, share) {
    const curve = outline.curveAt(piece);
    const { center, radius, from, to, sweep } = curve;
    if (curve instanceof CircleArc)
      return earth.site(...travel(degrees(center), from + share * sweep, radius, space));
    const { azi1, s12 } = course(degrees(from), degrees(to), space);
    return earth.site(...travel(degrees(from), azi1, share * s12, space));
  }

  /** Writes the box of a random part of a piece, and returns some of its sites. */
  function cellOf(random, outline, boxes, at, decades, piece = random.integer(0, outline.count - 1)) {
    const width = upTo(random, 1, decades);
    const from = random.between(0, 1 - width);
    outline.enclosePart(boxes, at, piece, from, from + width);
    return STEPS.map((step) => siteOn(outline, piece, from + step * width));
  }

  /** The point of a box's rectangle that is nearest to a site. */
  function inRectangle(boxes, at, site) {
    const clamp = (axis, most) => Math.max(-most, Math.min(most, coordinate(boxes, at, axis, flat(site), 0)));
    const [s, t] = [clamp(U, boxes[at + HALF]), clamp(N, boxes[at + THICK])];
    const point = Float64Array.from(
      [0, 1, 2],
      (k) => boxes[at + C + k] + s * boxes[at + U + k] + t * boxes[at + N + k],
    );
    return { s, t, point, stray: Math.hypot(...flat(site).map((value, k) => value - point[k])) };
  }

  /** How far the last ray, from the first box to the second, rises above the truth. */
  function overshoot(boxes, starts, ends) {
    const costs = ends.map((q) => {
      const { s, t } = inRectangle(boxes, BOX, q);
      const truth = starts.map(
        (p) => valueAt(boxes, 0, BEHIND, inRectangle(boxes, 0, p).point, 0) + between(p, q),
      );
      return ray[COST] + s * ray[0] + t * ray[1] - Math.min(...truth);
    });
    return Math.max(...costs);
  }

  test("parts of pieces and runs of them stay within the slack of their boxes", () => {
    const random = new Random(2);
    const boxes = new Float64Array(2 * BOX);
    for (let trial = 0; trial < 500; trial++) {
      const outline = outlineNear(random, anywhere(random));
      const strays = cellOf(random, outline, boxes, 0, 3).map((site) => inRectangle(boxes, 0, site).stray);
      expect(Math.max(...strays)).toBeLessThan(boxes[SLACK] + outline.margin);
      const span = random.integer(2, 4);
      enclose(boxes, BOX, outline, 0, span);
      const site = siteOn(outline, random.integer(0, span - 1), random.next());
      expect(inRectangle(boxes, BOX, site).stray).toBeLessThan(boxes[BOX + SLACK] + outline.margin);
    }
  });

  test("no point of an outline is below its lowest", () => {
    const random = new Random(3);
    for (let trial = 0; trial < 500; trial++) {
      const site = anywhere(random);
      const outline = outlineNear(random, site);
      const tilt = upTo(random, 1, 4);
      const v = flat(earth.upAt(site)).map((up) => -up + tilt * random.between(-1, 1));
      if (trial % 2) v.set(random.direction(3));
      const piece = random.integer(0, outline.count - 1);
      const values = Array.from({ length: 21 }, (_, k) =>
        along(xyzAt(v, 0), site, siteOn(outline, piece, k / 20)),
      );
      expect(outline.lowest(piece, 1, v, flat(site), 0)).toBeLessThan(Math.min(...values) + ROUNDING);
    }
  });

  test.each([
    ["the chord", 1],
    ["the geodesic", 1e-30],
  ])("a ray and a minorant by %s are never above the truth", (_, epsilon) => {
    const random = new Random(4);
    const geometry = new EarthGeometry(earth, epsilon, new Work(Infinity));
    const [boxes, slopes] = [new Float64Array(2 * BOX), new Float64Array(6)];
    for (let trial = 0; trial < 300; trial++) {
      const site = anywhere(random);
      const apart = random.pick([0, upTo(random, 2e7, 3), 2e7 - upTo(random, 2e6, 3)]);
      const [from, to] = [outlineNear(random, site), outlineNear(random, away(random, site, apart))];
      const [starts, ends] = [cellOf(random, from, boxes, 0, 5), cellOf(random, to, boxes, BOX, 5)];
      setSlope(boxes, BEHIND, random.between(-1, 1), random.between(-1, 1));
      cast(boxes, 0, BOX, BEHIND, geometry);
      expect(overshoot(boxes, starts, ends)).toBeLessThan(ROUNDING);

      const value = geometry.minorant(flat(starts[0], ends[0]), 0, 3, from, to, slopes);
      for (const step of STEPS) {
        const [p, q] = [siteOn(from, 1, step), siteOn(to, 2, step)];
        const linear = along(xyzAt(slopes, 3), ends[0], q) - along(xyzAt(slopes, 0), starts[0], p);
        expect(value + linear).toBeLessThan(between(p, q) + 2 * ROUNDING);
      }
    }
  });

  test("a radial ray is never above the truth", () => {
    const random = new Random(7);
    const boxes = new Float64Array(2 * BOX);
    for (let trial = 0; trial < 500; trial++) {
      const [site, radius] = [anywhere(random), upTo(random, 9e6, 5)];
      const near = away(random, site, upTo(random, radius / 16, 6));
      const rings = [ring(site, radius), ring(near, radius * random.pick([1, 1, random.next()]))];
      const [from, to] = trial % 2 ? rings : rings.reverse();
      const piece = random.integer(0, 3);
      const [starts, ends] = [
        cellOf(random, from, boxes, 0, 0.3, piece),
        cellOf(random, to, boxes, BOX, 0.3, piece),
      ];
      ray.fill(0)[COST] = -1e9;
      new Radial(from.circle, to.circle, from.curvature).cast(boxes, 0, BOX, BEHIND);
      expect(ray[COST]).toBeGreaterThan(-1e9);
      expect(overshoot(boxes, starts, ends)).toBeLessThan(ROUNDING);
    }
  });

  test("a cell that is called outside a disc has no point in it", () => {
    const random = new Random(8);
    const boxes = new Float64Array(BOX);
    let outside = 0;
    for (let trial = 0; trial < 600; trial++) {
      const sites = cellOf(random, outlineNear(random, anywhere(random)), boxes, 0, 4);
      const center = away(random, sites[2], upTo(random, 5e6, 5));
      const nearest = Math.min(...sites.map((site) => between(center, site)));
      const radius = nearest * (1 + random.pick([-1, 1]) * upTo(random, 0.5, 6));
      if (placeOf(boxes, 0, ring(center, radius, "ball"), 3e-8) !== OUTSIDE) continue;
      outside++;
      expect(radius).toBeLessThan(nearest);
    }
    expect(outside).toBeGreaterThan(100);
  });
});
