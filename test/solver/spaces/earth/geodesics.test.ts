/** The short cuts to geodesics, against GeographicLib. */
import { describe, expect, test } from "vitest";
import { CircleArc, Edge } from "../../../../shared/solver/spaces/earth/curves.ts";
import { geodesicBetween, SERIES_ERROR } from "../../../../shared/solver/spaces/earth/ray.ts";
import { chord, heading, SHORT_CHORD, xyzAt } from "../../../../shared/solver/spaces/earth/surface.ts";
import { Random } from "../../../support/random.ts";
import { GEODESICS } from "../../methods/cells/earth/generate.ts";
import { placesOn, upTo } from "../../methods/cells/earth/places.ts";

describe.each(["wgs84", "fai-sphere"])("on %s", (space) => {
  const { earth, anywhere, away, between } = placesOn(space);

  test("a chord bounds its geodesic from both sides, and a short one gives it to 0.1 µm", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 1000; trial++) {
      const p = anywhere(random);
      const length = upTo(random, 1.99e7, 4);
      const q = away(random, p, length);
      expect(earth.shortestOver(chord(p, q))).toBeLessThan(length + 2e-8);
      expect(earth.longestOver(chord(p, q))).toBeGreaterThan(length - 2e-8);
      const allowed = length < 20e3 ? 1e-8 : length < SHORT_CHORD ? 1e-7 : 2e-8;
      expect(Math.abs(earth.estimate(p, q) - length)).toBeLessThan(allowed);
    }
  });

  test("the sites of a circle are GeographicLib's, and its tangents are square to its radii", () => {
    const random = new Random(5);
    const placed = new Float64Array(9);
    for (let trial = 0; trial < 1000; trial++) {
      const center = anywhere(random);
      const radius = trial % 3 ? upTo(random, 9.9e6, 10) : 500e3;
      const t = random.next();
      new CircleArc(earth, center, radius).place(t, placed);
      const { lon2, lat2, azi2 } = GEODESICS[space].Direct(center.lat, center.lon, 360 * t, radius);
      expect(chord(xyzAt(placed, 0), earth.site(lon2, lat2))).toBeLessThan(SERIES_ERROR);
      expect(chord(xyzAt(placed, 3), heading({ lon: lon2, lat: lat2 }, azi2 + 90))).toBeLessThan(1e-10);
    }
  });

  test("a geodesic that is found by shooting is GeographicLib's", () => {
    const random = new Random(6);
    for (let trial = 0; trial < 1000; trial++) {
      const p = anywhere(random);
      const q = away(random, p, upTo(random, 1e6, 11));
      const length = between(p, q);
      expect(Math.abs(geodesicBetween(earth, p, q).metres - length)).toBeLessThan(SERIES_ERROR);
      const t = random.next();
      const { lon2, lat2 } = GEODESICS[space].InverseLine(p.lat, p.lon, q.lat, q.lon).Position(t * length);
      expect(chord(new Edge(earth, p, q).at(t).site, earth.site(lon2, lat2))).toBeLessThan(SERIES_ERROR);
    }
  });
});
