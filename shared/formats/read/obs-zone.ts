/** A zone as SeeYou writes it, in .cup files and in the comments of flight logs: `Style=1,R1=500m,A1=180`. */
import { describe } from "../../input.ts";
import { type Context, invalid } from "./context.ts";
import type { Row } from "./rows.ts";
import { numberAt, radiusAt, wordAt } from "./values.ts";
import { checkHalfAngle, type Facing, type Zone } from "./zones.ts";

type Cells = Pick<Row, "cells" | "path">;

const STYLES: Readonly<Record<string, Facing>> = {
  "": "bisector",
  0: 0,
  1: "bisector",
  2: "next",
  3: "previous",
  4: "start",
};

/** The `key=value` cells of a row, by key in lower case. */
function pairsOf({ cells, path }: Cells): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const cell of cells.filter((cell) => cell.trim())) {
    const at = cell.indexOf("=");
    if (at < 0)
      throw invalid(path, `expected key=value; found ${describe(cell)}. Write decimals with a point`);
    pairs.set(cell.slice(0, at).trim().toLowerCase(), cell.slice(at + 1).trim());
  }
  return pairs;
}

export function readObsZone(row: Cells, context: Context): Zone | undefined {
  const { path } = row;
  const pairs = pairsOf(row);
  const angle = (key: string, fallback: number): number =>
    pairs.get(key) ? numberAt(pairs.get(key), path) : fallback;
  const radius = radiusAt(pairs.get("r1"), path) ?? context.defaultRadius();
  if (radius === undefined) return undefined;
  const style = wordAt(pairs.get("style"), path, STYLES);
  return {
    facing: style === 0 ? angle("a12", 0) : style,
    radius,
    line: wordAt(pairs.get("line"), path, { "": false, 0: false, 1: true, false: false, true: true }),
    halfAngle: checkHalfAngle(angle("a1", 180), path),
    innerRadius: radiusAt(pairs.get("r2"), path),
    innerHalfAngle: checkHalfAngle(angle("a2", 0), path),
  };
}
