/**
 * Patches are many and small, so they are not studied a lap at a time. All that blur a light lap are split at
 * once, and then each takes the slope with which the lightest ways arrive at it.
 */
import { MAX_DIMENSION } from "../../input.ts";
import { distance, dot } from "../../math/vector.ts";
import { type Diagram, lightest, type Node, S } from "./diagram.ts";
import { Patch } from "./piece.ts";

const shift = new Float64Array(MAX_DIMENSION);

/** Writes the direction to b's point from about the best place on a, by Snell's law if a is a patch. */
function aim(a: Node, b: Node, z: Float64Array): void {
  const d = z.length;
  const length = distance(a.point, b.point, d);
  const { piece } = a;
  if (!piece || length < 1e-150) {
    z.set(a.slope);
    return;
  }
  for (let k = 0; k < d; k++) z[k] = (b.point[k] - a.point[k]) / length;
  if (!(piece instanceof Patch)) return;
  for (let k = 0; k < d; k++) shift[k] = z[k] - a.slope[k];
  const along = dot(shift, piece.axis, d);
  for (let k = 0; k < d; k++) shift[k] -= along * piece.axis[k];
  const share = Math.min(1, (piece.part.radius * piece.sine) / (length * Math.sqrt(dot(shift, shift, d))));
  for (let k = 0; k < d; k++) z[k] -= share * shift[k];
  const size = Math.sqrt(dot(z, z, d)) + 1e-300;
  for (let k = 0; k < d; k++) z[k] /= size;
}

/** The patches whose size can cost a lap lighter than `critical` more than `blur`. */
export function blurredPatches(diagram: Diagram, critical: number, blur: number): Node[] {
  return diagram.layers.flat().filter((node) => {
    const { piece, point } = node;
    if (!(piece instanceof Patch) || piece.ways === 0 || node.into.length === 0 || node.out.length === 0)
      return false;
    const [into, out] = [lightest(node.into), lightest(node.out)];
    const { radius } = piece.part;
    const shortest = Math.min(
      radius,
      ...[into.from, out.to].map((other) =>
        other.piece ? distance(other.point, point, point.length) : radius,
      ),
    );
    const width = radius * piece.sine;
    return into.through < critical && width * Math.min(1, width / shortest) > blur;
  });
}

/** Goes once round the ring from a node, giving each patch a new slope and its legs new weights. */
export function refocus(diagram: Diagram, origin: Node): void {
  const { layers } = diagram;
  const z = new Float64Array(origin.point.length);
  for (const node of layers[origin.layer]) node.before = 0;
  for (let k = 1; k <= layers.length; k++) {
    for (const b of layers[(origin.layer + k) % layers.length]) {
      const isPatch = b.piece instanceof Patch;
      if (isPatch && k < layers.length) {
        let least = Infinity;
        for (const { from: a } of b.into) {
          aim(a, b, z);
          const cost = a.before + diagram.reachAlong(a, b, z);
          if (cost >= least) continue;
          least = cost;
          b.slope.set(z);
        }
        if (S.soft) {
          const sum = new Float64Array(z.length);
          let total = 0;
          const width = (b.piece as Patch).part.radius * (b.piece as Patch).sine;
          for (const { from: a } of b.into) {
            aim(a, b, z);
            const lag = a.before + diagram.reachAlong(a, b, z) - least;
            const w =
              lag <= 0
                ? 1
                : Math.max(0, 1 + lag / (S.soft * Math.min(-1e-300, diagram.lowest(b, z, b.slope))));
            total += w;
            for (let j = 0; j < z.length; j++) sum[j] += w * z[j];
          }
          if (total > 0) b.slope.set(sum.map((x) => x / total));
        }
      }
      let before = Infinity;
      for (const leg of b.into) {
        const a = leg.from;
        if (isPatch && a.piece instanceof Patch) {
          aim(a, b, z);
          leg.weight = diagram.weightAlong(a, b, z);
        } else if (isPatch || a.piece instanceof Patch) leg.weight = diagram.weigh(a, b);
        before = Math.min(before, a.before + leg.weight);
      }
      b.before = before;
    }
  }
}
