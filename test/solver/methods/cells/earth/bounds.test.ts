/** Each inequality that the proof rests on, against GeographicLib. */
import { describe, expect, test } from "vitest";
import { Work } from "../../../../../shared/solver/budget/work.ts";
import { Bound } from "../../../../../shared/solver/methods/cells/earth/bound.ts";
import { Budget } from "../../../../../shared/solver/methods/cells/earth/budget.ts";
import {
  cellOfCells,
  cellOfEdges,
  distanceToChord,
  Piece,
} from "../../../../../shared/solver/methods/cells/earth/cell.ts";
import { LegBound } from "../../../../../shared/solver/methods/cells/earth/leg-bound.ts";
import { Arc, Edge, edgesThrough } from "../../../../../shared/solver/spaces/earth/curves.ts";
import {
  chord,
  earthOf,
  heading,
  SHORT_CHORD,
  SITE_ERROR,
} from "../../../../../shared/solver/spaces/earth/surface.ts";
import { Random } from "../../../../support/random.ts";
import { GEODESICS, metres, travel } from "./generate.ts";

const STEPS = Array.from({ length: 11 }, (_, k) => k / 5 - 1);

describe.each(["wgs84", "fai-sphere"])("on %s", (space) => {
  const earth = earthOf(space);
  const anywhere = (random) =>
    earth.site(random.between(-180, 180), random.pick([0, 90, random.between(-90, 90)]));
  const away = (random, { lon, lat }, distance) =>
    earth.site(...travel([lon, lat], random.pick([0, 90, random.between(0, 360)]), distance, space));
  const between = (p, q) => metres([p.lon, p.lat], [q.lon, q.lat], space);
  const upTo = (random, most, decades) => most * 10 ** -random.between(0, decades);
  const pieceNear = (random, site, decades) => {
    const curve =
      random.next() < 0.5
        ? new Arc(earth, site, upTo(random, 500e3, 3))
        : new Edge(earth, site, away(random, site, upTo(random, 4e6, 3)));
    const width = upTo(random, 1, decades);
    const from = random.between(0, 1 - width);
    return new Piece(curve, from, from + width);
  };

  test("a chord bounds its geodesic from both sides, and a short one gives it to 0.1 µm", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 3000; trial++) {
      const p = anywhere(random);
      const length = upTo(random, 1e7, 3);
      const q = away(random, p, length);
      expect(earth.shortestOver(chord(p, q))).toBeLessThan(length + 2e-8);
      expect(earth.longestOver(chord(p, q))).toBeGreaterThan(length - 2e-8);
      if (length < SHORT_CHORD) expect(Math.abs(earth.estimate(p, q) - length)).toBeLessThan(1e-7);
    }
  });

  test("the sites of a circle are GeographicLib's, and its tangents are square to its radii", () => {
    const random = new Random(5);
    for (let trial = 0; trial < 3000; trial++) {
      const center = anywhere(random);
      const radius = trial % 3 ? upTo(random, 500e3, 9) : 500e3;
      const t = random.next();
      const { site, ahead } = new Arc(earth, center, radius).at(t);
      const { lon2, lat2, azi2 } = GEODESICS[space].Direct(center.lat, center.lon, 360 * t, radius);
      expect(chord(site, earth.site(lon2, lat2))).toBeLessThan(SITE_ERROR / 2);
      expect(metres([site.lon, site.lat], [lon2, lat2], space)).toBeLessThan(SITE_ERROR / 2);
      expect(chord(ahead, heading({ lon: lon2, lat: lat2 }, azi2 + 90))).toBeLessThan(1e-12);
    }
  });

  test("a piece of a curve stays within its slack of its parabola", () => {
    const random = new Random(2);
    for (let trial = 0; trial < 1500; trial++) {
      const cell = pieceNear(random, anywhere(random), 3);
      const strays = [-0.577, 0.577, random.between(-1, 1)].map((s) => {
        const [x, y, z] = ["X", "Y", "Z"].map(
          (axis) =>
            cell[axis.toLowerCase()] + s * cell[`half${axis}`] + ((1 - s * s) / 2) * cell[`bulge${axis}`],
        );
        return chord({ x, y, z }, cell.stationAt(s).site);
      });
      expect(Math.max(...strays)).toBeLessThan(cell.slack);
    }
  });

  test("runs of edges and clusters of outlines stay within their thickness", () => {
    const random = new Random(3);
    for (let trial = 0; trial < 100; trial++) {
      const sites = [anywhere(random)];
      const stride = upTo(random, 500e3, 4);
      while (sites.length < 5) sites.push(away(random, sites.at(-1), stride));
      const edges = edgesThrough(earth, sites, false);
      for (const cell of [cellOfEdges(edges), cellOfCells(edges.map((edge) => new Piece(edge)))]) {
        const strays = edges.flatMap((edge) =>
          STEPS.map((s) => distanceToChord(edge.at((s + 1) / 2).site, cell.first, cell.last)),
        );
        expect(Math.max(...strays)).toBeLessThan(cell.thickness);
      }
    }
  });

  test.each([
    ["the chord", Infinity],
    ["the geodesic", 0],
  ])("a bound carried over a leg by %s is never above the truth", (_, tolerance) => {
    const random = new Random(4);
    const legs = new LegBound(earth, new Budget(new Work(Infinity), Infinity));
    legs.tolerance = tolerance;
    for (let trial = 0; trial < 300; trial++) {
      const site = anywhere(random);
      const near = new Bound(pieceNear(random, site, 6));
      const apart = random.pick([0, upTo(random, 6e6, 2)]);
      const far = new Bound(trial % 10 ? pieceNear(random, away(random, site, apart), 6) : near.cell);
      far.set(...random.point(3, -far.cell.size, far.cell.size));
      legs.carry(near, far);
      const targets = STEPS.map((s) => [far.cell.stationAt(s).site, far.at(s)]);
      for (const s of STEPS) {
        const from = near.cell.stationAt(s).site;
        expect(near.at(s)).toBeLessThan(Math.min(...targets.map(([to, rest]) => between(from, to) + rest)));
      }
    }
  });
});
