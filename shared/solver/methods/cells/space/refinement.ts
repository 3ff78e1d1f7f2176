/**
 * Makes the light laps of a diagram heavier, until none can beat the incumbent. A lap falls short of its tours in
 * three ways, and the best tour of its pieces tells which. Its links may lack that tour's directions, and are
 * given them. A piece may hold more than its region does, and is split. Or a node's slope may suit other laps,
 * and then the node is split if it can be, and otherwise bypassed.
 */
import { distance } from "../../../math/vector.ts";
import type { Shape } from "../../../regions/shape.ts";
import { partsOf } from "../../../regions/union.ts";
import type { Relaxation, Search } from "../search.ts";
import { Diagram, isLive, type Link, type Minorant, type PieceNode } from "./diagram.ts";
import type { Incumbent } from "./incumbent.ts";
import { pointsOf } from "./landing.ts";
import { type ConvexPiece, gate } from "./piece.ts";
import { Weights } from "./weights.ts";

/** Laps are studied for this many times the work of pruning, before it is done again. */
const BATCH = 8;
/** Beside a lap's greatest fault, those below this share of it may be mere echoes. */
const ECHO = 0.2;
/** An echo is heard over so many layers. */
const EARSHOT = 30;
/** A loss is a peak if it is this share of the greatest near it. */
const PEAK = 0.7;

/** A lap and the best tour of its pieces, with an entry for each layer. */
interface Trial {
  readonly nodes: readonly PieceNode[];
  readonly points: readonly Float64Array[];
  readonly arriving: readonly Float64Array[];
  readonly leaving: readonly Float64Array[];
  /** The least of (arriving − leaving)·(p − o) over each piece. Their sum is a bound on the lap's tours. */
  readonly terms: readonly number[];
}

const isUnion = (shape: Shape): boolean => partsOf(shape)[0] !== shape;

function isOn({ nodes }: Trial, some: readonly PieceNode[]): boolean {
  return some.every((node) => nodes[node.layer] === node);
}

function minorantOf({ arriving, leaving, terms }: Trial, { from, to, passage }: Link): Minorant {
  const constant = passage.nodes.reduce((sum, { layer }) => sum + terms[layer], 0);
  return { first: leaving[from.layer], last: arriving[to.layer], constant };
}

function greatestNear(values: readonly number[], at: number, reach: number): number {
  return Math.max(...values.slice(Math.max(0, at - reach), at + reach + 1));
}

function weightOf(lap: readonly Link[]): number {
  return lap.reduce((sum, { weight }) => sum + weight, 0);
}

export class Refinement implements Relaxation {
  bound: number;
  readonly bytes = 0;
  private readonly incumbent: Incumbent;
  private readonly search: Search;
  private readonly diagram: Diagram;
  private readonly weights: Weights;
  #isStuck = false;

  /** `pieces` has one round each whole region. */
  constructor(bound: number, incumbent: Incumbent, pieces: readonly ConvexPiece[]) {
    const { chain, search } = incumbent;
    const { dimension: d, loop, shapes } = chain;
    const points = pointsOf(incumbent.best.points, d);
    const sizes = pieces.map(({ size }) => size);
    const smallest = sizes.reduce((best, size, i) => (size < sizes[best] ? i : best), 0);
    const count = shapes.length + (loop ? 0 : 1);
    const diagram = new Diagram(count, search);
    const weights = new Weights(points[smallest], sizes[smallest], search);
    this.bound = bound;
    this.incumbent = incumbent;
    this.search = search;
    this.diagram = diagram;
    this.weights = weights;

    // A union stays whole while the tour only crosses it, unless the tour misses most unions.
    const isMissed = incumbent.best.misses.map((miss) => miss > 1e-9 * search.length);
    const unions = isMissed.filter((_, i) => isUnion(shapes[i]));
    const isSparse = 2 * unions.filter(Boolean).length > unions.length;
    const still = new Float64Array(d);
    const toward = (from?: Float64Array, to?: Float64Array): Float64Array => {
      const length = from && to ? distance(from, to, d) : 0;
      return from && to && length > 1e-150 ? to.map((x, k) => (x - from[k]) / length) : still;
    };
    shapes.forEach((shape, i) => {
      const [before, after] = [points[(i || count) - 1], points[(i + 1) % count]];
      const top = pieces[i];
      for (const piece of ((isSparse || isMissed[i]) && isUnion(shape) && top.split?.()) || [top]) {
        const point = points[i].slice();
        piece.cover.closest(point, point);
        weights.tilt(diagram.add(piece, i, still), point, toward(before, point), toward(point, after));
      }
    });
    if (!loop) diagram.add(gate(d), count - 1, still);
    diagram.layers.forEach((nodes, k, layers) => {
      const passage = diagram.passage(k, []);
      for (const a of nodes)
        for (const b of layers[(k + 1) % count]) weights.weigh(diagram.link(a, b, passage));
    });
  }

