/**
 * Builds the first graph of a search, and each finer one.
 *
 * Move each stop back along the path to where its region is first met in turn. It is then on the region's boundary,
 * or where the stop before it is. So a layer has the cells of its own region, and borrows those of the layer before
 * that may lie in it. With a free start the first stops move forwards instead, and borrow from later layers.
 */

import { Stop } from "../../budget/stop.ts";
import { bytesAllowed } from "../../methods/cells/search.ts";
import { BLOCKED, CLEAR, DOUBTFUL } from "../map/corridor.ts";
import { CORNER, NOOK } from "../map/free-space.ts";
import { nextEdge } from "../map/mesh.ts";
import type { Roadmap } from "../map/roadmap.ts";
import { apart, type Bounds, distanceToBounds, extend, padded, type Xy } from "../plane.ts";
import { Cell } from "./cover.ts";
import type { ConicArc } from "./curve.ts";
import { LINK_KINDS, type PathGraph, type PathNode, type Price, STAY } from "./graph.ts";
import type { ChartedRegion } from "./target.ts";

/** In a layer of more cells, it is quicker to consider all corners than to find which are near. */
const MOST_ROUTED = 64;

/** About 5 MB. */
const MOST_SIGHTS = 1e5;

/** What one number of a link takes, with its share of the bounds and of the graph that it came from. A node takes 12. */
const WORD_BYTES = 26;

export function bytesOf({ nodes, links }: PathGraph): number {
  return WORD_BYTES * (12 * nodes.length + links.length);
}

/** The regions of a search in one connected part of free space. In a loop the first is also the last. */
export interface StopSequence {
  readonly targets: readonly ChartedRegion[];
  /** For each target the cells of its boundary. */
  readonly cells: readonly (readonly Cell[])[];
  readonly isLoop: boolean;
  /** The part of free space. */
  readonly component: number;
  /** At its first stop and at its last, if it is a block of a longer one. */
  readonly prices: readonly Price[];
  readonly tolerance: number;
}

/** A node of the first graph. Its copies in other layers have the same `origin`. */
interface Entry {
  readonly node: PathNode;
  readonly origin: PathNode;
  /** Borrowed from a later layer, so the path has not yet begun. */
  readonly isEarly: boolean;
}

export class GraphBuilder {
  /** For each leg, a length that it exceeds in no shortest tour. */
  readonly limits: number[] = [];
  readonly room: number;
  private readonly sequence: StopSequence;
  private readonly roadmap: Roadmap;
  /** By node and corner, for one layer of the graph that is being built: the leg out of it asks much as the leg into it. */
  private readonly sights = new Map<number, number>();
  private readonly corners = new Map<number, PathNode>();

  constructor(sequence: StopSequence, roadmap: Roadmap) {
    this.sequence = sequence;
    this.roadmap = roadmap;
    this.room = bytesAllowed(roadmap.space.budget.work);
  }

  /** The cell as a node of a region that it does not bound, unless it is surely outside. */
  private borrow(cell: Cell, { closest, bounds, lines }: ChartedRegion): PathNode | undefined {
    const { budget } = this.roadmap.space;
    const margin = 4 * this.sequence.tolerance;
    const { x, y, hull, radius } = cell;
    budget.spend(1);
    if (!closest || distanceToBounds(bounds, x, y) > radius + margin) return undefined;
    const corners = [0, 2, 4, 6].map((k) => ({ x: x + hull[k], y: y + hull[k + 1] }));
    const isNear = (curve: ConicArc): boolean => {
      if (distanceToBounds(curve.bounds, x, y) > radius + margin) return false;
      budget.spend(curve.isStraight ? 10 : 100);
      return curve.nears(corners, radius, margin);
    };
    const isOutside = (sample: Xy): boolean => apart(sample, closest(sample)) > margin;
    for (const line of lines) {
      budget.spend(line.length);
      if (line.some(isNear))
        return { cell, vertex: -1, role: cell.samples().some(isOutside) ? "across" : "along" };
    }
    return isOutside(cell) ? undefined : { cell, vertex: -1, role: "within" };
  }

  private entries(): Entry[][] {
    const { targets, cells, isLoop } = this.sequence;
    const count = targets.length - (isLoop ? 1 : 0);
    const layers = Array.from({ length: count }, (): Entry[] => []);
    let size = 0;
    for (let i = 0; i < count; i++) {
      for (const cell of cells[i]) {
        const origin: PathNode = { cell, vertex: -1, role: "own" };
        layers[i].push({ node: origin, origin, isEarly: false });
        for (let j = i + 1; j < (isLoop ? i + count : count); j++, size++) {
          const node = this.borrow(cell, targets[j % count]);
          if (!node) break;
          layers[j % count].push({ node, origin, isEarly: false });
        }
        const early: PathNode[] = [];
        for (let j = 0; j < i && !isLoop && early.length === j; j++) {
          const node = this.borrow(cell, targets[j]);
          if (node) early.push(node);
        }
        if (early.length === i)
          for (const [j, node] of early.entries()) layers[j].push({ node, origin, isEarly: true });
        size += 1 + early.length;
        if (12 * WORD_BYTES * size > this.room) throw new Stop("memory");
      }
    }
    return isLoop ? [...layers, layers[0]] : layers;
  }

