/**
 * Splits the bound of a sequence among the spans between its bends, so that what further regions cost can be
 * added up span by span.
 *
 * Give each bend i a point Pᵢ and a vector mᵢ. A tour that passes the bends at pᵢ is as long as the sum, over its
 * spans ab, of  length + m_a·(p_a − P_a) − m_b·(p_b − P_b),  since the extra terms cancel. With
 * σᵢ(w) = min of w·(p − Pᵢ) over region i, and any z, z₁, z₂ no longer than 1, a span's term is at least
 *
 *     base  = σ_a(m_a − z)  + z·(P_b − P_a) + σ_b(z − m_b),  and if it visits region r near q, at least
 *     value = σ_a(m_a − z₁) + z₁·(q − P_a) + σ_r(z₁ − z₂) + z₂·(P_b − q) + σ_b(z₂ − m_b).
 *
 * With z the direction from the convex proof, and m halfway between the directions in and out, the bases add up to
 * that proof's bound. The gain of r on the span is value − base.
 */
import { MAX_DIMENSION } from "../../../input.ts";
import { copyPoint, ULP } from "../../math/vector.ts";
import type { Proof } from "../../problem/chain.ts";
import type { ConvexShape } from "../../regions/shape.ts";
import { Detours } from "../model/detours.ts";
import type { Model } from "../model/model.ts";

/** In radians. A span runs on past a region that bends it less. */
const LEAST_BEND = 1e-3;

const vector = (): Float64Array => new Float64Array(MAX_DIMENSION);
const first = vector();
const second = vector();
const bend = vector();
const origin = vector();
const probe = vector();

export class Spans {
  /** The slots from 0 to `count` hold the ends of the spans. */
  readonly detours: Detours;
  count = 0;
  /** The sum of the bases. */
  bound = 0;
  /** Span j has the places from `places[j]` up to `places[j + 1]`. In a loop they wrap round. */
  readonly places: Int32Array;
  private readonly model: Model;
  /** For the end of a span its region, or −1 for an end of the path, and its m. */
  private readonly regions: Int32Array;
  private readonly middles: Float64Array;
  private readonly directions: Float64Array;
  private readonly bases: Float64Array;
  /** Two more slots, for where the ends of a span slide to. */
  private readonly slid: number;

  constructor(model: Model) {
    const most = model.count + 2;
    this.model = model;
    this.slid = most;
    this.detours = new Detours(model, most + 2);
    this.places = new Int32Array(most);
    this.regions = new Int32Array(most);
    this.middles = new Float64Array(most * model.dimension);
    this.directions = new Float64Array(most * model.dimension);
    this.bases = new Float64Array(most);
  }

  load(sequence: readonly number[], proof: Proof): void {
    const { detours, directions, middles, model } = this;
    const { dimension: d, isLoop, start, end } = model;
    const size = sequence.length;
    const legs = proof.directions.length / d;
    /** A coordinate of the direction that leads to a place in the sequence. */
    const into = (place: number, k: number): number => {
      const leg = isLoop ? (place + size - 1) % size : start ? place : place - 1;
      return leg >= 0 && leg < legs ? proof.directions[leg * d + k] : 0;
    };
    const bends: number[] = [];
    for (let place = 0; place < size; place++) {
      let squared = 0;
      for (let k = 0; k < d; k++) squared += (into(place, k) - into(place + 1, k)) ** 2;
      if (squared > LEAST_BEND ** 2) bends.push(place);
    }
    if (bends.length === 0 && size > 0) bends.push(0);
    const stops = isLoop ? [...bends, bends[0] + size] : [-1, ...bends, size];
    const count = stops.length - 1;
    this.count = count;
    detours.freeStart = isLoop || start ? -1 : 0;
    detours.freeEnd = isLoop || end ? -1 : count;
    stops.forEach((place, j) => {
      const isEnd = !isLoop && (j === 0 || j === count);
      this.places[j] = place + 1;
      this.regions[j] = isEnd ? -1 : sequence[place % size];
      if (isEnd) copyPoint(model.centers, (model.count + Math.min(j, 1)) * d, detours.points, j * d, d);
      else copyPoint(proof.points, (place % size) * d, detours.points, j * d, d);
      let squared = 0;
      for (let k = 0; k < d; k++) squared += into(place + 1, k) ** 2;
      const scale = detours.isFree(j) || detours.isFree(j + 1) ? 0 : 1 / Math.max(1, Math.sqrt(squared));
      for (let k = 0; k < d; k++) directions[j * d + k] = scale * into(place + 1, k);
    });
    for (let j = 0; j <= count; j++) {
      const before = (j + count - 1) % count;
      for (let k = 0; k < d; k++)
        middles[j * d + k] = (directions[before * d + k] + directions[(j % count) * d + k]) / 2;
    }
    this.bound = 0;
    for (let j = 0; j < count; j++) {
      copyPoint(directions, j * d, first, 0, d);
      this.bases[j] = this.slack(j, first, 1) + this.along(first, j, j + 1) + this.slack(j + 1, first, -1);
      this.bound += this.bases[j] - count * ULP * Math.abs(this.bases[j]);
    }
    detours.work += 6 * (size + count);
  }

