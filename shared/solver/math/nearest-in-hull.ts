/**
 * Wolfe's algorithm for the point of a convex hull nearest to a target. It keeps a corral: affinely
 * independent vertices, with positive weights, whose affine hull's nearest point lies among them.
 */
import { MAX_DIMENSION } from "../../input.ts";
import { doubles } from "./doubles.ts";
import { solveUpper } from "./triangular.ts";
import { copyPoint, distanceAt, dot, norm, ULP, type Vector } from "./vector.ts";

const corral = new Int32Array(MAX_DIMENSION + 1);
const weights = new Float64Array(MAX_DIMENSION + 1);
const affineWeights = new Float64Array(MAX_DIMENSION + 1);
/** The corral's edges from its first vertex are basisᵀ·factor, with orthonormal rows in `basis`. */
const basis = new Float64Array(MAX_DIMENSION * MAX_DIMENSION);
const factor = doubles(MAX_DIMENSION * MAX_DIMENSION);
const coefficients = doubles(MAX_DIMENSION);
/** From the nearest point so far to the target. */
const residual = new Float64Array(MAX_DIMENSION);

/** Takes the first `count` basis vectors out of `residual`, twice for accuracy, into `coefficients`. */
function orthogonalise(count: number, d: number): void {
  for (let i = 0; i < count; i++) coefficients[i] = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < count; i++) {
      let along = 0;
      for (let k = 0; k < d; k++) along += basis[i * d + k] * residual[k];
      for (let k = 0; k < d; k++) residual[k] -= along * basis[i * d + k];
      coefficients[i] += along;
    }
  }
}

/** Sets `affineWeights` and `residual` for the corral's affine hull. False if the corral is flat. */
function projectOnCorral(vertices: Vector, size: number, target: Vector, d: number): boolean {
  const edges = size - 1;
  for (let j = 0; j < edges; j++) {
    for (let k = 0; k < d; k++) residual[k] = vertices[corral[j + 1] + k] - vertices[corral[0] + k];
    orthogonalise(j, d);
    const height = norm(residual, d);
    if (height === 0) return false;
    for (let i = 0; i < j; i++) factor[i * edges + j] = coefficients[i];
    factor[j * edges + j] = height;
    for (let k = 0; k < d; k++) basis[j * d + k] = residual[k] / height;
  }
  for (let k = 0; k < d; k++) residual[k] = target[k] - vertices[corral[0] + k];
  orthogonalise(edges, d);
  solveUpper(factor, coefficients, edges);
  affineWeights[0] = 1;
  for (let j = 0; j < edges; j++) {
    affineWeights[j + 1] = coefficients[j];
    affineWeights[0] -= coefficients[j];
  }
  return true;
}

/** Moves the weights towards the affine ones as far as they stay positive. Returns the corral's new size. */
function moveWeights(size: number): number {
  let step = 1;
  let leaving = -1;
  for (let j = 0; j < size; j++) {
    if (affineWeights[j] >= 0) continue;
    const reach = weights[j] / (weights[j] - affineWeights[j]);
    if (reach <= step) {
      step = reach;
      leaving = j;
    }
  }
  let kept = 0;
  for (let j = 0; j < size; j++) {
    if (j === leaving) continue;
    corral[kept] = corral[j];
    weights[kept++] = Math.max(0, weights[j] + step * (affineWeights[j] - weights[j]));
  }
  return kept;
}

/** The vertex that lies furthest beyond the corral towards the target, or -1 if none does. */
function enteringVertex(vertices: Vector, d: number, reach: number): number {
  let entering = -1;
  let most = 4 * ULP * reach * norm(residual, d);
  for (let at = 0; at < vertices.length; at += d) {
    let gain = 0;
    for (let k = 0; k < d; k++) gain += residual[k] * (vertices[at + k] - vertices[corral[0] + k]);
    if (gain > most) {
      most = gain;
      entering = at;
    }
  }
  return entering;
}

export function nearestInHull(vertices: Vector, d: number, target: Vector, out: Float64Array): void {
  let reach = 0;
  for (let at = d; at < vertices.length; at += d)
    reach = Math.max(reach, distanceAt(vertices, at, vertices, 0, d));
  corral[0] = 0;
  weights[0] = 1;
  let size = 1;
  projectOnCorral(vertices, size, target, d);
  for (let round = 0; round < 100 * d && size <= d; round++) {
    if (dot(residual, residual, d) <= (ULP * reach) ** 2) break;
    const entering = enteringVertex(vertices, d, reach);
    if (entering < 0) break;
    corral[size] = entering;
    weights[size] = 0;
    if (!projectOnCorral(vertices, size + 1, target, d) || affineWeights[size] <= 0) break;
    size++;
    for (let kept = moveWeights(size); kept < size; kept = moveWeights(size)) {
      size = kept;
      projectOnCorral(vertices, size, target, d);
    }
  }
  copyPoint(vertices, corral[0], out, 0, d);
  for (let k = 0; k < d; k++) {
    let offset = 0;
    for (let j = 1; j < size; j++) offset += weights[j] * (vertices[corral[j] + k] - out[k]);
    out[k] += offset;
  }
}
