/**
 * Solves again a plane path whose regions are not convex. Its proof is a sum over blocks (cells/plane/blocks.ts),
 * and a block's bound rests only on its own regions and its two gates. So the blocks that no edit touched are
 * kept, and each gap is searched between the gates on either side of it.
 */

import { Work } from "../budget/work.ts";
import { type Block, Blocks, gatesOf, SHORTEST } from "../methods/cells/plane/blocks.ts";
import type { Outline } from "../methods/cells/plane/outline.ts";
import { FINE, polish, ROUGH } from "../methods/cells/plane/polish.ts";
import { type Course, FREE, type Gate, type Gates, Route } from "../methods/cells/plane/route.ts";
import { sketch } from "../methods/cells/plane/sketch.ts";
import { type Findings, marginOf, solutionOf } from "../methods/cells/plane/solve.ts";
import { Store } from "../methods/cells/plane/store.ts";
import { trace } from "../methods/cells/plane/trace.ts";
import { visitedBy } from "../methods/cells/visited.ts";
import { type Chain, closes, type Settings, type Solution } from "../problem/chain.ts";
import { Ball } from "../regions/ball.ts";
import { holdsOracle } from "../regions/oracle.ts";
import { isConic, type Shape } from "../regions/shape.ts";

/** The ends become points anew each time, so those are compared by their coordinates' array. */
function isSame(a: Shape | undefined, b: Shape): boolean {
  return (
    a === b || (a instanceof Ball && b instanceof Ball && a.center === b.center && a.radius === b.radius)
  );
}

export class BlockMender {
  private findings: Findings;
  /** What the search from nothing took. */
  private readonly coldWork: number;

  constructor(findings: Findings, coldWork: number) {
    this.findings = findings;
    this.coldWork = coldWork;
  }

  /** The blocks whose regions still stand in a row, in their new places. */
  private intactBlocks(visited: readonly Shape[]): Block[] {
    const old = this.findings.visited;
    const places = new Map(visited.map((shape, place) => [shape, place]));
    const last = visited.length - 1;
    return this.findings.blocks.flatMap((block) => {
      const first = block.first === 0 ? 0 : places.get(old[block.first]);
      if (first === undefined) return [];
      const moved = { ...block, first, last: first + block.last - block.first };
      // Only the path's own ends are free.
      if ((first === 0) !== (block.first === 0) || (moved.last === last) !== (block.last === old.length - 1))
        return [];
      for (let k = first; k <= moved.last; k++)
        if (!isSame(visited[k], old[k - first + block.first])) return [];
      return [moved];
    });
  }

  /** Undefined if the work runs out. */
  private courseOf(visited: readonly Shape[], intact: readonly Block[], work: Work): Course | undefined {
    const outlines = new Array<Outline>(visited.length);
    let margin = 0;
    for (const { first, route } of intact) {
      route.course.outlines.forEach((outline, k) => {
        outlines[first + k] = outline;
      });
    }
    for (const [place, shape] of visited.entries()) {
      const outline = outlines[place] ?? trace(shape, this.findings.origin, work);
      if (!outline) return undefined;
      outlines[place] = outline;
      margin = Math.max(margin, marginOf(outline));
    }
    return { outlines, gates: [FREE, FREE], margin };
  }

  private mend(chain: Chain, settings: Settings): Solution | undefined {
    const { origin, room } = this.findings;
    const { epsilon, work } = settings;
    const visited = visitedBy(chain);
    const intact = this.intactBlocks(visited);
    const course = intact.length > 0 && this.courseOf(visited, intact, work);
    if (!course) return undefined;

    const route = new Route(course);
    const search = new Blocks(route, settings, new Store(room));
    const blocks: Block[] = [];
    const searchUpTo = (last: number, exit: Gate): void => {
      const before = blocks.at(-1);
      const first = before?.last ?? 0;
      if (first === last) return;
      const gates: Gates = [before ? gatesOf(before)[1] : FREE, exit];
      const gap = sketch({ ...course, outlines: course.outlines.slice(first, last + 1), gates });
      polish(gap, ROUGH, work);
      for (const block of search.cut(gap, first, SHORTEST)) blocks.push(block);
    };
    for (const block of intact) {
      searchUpTo(block.first, gatesOf(block)[0]);
      blocks.push(block);
    }
    searchUpTo(visited.length - 1, FREE);

    const lowerBound = search.prove(blocks);
    if (!closes(route.length(), lowerBound, epsilon)) polish(route, FINE, work);
    const solution = solutionOf(chain, route, origin, lowerBound);
    if (search.reason || !closes(solution.length, lowerBound, epsilon)) return undefined;
    this.findings = { origin, room, visited, blocks: search.agreed };
    return solution;
  }

  /** A proven tour of the edited chain, or nothing. It leaves enough work for a search from nothing. */
  close(chain: Chain, { epsilon, work }: Settings): Solution | undefined {
    const allowed = new Work(Math.min(this.coldWork, work.left - 2 * this.coldWork));
    // A chain that has become convex owes its caller a certificate.
    const applies =
      allowed.limit > 0 && !chain.loop && !chain.shapes.every(isConic) && !chain.shapes.some(holdsOracle);
    const solution = applies ? this.mend(chain, { epsilon, work: allowed }) : undefined;
    work.spend(allowed.used);
    return solution;
  }
}