  /** Lets go of the regions that do not bend the tour, and gives the sequence of those that do. */
  keepBends(): number[] {
    const { count, places, regions } = this;
    const first = Number(this.model.isLoop);
    for (let j = 0; j <= count; j++) places[j] = first + j;
    const bends: number[] = [];
    for (let j = 1 - first; j < count; j++) bends.push(regions[j]);
    return bends;
  }

  /** What any tour adds to `bound` by visiting the region on this span. It stops trying at `enough`. */
  gain(region: number, span: number, enough: number): number {
    const { detours, slid } = this;
    const { dimension: d, spare } = detours;
    copyPoint(this.model.centers, region * d, detours.points, spare * d, d);
    const rough = this.gainBy(region, span, span, span + 1);
    if (rough >= enough) return rough;
    // Better z₁ and z₂ aim at the region's best point, from ends that have slid towards it.
    const from = detours.isFree(span) ? span : slid;
    const to = detours.isFree(span + 1) ? span + 1 : slid + 1;
    detours.copy(span, slid);
    detours.copy(span + 1, slid + 1);
    detours.through(region, from, to);
    this.slide(span, slid, 1);
    this.slide(span + 1, slid + 1, -1);
    detours.through(region, from, to);
    return Math.max(0, rough, this.gainBy(region, span, from, to));
  }

  /** With q in the spare slot, z₁ aimed at it from one slot, and z₂ from it to another. */
  private gainBy(region: number, span: number, from: number, to: number): number {
    const { detours } = this;
    const { dimension: d, spare } = detours;
    this.aim(first, from, spare);
    this.aim(second, spare, to);
    for (let k = 0; k < d; k++) bend[k] = first[k] - second[k];
    const visit = this.support(this.model.hull(region), spare);
    const legs = this.along(first, span, spare) + this.along(second, spare, span + 1);
    return visit + legs + this.slack(span, first, 1) + this.slack(span + 1, second, -1) - this.bases[span];
  }

  /** One step towards the point of a span's end that makes ±m·p + |q − p| least. */
  private slide(stop: number, slot: number, sign: number): void {
    if (this.regions[stop] < 0) return;
    const { detours, middles } = this;
    const { points, dimension: d, spare } = detours;
    const reach = sign * detours.length(slot, spare);
    const hull = this.model.hull(this.regions[stop]);
    for (let k = 0; k < d; k++) probe[k] = points[spare * d + k] - reach * middles[stop * d + k];
    hull.closest(probe, probe);
    copyPoint(probe, 0, points, slot * d, d);
    detours.work += 1 + hull.cost / 2;
  }

  /** Writes the direction from one slot to another, or 0 if it has no length. */
  private aim(z: Float64Array, from: number, to: number): void {
    const { points, dimension: d } = this.detours;
    const length = this.detours.length(from, to);
    const scale = length > 1e-150 ? 1 / length : 0;
    for (let k = 0; k < d; k++) z[k] = scale * (points[to * d + k] - points[from * d + k]);
  }

  /** z·(to − from), less its rounding and that of z's length. */
  private along(z: Float64Array, from: number, to: number): number {
    const { points, dimension: d } = this.detours;
    let sum = 0;
    let magnitude = 0;
    for (let k = 0; k < d; k++) {
      const term = z[k] * (points[to * d + k] - points[from * d + k]);
      sum += term;
      magnitude += Math.abs(term);
    }
    return sum - 32 * ULP * magnitude;
  }

  /** σ(±(m − z)) at the end of a span. */
  private slack(stop: number, z: Float64Array, sign: number): number {
    if (this.regions[stop] < 0) return 0;
    const d = this.model.dimension;
    for (let k = 0; k < d; k++) bend[k] = sign * (this.middles[stop * d + k] - z[k]);
    return this.support(this.model.hull(this.regions[stop]), stop);
  }

  private support(hull: ConvexShape, slot: number): number {
    const { points, dimension: d } = this.detours;
    copyPoint(points, slot * d, origin, 0, d);
    this.detours.work += 1 + hull.cost / 4;
    return hull.support(bend, origin);
  }
}