  /** How far along free paths any point of a layer may be from the place of its first cell. */
  private radiusOf(layer: readonly Entry[]): number {
    if (layer.length > MOST_ROUTED) return Infinity;
    let radius = 0;
    for (const { node } of layer) {
      const way = this.roadmap.route(layer[0].node.cell, node.cell)?.length ?? Infinity;
      radius = Math.max(radius, way + node.cell.length);
    }
    return radius + 4 * this.sequence.tolerance;
  }

  /** The corners that a path of this length between two boxes may pass. */
  private cornersWithin(from: Bounds, to: Bounds, limit: number): PathNode[] {
    const { space } = this.roadmap;
    const { points, vertex } = space.mesh;
    const found = new Set<PathNode>();
    const both = extend([...from], to);
    const vertices = space.wallsIn(padded(both, limit / 2)).map((h) => vertex[h]);
    for (const v of vertices.concat(space.islets)) {
      if (space.kind[v] === NOOK || space.component[v] !== this.sequence.component) continue;
      const [x, y] = [points[2 * v], points[2 * v + 1]];
      if (distanceToBounds(from, x, y) + distanceToBounds(to, x, y) > limit) continue;
      const node = this.corners.get(v) ?? { cell: new Cell(space.placeOf(v)), vertex: v, role: "own" };
      this.corners.set(v, node);
      found.add(node);
    }
    return [...found];
  }

  /** Whether a path from some point of the cell may be tangent to the corner. */
  private mayTurn({ x, y, hull }: Cell, v: number): boolean {
    const { space } = this.roadmap;
    if (space.kind[v] !== CORNER) return true;
    // The points from which none is form two convex wedges: before both walls, and behind both.
    const { points } = space.mesh;
    const px = x - points[2 * v];
    const py = y - points[2 * v + 1];
    const margin = 4 * this.sequence.tolerance + 1e-15 * (Math.abs(px) + Math.abs(py));
    let sides = 3;
    for (let wall = -1; wall <= 1 && sides !== 0; wall += 2) {
      const u = wall < 0 ? space.before[v] : space.after[v];
      const dx = wall * (points[2 * u] - points[2 * v]);
      const dy = wall * (points[2 * u + 1] - points[2 * v + 1]);
      const slack = margin * (Math.abs(dx) + Math.abs(dy));
      for (let k = 0; k < 8; k += 2) {
        const turn = dx * (py + hull[k + 1]) - dy * (px + hull[k]);
        sides &= +(turn > slack) | (+(turn < -slack) << 1);
      }
    }
    return sides === 0;
  }

