/** The types of region that JSON can carry. */
import type { JsonRegion } from "../../schema/types.ts";
import { readBox } from "./box.ts";
import { readHull } from "./convex-polygon.ts";
import { EARTH_ENTRIES } from "./earth-table.ts";
import { readEllipsoid } from "./ellipsoid.ts";
import { readIntersection } from "./intersection.ts";
import { entry, type RegionType } from "./region-type.ts";

const JSON_ENTRIES = {
  ...EARTH_ENTRIES,
  box: entry(readBox, "min", "max"),
  hull: entry(readHull, "points"),
  ellipsoid: entry(readEllipsoid, "center", "axes"),
  intersection: entry(readIntersection, "balls", "halfspaces"),
} satisfies Record<JsonRegion["type"], RegionType>;

/** A bundle carries oracles only if it gives their reader here. */
export function tableWith(readOracle: RegionType["read"]): ReadonlyMap<unknown, RegionType> {
  return new Map(
    Object.entries({ ...JSON_ENTRIES, oracle: entry(readOracle, "closest", "innerRadius", "fatness") }),
  );
}
