/**
 * Puts the parts of a node's piece in its place. A part may keep the node's slope, and then its legs weigh no less
 * than the node's did. It takes a slope of its own only where that makes its lightest lap heavier.
 */
import { distance } from "../../../math/vector.ts";
import type { Diagram, Link, PieceNode } from "./diagram.ts";
import type { ConvexPiece } from "./piece.ts";

/** The neighbour from which the lightest lap would come, or to which it would go, if the node were at `place`. */
function likeliest(node: PieceNode, end: "from" | "to", place: Float64Array): PieceNode {
  const legs = end === "from" ? node.into : node.out;
  const costs = legs.map(({ through, [end]: { piece, point } }) =>
    piece
      ? through + distance(point, place, place.length) - distance(point, node.point, place.length)
      : through,
  );
  return legs[costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)))][end];
}

/** The least weight of a lap through any of the legs, had they these weights. */
function lightest(legs: readonly Link[], weights: readonly number[]): number {
  return legs.reduce((least, leg, k) => Math.min(least, leg.through - leg.weight + weights[k]), Infinity);
}

function addPart(diagram: Diagram, node: PieceNode, piece: ConvexPiece): void {
  const { into, out, layer, slope } = node;
  const place = Float64Array.from(piece.middle ?? node.point);
  piece.cover.closest(place, place);
  const [before, after] = [likeliest(node, "from", place), likeliest(node, "to", place)];
  const part = diagram.addBetween(piece, layer, before.piece && before.point, after.piece && after.point);
  const slopes = [slope, diagram.latestSlope(layer), part.slope];
  const merits = slopes.map((candidate) => {
    part.slope = candidate;
    return diagram.weigh(before, part) + diagram.weigh(part, after);
  });
  const weighAll = (): number[][] => [
    into.map(({ from }) => diagram.weigh(from, part)),
    out.map(({ to }) => diagram.weigh(part, to)),
  ];

  part.slope = slopes[merits.indexOf(Math.max(...merits))] ?? slope;
  let [arriving, leaving] = weighAll();
  const through = into.reduce((least, leg) => Math.min(least, leg.through), Infinity);
  if (part.slope !== slope && lightest(into, arriving) + lightest(out, leaving) < 2 * through) {
    part.slope = slope;
    [arriving, leaving] = weighAll();
  }
  // With the same slope, moving the point only shifts weight from the legs that leave to those that arrive.
  const shift = slope.reduce((sum, g, k) => sum + g * (part.point[k] - node.point[k]), 0);
  const atLeast = (weight: number, inherited: number): number =>
    part.slope === slope ? Math.max(weight, inherited) : weight;
  into.forEach(({ from, weight, through }, k) => {
    diagram.link(from, part, atLeast(arriving[k], weight + shift), through);
  });
  out.forEach(({ to, weight, through }, k) => {
    diagram.link(part, to, atLeast(leaving[k], weight - shift), through);
  });
}

export function split(diagram: Diagram, node: PieceNode): void {
  const piece = node.piece as ConvexPiece;
  diagram.reserve(piece.ways, piece.ways * (node.into.length + node.out.length));
  for (const part of piece.split()) addPart(diagram, node, part);
  for (const leg of node.into) leg.from.out.splice(leg.from.out.indexOf(leg), 1);
  for (const leg of node.out) leg.to.into.splice(leg.to.into.indexOf(leg), 1);
  node.into = [];
  node.out = [];
}
