/**
 * Convex bodies in the plane, through inscribed polygons.
 *
 * Between two boundary points whose normals differ by θ, the boundary lies in a triangle on their chord, no
 * higher than chord·tan(θ/2)/2. Halving the arcs of a circle of queries until each triangle is lower than δ
 * takes O(δ^-½) points. Moving each point of a shortest tour into its polygon adds at most 2δ.
 */

import { Stop } from "../../budget/stop.ts";
import type { Work } from "../../budget/work.ts";
import { distance } from "../../math/vector.ts";
import type { Chain, Settings, Solution } from "../../problem/chain.ts";
import { hullOf } from "../../regions/convex-polygon.ts";
import { boxOf, centerOf, diameterOf } from "../../regions/extent.ts";
import type { ConvexShape, Shape } from "../../regions/shape.ts";
import { exactTour } from "../conic/polygons/tour.ts";
import { closestTo, type FixedChain } from "./bodies.ts";
import { Bracket, less, type Pass } from "./bracket.ts";
import { payOrRefuse, refuseWork, requireMemory, requireWork } from "./budget.ts";
import { neighboursAreApart } from "./disjoint.ts";
import { tourInnerHulls } from "./inner-hulls.ts";
import { isNear, type Window } from "./sampler.ts";
import { pseudoApproximation } from "./unions.ts";

/** Few enough that the normals at the ends of an arc differ by well under a half turn. */
const FIRST_ARCS = 8;
/** What one vertex costs the last-step maps, and the interior-point method. */
const EXACT = { bytes: 40, work: 10 };
const CONIC = { bytes: 160, work: 400 };
/** The interior-point method stalls on larger polygons, so it is given their vertices as it needs them. */
const MANY_VERTICES = 200;

interface Contact {
  readonly angle: number;
  readonly point: Float64Array;
  readonly normal: number[];
}

/**
 * A polygon in the body, and its `depth`: every point of the body in the window is that near to it.
 * `onVertex` is called before each vertex is found.
 */
export function inscribe(
  body: Shape,
  window: Window,
  tolerance: number,
  onVertex: () => void,
): { polygon: ConvexShape; depth: number } {
  const [x, y] = centerOf(boxOf(body));
  const radius = diameterOf(body) + tolerance;
  const contactAt = (angle: number): Contact => {
    onVertex();
    const query = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    const point = closestTo(body, query);
    const away = distance(query, point, 2);
    return { angle, point, normal: [(query[0] - point[0]) / away, (query[1] - point[1]) / away] };
  };

  const vertices: number[] = [];
  let depth = 0;
  const refine = (from: Contact, to: Contact): void => {
    const chord = distance(from.point, to.point, 2);
    const sine = distance(from.normal, to.normal, 2) / 2;
    const height = chord > 0 ? (chord * sine) / (2 * Math.sqrt(1 - sine * sine)) : 0;
    const matters = isNear(window, from.point, chord + height);
    const angle = (from.angle + to.angle) / 2;
    if (matters && height > tolerance && from.angle < angle && angle < to.angle) {
      const middle = contactAt(angle);
      refine(from, middle);
      refine(middle, to);
      return;
    }
    if (matters) depth = Math.max(depth, height);
    vertices.push(from.point[0], from.point[1]);
  };
  const corners = Array.from({ length: FIRST_ARCS + 1 }, (_, k) => contactAt((2 * Math.PI * k) / FIRST_ARCS));
  for (let k = 0; k < FIRST_ARCS; k++) refine(corners[k], corners[k + 1]);
  return { polygon: hullOf(2, vertices), depth };
}

/** A pass that gives each body a window and a share of the slack. */
export function polygonalPass(
  chain: FixedChain,
  areApart: boolean,
  work: Work,
  placeOf: (region: number, guess: number) => { window: Window; share: number },
): Pass {
  const price = areApart ? EXACT : CONIC;
  // The rest is for the interior-point method.
  const shareOfPolygons = areApart ? 1 : 0.9;
  return (guess, slack) => {
    let vertices = 0;
    let bytes = 0;
    let error = 0;
    const shapes = chain.shapes.map((body, i) => {
      const { window, share } = placeOf(i, guess);
      const first = vertices;
      const { polygon, depth } = inscribe(body, window, (shareOfPolygons * share * slack) / 2, () => {
        payOrRefuse(work, body.cost + 80);
        requireWork(work, ++vertices * price.work);
        bytes += vertices - first > MANY_VERTICES ? EXACT.bytes : price.bytes;
        requireMemory(bytes + 400 * chain.shapes.length);
      });
      error += 2 * depth;
      return polygon;
    });
    const polygons = { ...chain, shapes };
    const tour = areApart
      ? exactTour(polygons, work)
      : tourInnerHulls(polygons, { epsilon: slack / (16 * guess), work }, ({ cost }) => cost > MANY_VERTICES);
    if (!tour || tour.reason === "budget") throw new Stop("budget");
    return less(error, tour);
  };
}

export function tourPolygonal(chain: FixedChain, { epsilon, work }: Settings): Solution {
  const areApart = neighboursAreApart(chain.shapes, work);
  const pass = polygonalPass(chain, areApart, work, (_, guess) => ({
    window: { from: chain.start, to: chain.end, length: guess },
    share: 1 / chain.shapes.length,
  }));
  return new Bracket(chain, work).search(pseudoApproximation(chain, areApart, work)).tighten(pass, epsilon);
}

/** The black box alone. It has no tour until it ends, so a budget that it overruns is a refusal too. */
export function tourExactPolygons(chain: Chain, { work }: Settings): Solution {
  const vertices = chain.shapes.reduce((sum, polygon) => sum + polygon.cost, 0);
  requireWork(work, vertices);
  return exactTour(chain, work) ?? refuseWork(work, work.left + 1);
}
