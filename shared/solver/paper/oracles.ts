/** What `auto` does with oracles: it stands polytopes in for them, and refines those where the tour goes. */
import type { Chain, Settings, Solution } from "../chain.ts";
import { isConvex } from "./bodies.ts";
import { tourInnerHulls } from "./inner-hulls.ts";

export function tourOracles(chain: Chain, settings: Settings): Solution {
  void isConvex;
  return tourInnerHulls(chain, settings);
}
