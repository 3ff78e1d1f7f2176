/**
 * Regions whose point is a combination Σ wⱼaⱼ of vectors, with one constraint on the weights, whose gradient is g:
 * a hull has Σ w = 1, and an ellipsoid ‖w‖ ≤ 1. For both, Newton's equations are
 *
 *     w next = base + ease·(a·bend next − ν·g)        g·(w next) + level = softness·ν
 *
 * where ν is the constraint's multiplier. With p = Σ ease·g·a, the compliance is
 *
 *     Σ ease·aaᵀ − κ·ppᵀ        κ = 1/(softness + Σ ease·g²)
 */
import { allot, type Numbers } from "./arena.ts";
import { type AtNode, type Nodes, startsOf } from "./nodes.ts";
import { Rows } from "./rows.ts";

export class Combinations<Form> {
  readonly cost: number;
  protected readonly nodes: Nodes;
  protected readonly regions: readonly AtNode<Form>[];
  /** Region r has the rows from `starts[r]` to `starts[r + 1]`: its vectors, and last of all κp. */
  protected readonly starts: readonly number[];
  protected readonly vectors: Rows;
  /** By row, for each form to write. A last row has the level as its base, and the softness as its gradient. */
  protected readonly base: Numbers;
  protected readonly ease: Numbers;
  protected readonly gradient: Numbers;
  /** By row: its product with the bend, or with the step of that. */
  protected readonly gain: Numbers;
  /** By row, for the present bend: the weight if ν were 0, and in a last row ν. */
  private readonly aim: Numbers;
  /** An affine combination keeps its vectors about κp, for the digits of a small compliance. By node: their shift. */
  private readonly drift: Numbers | undefined;

  constructor(
    nodes: Nodes,
    regions: readonly AtNode<Form>[],
    countOf: (form: Form) => number,
    isAffine: boolean,
  ) {
    const starts = startsOf(regions, (form) => countOf(form) + 1);
    const count = starts[regions.length];
    this.cost = count * (0.5 + nodes.width ** 2 / 15);
    this.nodes = nodes;
    this.regions = regions;
    this.starts = starts;
    this.vectors = new Rows(count, nodes.width);
    this.base = allot(count);
    this.ease = allot(count);
    this.gradient = allot(count);
    this.aim = allot(count);
    this.gain = allot(count);
    this.drift = isAffine ? allot(nodes.count * nodes.width) : undefined;
  }

  /** Writes the offset and the compliance of each region. */
  protected writeSprings(): void {
    const { regions, starts, vectors, base, ease, gradient, aim, gain, drift } = this;
    const { dimension, width, bend, offset, compliance } = this.nodes;
    const { values } = vectors;
    for (let r = 0; r < regions.length; r++) {
      const { at } = regions[r];
      const first = starts[r];
      const end = starts[r + 1] - 1;
      if (width > 3) vectors.project(first, end, bend, at, gain);
      for (let k = 0; k < width; k += 3) {
        const last = end * width + k;
        const bendX = bend[at];
        const bendY = bend[at + 1];
        const bendZ = bend[at + 2];
        const meanX = drift ? values[last] : 0;
        const meanY = drift ? values[last + 1] : 0;
        const meanZ = drift ? values[last + 2] : 0;
        let give = gradient[end];
        let excess = base[end];
        let px = 0;
        let py = 0;
        let pz = 0;
        let ox = 0;
        let oy = 0;
        let oz = 0;
        let xx = 0;
        let xy = 0;
        let xz = 0;
        let yy = 0;
        let yz = 0;
        let zz = 0;
        for (let j = first, i = first * width + k; j < end; j++, i += width) {
          const x = values[i] - meanX;
          const y = values[i + 1] - meanY;
          const z = dimension < 3 ? 0 : values[i + 2] - meanZ;
          values[i] = x;
          values[i + 1] = y;
          const e = ease[j];
          const g = gradient[j];
          const weight = base[j] + e * (width > 3 ? gain[j] : x * bendX + y * bendY + z * bendZ);
          aim[j] = weight;
          excess += g * weight;
          give += e * g * g;
          px += e * x * g;
          py += e * y * g;
          ox += weight * x;
          oy += weight * y;
          xx += e * x * x;
          xy += e * x * y;
          yy += e * y * y;
          if (dimension < 3) continue;
          values[i + 2] = z;
          pz += e * z * g;
          oz += weight * z;
          xz += e * x * z;
          yz += e * y * z;
          zz += e * z * z;
        }
        const kappa = 1 / give;
        ease[end] = -give;
        aim[end] = kappa * excess;
        values[last] = kappa * px;
        values[last + 1] = kappa * py;
        values[last + 2] = kappa * pz;
        if (drift) {
          drift[at + k] += meanX;
          drift[at + k + 1] += meanY;
          drift[at + k + 2] += meanZ;
        }
        offset[at + k] = ox - kappa * px * excess + (drift ? drift[at + k] : 0);
        offset[at + k + 1] = oy - kappa * py * excess + (drift ? drift[at + k + 1] : 0);
        offset[at + k + 2] = oz - kappa * pz * excess + (drift ? drift[at + k + 2] : 0);
        const top = (at + k) * width + k;
        compliance[top] = xx - kappa * px * px;
        compliance[top + 1] = xy - kappa * px * py;
        compliance[top + 2] = xz - kappa * px * pz;
        compliance[top + width + 1] = yy - kappa * py * py;
        compliance[top + width + 2] = yz - kappa * py * pz;
        compliance[top + 2 * width + 2] = zz - kappa * pz * pz;
      }
      if (width > 3) vectors.gramBeside(first, end + 1, ease, compliance, at * width, width);
    }
  }

  /** Takes in the step of region r's bend, and returns ν. */
  protected respond(r: number): number {
    const end = this.starts[r + 1] - 1;
    this.vectors.project(this.starts[r], end + 1, this.nodes.bendStep, this.regions[r].at, this.gain);
    return this.aim[end] + this.gain[end];
  }

  /** The next weight of a row, after `respond`. */
  protected weight(j: number, nu: number): number {
    return this.aim[j] + this.ease[j] * (this.gain[j] - nu * this.gradient[j]);
  }
}