  tighten(): Relaxation[] {
    const { diagram, search } = this;
    const { work } = search;
    const began = work.used;
    const rounding = (diagram.layers.length + 1) * this.weights.rounding;
    const limit = (): number => search.cutoff + 2 * rounding;
    const { least, dropped } = diagram.prune(limit());
    search.discard(dropped - rounding);
    this.bound = Math.max(this.bound, least - rounding);
    if (this.bound >= search.cutoff || this.#isStuck) {
      search.discard(this.bound);
      return [];
    }
    const until = work.used + BATCH * (work.used - began);
    this.#isStuck = true;
    let origins: PieceNode[] = [];
    while (work.used < until) {
      const isOpen = ({ out }: PieceNode): boolean => out.some(isLive);
      if (origins.length === 0 || !origins.every(isOpen)) origins = diagram.origins().filter(isOpen);
      if (origins.length === 0) break;
      const origin = origins.reduce((a, b) => (b.least < a.least ? b : a));
      if (origin.least >= limit()) break;
      const lap = diagram.lightestLap(origin, limit());
      if (!lap) continue;
      if (!this.#study(lap, rounding / 64)) break;
      this.#isStuck = false;
    }
    return [this];
  }

  /** Returns whether there was anything to gain, beyond `noise`. */
  #study(lap: Link[], noise: number): boolean {
    const { diagram, weights, search, incumbent } = this;
    const { dimension: d, shapes } = incumbent.chain;
    const nodes = new Array<PieceNode>(diagram.layers.length);
    for (const { from, passage } of lap)
      for (const node of [from, ...passage.nodes]) nodes[node.layer] = node;
    const [weight, toBeat] = [weightOf(lap), search.length];
    const { relaxed, misses } = incumbent.try(nodes.slice(0, shapes.length).map(({ piece }) => piece));
    const points = pointsOf(relaxed.points, d);
    const legs = pointsOf(relaxed.directions, d);
    const leaving = nodes.map((_, i) => legs[i] ?? new Float64Array(d));
    const arriving = nodes.map((_, i) => leaving[(i || nodes.length) - 1]);
    const terms = nodes.map((node, i) => weights.lowest(node, arriving[i], leaving[i]));
    const trial = { nodes, points, arriving, leaving, terms };

    for (const link of lap) {
      const { from, to, passage } = link;
      passage.latest = minorantOf(trial, link);
      for (const other of from.out.concat(to.into))
        if (other.passage === passage && isLive(other)) weights.raise(other, passage.latest);
    }
    const gap = search.length - weight;
    const gain = weightOf(lap) - weight;
    const isEnough = gain > Math.max(noise, gap / 2);

    // What each node's slope loses on this lap, and what its piece gains over its region.
    const losses = nodes.map(() => 0);
    for (const { from, to } of lap) {
      const { layer: i, slope } = from;
      if (from !== to)
        losses[i] =
          terms[i] - weights.lowest(from, arriving[i], slope) - weights.lowest(from, slope, leaving[i]);
    }
    const errors = nodes.map(({ piece }, i) => {
      if (!piece.split || (!piece.middle && relaxed.length > weight + 0.7 * gap)) return 0;
      let term = 0;
      for (let k = 0; k < d; k++)
        term += (arriving[i][k] - leaving[i][k]) * (points[i][k] - weights.origin[k]);
      return Math.max(0, term - terms[i]) + 2 * misses[i];
    });
    const faults = losses.map((loss, i) => loss + errors[i]);
    const most = faults.reduce((greatest, fault) => Math.max(greatest, fault), 0);
    const least = Math.max(Math.min(most / 2, gap / nodes.length), noise);
    const coarse: PieceNode[] = [];
    nodes.forEach((node, i) => {
      if (!(faults[i] > least)) return;
      const isStale = !node.isTilted || search.length < toBeat;
      const isEcho = faults[i] < ECHO * greatestNear(faults, i, EARSHOT);
      if (isEcho && (!isStale || errors[i] > faults[i] / 2)) return;
      if (errors[i] > least / 2 || (node.isTilted && node.piece.split && node.piece.middle))
        coarse.push(node);
      else if (isStale) this.#tilt(trial, node);
      else if (!isEnough && losses[i] >= PEAK * greatestNear(losses, i, 2)) this.#bypass(trial, node);
    });
    for (const node of coarse) {
      if (!node.piece.middle) diagram.restore(node);
      for (const part of diagram.split(node, node.piece.split?.() ?? [])) {
        this.#tilt(trial, part);
        if (!part.piece.middle) part.isTilted = false;
      }
    }
    return most > least || gain > noise || search.length < toBeat;
  }

  #tilt({ points, arriving, leaving }: Trial, node: PieceNode): void {
    node.isTilted = true;
    this.weights.tilt(node, points[node.layer], arriving[node.layer], leaving[node.layer]);
  }

  /** On the side where the lap differs more from the one that the slope was made for. */
  #bypass(trial: Trial, node: PieceNode): void {
    const { layer, arriving, leaving } = node;
    const d = arriving.length;
    const isBefore =
      distance(trial.arriving[layer], arriving, d) >= distance(trial.leaving[layer], leaving, d);
    const own = (isBefore ? node.into : node.out).find(
      (link) => isLive(link) && isOn(trial, [link.from, link.to, ...link.passage.nodes]),
    ) as Link;
    if (own.from === own.to) return;
    for (const link of this.diagram.bypass(own, isBefore ? "to" : "from")) {
      if (isOn(trial, link.passage.nodes)) link.passage.latest = minorantOf(trial, link);
      this.weights.weigh(link);
    }
  }
}
