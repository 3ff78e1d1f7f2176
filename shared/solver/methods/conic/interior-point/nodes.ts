import { allot } from "./arena.ts";
import { paddedWidth, Rows } from "./rows.ts";

/**
 * What the legs and the regions tell each other. A node is a region or a fixed end, and leg j leaves node j.
 * A node feels its bend, z out − z in, as a force, and after a Newton step its point is
 *
 *     origin + offset + compliance·bendStep
 */
export class Nodes {
  readonly dimension: number;
  /** The dimension, padded. Each node has so many numbers of a vector, and so many rows of compliance. */
  readonly width: number;
  readonly count: number;
  /** Near the region, so that the offset keeps its digits. */
  readonly origin: Float64Array;
  readonly offset: Float64Array;
  readonly compliance: Rows;
  readonly bend: Float64Array;
  readonly bendStep: Float64Array;
  /** The stiffness of a weak spring that holds each point to where it is, and so bounds every compliance. */
  tether = Number.NaN;

  constructor(dimension: number, count: number) {
    const width = paddedWidth(dimension);
    this.dimension = dimension;
    this.width = width;
    this.count = count;
    this.origin = allot(count * width);
    this.offset = allot(count * width);
    this.compliance = new Rows(count * width, width);
    this.bend = allot(count * width);
    this.bendStep = allot(count * width);
  }
}

/** All the regions of one conic form. The constructor writes their origins. */
export interface RegionBlock {
  /** The sum of the weights of its pairs. */
  readonly degree: number;
  /** The work of one iteration. */
  readonly cost: number;
  readonly pairs: Pairs;
  /** Sets the pairs to products near μ, for the present bends. */
  centre(mu: number): void;
  /** Writes each offset and compliance, for a step towards products of μ. */
  linearise(mu: number): void;
  /** Takes the whole step that answers `bendStep`, once the legs have taken theirs. */
  advance(mu: number): void;
  /** Writes a point within each region, by node. */
  writePoints(points: Float64Array): void;
}

/** A region's form, and where its node's vectors begin. */
export interface AtNode<Form> {
  readonly at: number;
  readonly form: Form;
}

/** Where each region's rows begin, and where the last one's end. */
export function startsOf<Form>(
  regions: readonly AtNode<Form>[],
  rowCount: (form: Form) => number,
): Int32Array {
  const starts = new Int32Array(regions.length + 1);
  for (let r = 0; r < regions.length; r++) starts[r + 1] = starts[r] + rowCount(regions[r].form);
  return starts;
}

/** A product that a step takes below 0 comes back as this share of its size, so that it can soon move again. */
const REBOUND = 0.1;

/** Complementary pairs of positive numbers, whose products are steered to μ. */
export class Pairs {
  readonly multiplier: Float64Array;
  readonly slack: Float64Array;
  /** Over the steps taken since they were last set to 0: the sum of the products, and of the violations. */
  gap = Number.NaN;
  violation = Number.NaN;

  constructor(count: number) {
    this.multiplier = allot(count);
    this.slack = allot(count);
  }

  /** The multiplier that goes with a new slack, by Newton's equation for multiplier·slack = μ. */
  answer(k: number, slack: number, mu: number): number {
    const multiplier = this.multiplier[k];
    return multiplier + (mu - multiplier * slack) / this.slack[k];
  }

  /**
   * Takes a pair to its new values. If their product falls short of μ, the one that has shrunk more is raised.
   * Newton's equation leaves the other at least half of what it was, so both stay positive.
   */
  move(k: number, multiplier: number, slack: number, mu: number): void {
    // Written without branches, since they would be guessed wrongly half of the time.
    const reached = multiplier * slack;
    const deficit = (Math.abs(reached) - reached) / 2;
    const wanted = reached + (1 + REBOUND) * deficit;
    const product = (wanted + mu + Math.abs(wanted - mu)) / 2;
    const side = +(multiplier * this.slack[k] < slack * this.multiplier[k]);
    const kept = side * slack + (1 - side) * multiplier;
    const raised = product / kept;
    this.multiplier[k] = side * raised + (1 - side) * kept;
    this.slack[k] = side * kept + (1 - side) * raised;
    this.gap += product;
    this.violation += deficit;
  }
}