  /**
   * Whether one cell lies along a wall and the other is behind it. Then only an end of the wall can see the other, and
   * a path to there is also one that turns at that corner.
   */
  private isBehind({ wall }: Cell, { x, y, hull }: Cell): boolean {
    if (wall < 0) return false;
    const { points, vertex } = this.roadmap.space.mesh;
    const a = 2 * vertex[wall];
    const b = 2 * vertex[nextEdge(wall)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const px = x - points[a];
    const py = y - points[a + 1];
    const slack = 4 * this.sequence.tolerance * (Math.abs(dx) + Math.abs(dy) + Math.abs(px) + Math.abs(py));
    for (let k = 0; k < 8; k += 2) if (dx * (py + hull[k + 1]) - dy * (px + hull[k]) > -slack) return false;
    return true;
  }

  private sight(a: Cell, b: Cell): number {
    return this.isBehind(a, b) || this.isBehind(b, a)
      ? BLOCKED
      : this.roadmap.corridor.between(a, b, this.sequence.tolerance);
  }

  /** Adds the link if it may be part of a path. `state` is that of the link that it is a part of. */
  private link(graph: PathGraph, from: number, to: number, state: number): number {
    const a = graph.nodes[from];
    const b = graph.nodes[to];
    let verdict = state;
    this.roadmap.space.budget.spend(3);
    if (state === STAY) {
      if (a.cell.from >= b.cell.to || b.cell.from >= a.cell.to) return BLOCKED;
    } else {
      const corner = a.vertex >= 0 ? a : b.vertex >= 0 ? b : undefined;
      const other = corner === a ? b : a;
      if (corner && !this.mayTurn(other.cell, corner.vertex)) return BLOCKED;
      if (state === DOUBTFUL && corner) {
        const key = (corner === a ? to : from) * this.roadmap.first.length + corner.vertex;
        verdict = this.sights.get(key) ?? this.sight(corner.cell, other.cell);
        if (corner === a && this.sights.size < MOST_SIGHTS) this.sights.set(key, verdict);
      } else if (state === DOUBTFUL) verdict = this.sight(b.cell, a.cell);
    }
    if (verdict !== BLOCKED) graph.links.push(from, to, verdict);
    if (bytesOf(graph) > this.room) throw new Stop("memory");
    return verdict;
  }

  /** `longest` is the length of some tour. Nothing if some layer is empty. */
  first(longest: number): PathGraph | undefined {
    const { roadmap, sequence } = this;
    const layers = this.entries();
    if (layers.some((layer) => layer.length === 0)) return undefined;
    const radii = layers.map((layer) => this.radiusOf(layer));
    const graph: PathGraph = { nodes: layers[0].map(({ node }) => node), groups: [0], links: [], runs: [0] };
    const { nodes, groups, links, runs } = graph;
    for (let leg = 0; leg + 1 < layers.length; leg++) {
      const [here, there] = [layers[leg], layers[leg + 1]];
      const hub = here[0].node.cell;
      const way = roadmap.route(hub, there[0].node.cell)?.length ?? Infinity;
      const limit =
        Math.min(longest, way + radii[leg] + radii[leg + 1]) * (1 + 1e-9) + 8 * sequence.tolerance;
      this.limits.push(limit);
      // A pair of cells in clear sight of each other needs no corners.
      const direct: number[] = [];
      const hidden = new Set<Entry>();
      const copies = new Map(there.map(({ origin }, k) => [origin, k]));
      here.forEach((a, j) => {
        if (copies.has(a.origin)) direct.push(j, copies.get(a.origin) as number, STAY);
        there.forEach((b, k) => {
          if (a.isEarly || b.node.role !== "own") return;
          const state = this.sight(a.node.cell, b.node.cell);
          if (state !== BLOCKED) direct.push(j, k, state);
          if (state !== CLEAR) hidden.add(a).add(b);
        });
        if (WORD_BYTES * direct.length > this.room) throw new Stop("memory");
      });
      const [from, to] = [sequence.targets[leg].bounds, sequence.targets[leg + 1].bounds];
      const corners = hidden.size > 0 ? this.cornersWithin(from, to, limit) : [];
      const [first, middle, last] = [groups[2 * leg], nodes.length, nodes.length + corners.length];
      groups.push(middle, last);
      for (const corner of corners) nodes.push(corner);
      for (const { node } of there) nodes.push(node);
      here.forEach((a, j) => {
        if (hidden.has(a) && !a.isEarly)
          for (let c = middle; c < last; c++) this.link(graph, first + j, c, DOUBTFUL);
      });
      runs.push(links.length);
      for (let at = 0; at < direct.length; at += 3)
        links.push(first + direct[at], last + direct[at + 1], direct[at + 2]);
      runs.push(links.length);
      this.sights.clear();
      there.forEach((b, k) => {
        if (hidden.has(b)) for (let c = middle; c < last; c++) this.link(graph, c, last + k, DOUBTFUL);
      });
      runs.push(links.length);
    }
    groups.push(nodes.length);
    return graph;
  }

  /** `depths` says for each node how often to halve it, or -1 to drop it. */
  refine(old: PathGraph, depths: Int8Array, keepsLink: (link: number) => boolean): PathGraph {
    const { targets, tolerance } = this.sequence;
    const graph: PathGraph = { nodes: [], groups: [], links: [], runs: [0] };
    const { nodes } = graph;
    const add = (node: PathNode, depth: number, target: ChartedRegion): void => {
      const parts = depth > 0 ? node.cell.split(this.roadmap.space, tolerance) : [];
      if (parts.length < 2) nodes.push(node);
      else {
        for (const cell of parts) {
          const { role } = node;
          const part =
            role === "own" || role === "within" ? { cell, vertex: -1, role } : this.borrow(cell, target);
          if (part) add(part, depth - 1, target);
        }
      }
    };
    this.roadmap.space.budget.spend(100 + 8 * old.nodes.length + old.links.length);
    const children = new Int32Array(old.nodes.length + 1);
    for (let group = 0; group + 1 < old.groups.length; group++) {
      graph.groups.push(nodes.length);
      for (let k = old.groups[group]; k < old.groups[group + 1]; k++) {
        if (depths[k] >= 0) add(old.nodes[k], depths[k], targets[group >> 1]);
        children[k + 1] = nodes.length;
      }
    }
    graph.groups.push(nodes.length);
    for (let run = 0; run < LINK_KINDS * (targets.length - 1); run++) {
      if (run === 0 || run % LINK_KINDS === 2) this.sights.clear();
      for (let at = old.runs[run]; at < old.runs[run + 1]; at += 3) {
        const a = old.links[at];
        const b = old.links[at + 1];
        if (depths[a] < 0 || depths[b] < 0 || !keepsLink(at / 3)) continue;
        for (let from = children[a]; from < children[a + 1]; from++) {
          for (let to = children[b]; to < children[b + 1]; to++) {
            if (nodes[from] === old.nodes[a] && nodes[to] === old.nodes[b])
              graph.links.push(from, to, old.links[at + 2]);
            else this.link(graph, from, to, old.links[at + 2]);
          }
        }
      }
      graph.runs.push(graph.links.length);
    }
    return graph;
  }
}
