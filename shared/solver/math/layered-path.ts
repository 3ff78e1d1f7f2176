/** The end of a path through the first layers. */
interface PathEnd<Node> {
  readonly node: Node;
  readonly cost: number;
  readonly before?: PathEnd<Node>;
}

/** The cheapest path through one node of each layer, for small layers. A leg is known by the layer that it reaches. */
export function cheapestPath<Node>(
  layers: readonly (readonly Node[])[],
  costOf: (from: Node, to: Node, layer: number) => number,
): { path: Node[]; cost: number } {
  let ends = layers[0].map((node): PathEnd<Node> => ({ node, cost: 0 }));
  for (let i = 1; i < layers.length; i++) {
    ends = layers[i].map((node) => {
      const best = { node, cost: Infinity, before: ends[0] };
      for (const before of ends) {
        const cost = before.cost + costOf(before.node, node, i);
        if (cost < best.cost) [best.cost, best.before] = [cost, before];
      }
      return best;
    });
  }
  const last = ends.reduce((best, end) => (end.cost < best.cost ? end : best));
  const path: Node[] = [];
  for (let end: PathEnd<Node> | undefined = last; end; end = end.before) path.push(end.node);
  return { path: path.reverse(), cost: last.cost };
}
