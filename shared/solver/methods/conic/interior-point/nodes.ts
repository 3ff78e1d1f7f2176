import type { Vector } from "../../../math/vector.ts";
import { allot, type Numbers } from "./arena.ts";
import type { Pairs } from "./pairs.ts";

/**
 * What the legs and the regions tell each other. A node is a region or a fixed end, and leg j leaves node j.
 * A node feels its bend, z out − z in, as a force, and after a Newton step its point is
 *
 *     origin + offset + compliance·bendStep
 */
export class Nodes {
  readonly dimension: number;
  /** The dimension, padded to a multiple of three. Each node has so many numbers of a vector. */
  readonly width: number;
  readonly count: number;
  /** Near the region, so that the offset keeps its digits. */
  readonly origin: Numbers;
  readonly offset: Numbers;
  /** Square matrices, of which only the upper triangle is kept. */
  readonly compliance: Numbers;
  /** At the place of its first coordinate: the square of a region's radius, roughly. */
  readonly extent: Numbers;
  readonly bend: Numbers;
  readonly bendStep: Numbers;
  /** The stiffness of a weak spring that holds each point to where it is, and so bounds every compliance. */
  tether = Number.NaN;

  constructor(dimension: number, count: number) {
    const width = dimension + ((3 - (dimension % 3)) % 3);
    this.dimension = dimension;
    this.width = width;
    this.count = count;
    this.origin = allot(count * width);
    this.offset = allot(count * width);
    this.compliance = allot(count * width * width);
    this.extent = allot(count * width);
    this.bend = allot(count * width);
    this.bendStep = allot(count * width);
  }

  /** Sets the origin of the node whose vectors begin at `at`. */
  place(at: number, point: Vector): void {
    for (let k = 0; k < this.dimension; k++) this.origin[at + k] = point[k];
  }
}

/** All the regions of one conic form. The constructor writes their origins and extents. */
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
  writePoints(points: Numbers): void;
}

/** A region's form, and where its node's vectors begin. */
export interface AtNode<Form> {
  readonly at: number;
  readonly form: Form;
}

/** Where each region's rows begin, and where the last one's end. */
export function startsOf<Form>(regions: readonly AtNode<Form>[], rowCount: (form: Form) => number): number[] {
  const starts = [0];
  for (let r = 0; r < regions.length; r++) starts.push(starts[r] + rowCount(regions[r].form));
  return starts;
}
