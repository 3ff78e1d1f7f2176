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
import { Diagram, isLive, type Link, type PieceNode } from "./diagram.ts";
import type { Incumbent } from "./incumbent.ts";
import { pointsOf } from "./landing.ts";
import { anywhere, type ConvexPiece } from "./piece.ts";
import { Trial } from "./trial.ts";
import { Weights } from "./weights.ts";

/** Laps are studied for this many times the work of pruning, or until the links have doubled. */
const BATCH = 8;
/** Beside a lap's greatest fault, those below this share of it may be mere echoes. */
const ECHO = 0.2;
/** An echo is heard over so many layers. */
const EARSHOT = 30;
/** A loss is a peak if it is this share of the greatest near it. */
const PEAK = 0.7;
/** While slopes and links lose this share of a lap's gap, its tour says little of which regions need splitting. */
const MISLEADING = 0.7;
/** A sphere is split once bypassing it could take so many links, if the tour turns there by so many radians. */
const CROWD = 100;
const SHARP = 0.5;

const isUnion = (shape: Shape): boolean => partsOf(shape)[0] !== shape;

function greatestNear(values: readonly number[], at: number, reach: number): number {
  let most = 0;
  for (let i = Math.max(0, at - reach); i <= at + reach && i < values.length; i++)
    most = Math.max(most, values[i]);
  return most;
}

/** The one that was on the lightest lap at the last pruning. */
function lightest(links: readonly Link[]): Link | undefined {
  let best: Link | undefined;
  for (const link of links) if (isLive(link) && link.through < (best?.through ?? Infinity)) best = link;
  return best;
}

function weightOf(lap: readonly Link[]): number {
  return lap.reduce((sum, { weight }) => sum + weight, 0);
}

export class DiagramRefinement implements Relaxation {
  bound: number;
  readonly bytes = 0;
  private readonly incumbent: Incumbent;
  private readonly search: Search;
  private readonly diagram: Diagram;
  private readonly weights: Weights;
  private isStuck = false;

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
        weights.tilt(diagram.add(piece, i), point, toward(before, point), toward(point, after));
      }
    });
    if (!loop) diagram.add(anywhere(d), count - 1);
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
    if (this.bound >= search.cutoff || this.isStuck) {
      search.discard(this.bound);
      return [];
    }
    const until = work.used + BATCH * (work.used - began);
    const mostLinks = 2 * diagram.linkCount;
    this.isStuck = true;
    let origins: PieceNode[] = [];
    while (work.used < until && diagram.linkCount <= mostLinks) {
      const isOpen = ({ out }: PieceNode): boolean => out.some(isLive);
      if (origins.length === 0 || !origins.every(isOpen)) origins = diagram.origins().filter(isOpen);
      if (origins.length === 0) break;
      const origin = origins.reduce((a, b) => (b.least < a.least ? b : a));
      if (origin.least >= limit()) break;
      const lap = diagram.lightestLap(origin, limit());
      if (!lap) continue;
      if (!this.study(lap, rounding / 64)) break;
      this.isStuck = false;
    }
    return [this];
  }

  /** Returns whether there was anything to gain, beyond `noise`. */
  private study(lap: Link[], noise: number): boolean {
    const { weights, search, incumbent } = this;
    const [weight, toBeat] = [weightOf(lap), search.length];
    const trial = new Trial(lap, incumbent, weights);
    const { nodes, losses, arriving, leaving } = trial;
    for (const link of lap) {
      const { from, to, passage } = link;
      passage.latest = trial.minorant(link);
      for (const links of [from.out, to.into])
        for (const other of links)
          if (other.passage === passage && isLive(other)) weights.offer(other, passage.latest, other.weight);
    }
    const gap = search.length - weight;
    const gain = weightOf(lap) - weight;
    const isEnough = gain > Math.max(noise, gap / 2);
    const isMisled = trial.length > weight + MISLEADING * gap;
    const errors = trial.errors.map((error, i) => (isMisled && !nodes[i].piece.middle ? 0 : error));
    const faults = losses.map((loss, i) => loss + errors[i]);
    const most = greatestNear(faults, 0, Infinity);
    // Faults below this cannot make up the gap between them.
    const least = Math.max(Math.min(most / 2, gap / nodes.length), noise);
    const coarse = nodes.filter((node, i) => {
      if (!(faults[i] > least)) return false;
      const { middle, split, part } = node.piece;
      const isStale = !node.isTilted || search.length < toBeat;
      const isEcho = faults[i] < ECHO * greatestNear(faults, i, EARSHOT);
      if (isEcho && (!isStale || errors[i] > faults[i] / 2)) return false;
      // Once the sphere that is missed most is split, the tour often crosses the others, and their balls will do.
      const isBall = split && part.shell && !middle;
      if (errors[i] > least / 2) {
        if (!isBall || errors[i] >= greatestNear(errors, i, EARSHOT)) return true;
        // The sphere that is missed more may be a mere echo of this node's slope.
        if (errors[i] > losses[i]) return false;
      }
      if (node.isTilted && split && middle) return true;
      if (isStale) this.tilt(trial, node);
      else if (!isEnough) {
        const isSharp = distance(arriving[i], leaving[i], node.slope.length) > SHARP;
        if (isBall && isSharp && node.into.length * node.out.length > CROWD) return true;
        if (losses[i] >= PEAK * greatestNear(losses, i, 2)) this.bypass(trial, node);
      }
      return false;
    });
    for (const node of coarse) this.split(trial, node);
    for (const { layer, piece } of coarse)
      if (piece.middle) this.splitAlike(layer, trial.sags[layer] / piece.size ** 2);
    return most > least || gain > noise || search.length < toBeat;
  }

  private split(trial: Trial, node: PieceNode): void {
    if (!node.piece.middle) this.diagram.restore(node);
    for (const part of this.diagram.split(node)) {
      this.tilt(trial, part);
      if (!part.piece.middle) part.isTilted = false;
    }
  }

  /** A patch's sag is `curvature` times its size squared. Those that only their sag keeps need no trial. */
  private splitAlike(layer: number, curvature: number): void {
    const { diagram, search } = this;
    search.work.pay(diagram.layers[layer].length);
    for (const node of diagram.layers[layer].slice()) {
      const { middle, split, size } = node.piece;
      const slack = search.cutoff - (lightest(node.out)?.through ?? Infinity);
      if (!(middle && split && slack > 0 && slack < curvature * size ** 2)) continue;
      for (const part of diagram.split(node)) {
        const [into, out] = [lightest(part.into), lightest(part.out)];
        part.isTilted = node.isTilted;
        if (into && out) this.weights.align(part, into, out);
      }
    }
  }

  private tilt({ points, arriving, leaving }: Trial, node: PieceNode): void {
    node.isTilted = true;
    this.weights.tilt(node, points[node.layer], arriving[node.layer], leaving[node.layer]);
  }

  /** On the side where the lap differs more from the one that the slope was made for. */
  private bypass(trial: Trial, node: PieceNode): void {
    const { layer, arriving, leaving } = node;
    const d = arriving.length;
    const isBefore =
      distance(trial.arriving[layer], arriving, d) >= distance(trial.leaving[layer], leaving, d);
    const own = (isBefore ? node.into : node.out).find(
      (link) => isLive(link) && trial.passes([link.from, link.to, ...link.passage.nodes]),
    ) as Link;
    if (own.from === own.to) return;
    for (const link of this.diagram.bypass(own, isBefore ? "to" : "from")) {
      if (trial.passes(link.passage.nodes)) link.passage.latest = trial.minorant(link);
      this.weights.weigh(link);
    }
  }
}
