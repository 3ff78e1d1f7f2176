import * as z from "zod/mini";
import { between, choice, coded, described, fields, flag, list, named, notes, optional } from "./blocks.ts";
import { areaSchema, pointSchema, radius, regionSchema } from "./regions.ts";
import type { JsonProblem } from "./types.ts";
import { MAX_MAGNITUDE } from "./untrusted.ts";
import { METHOD_NAMES, ORDERS, SPACES } from "./vocabulary.ts";

/** The fields of a problem that hold no geometry. */
export const settings = {
  closed: optional("Return to where the path began. Not with end.", flag),
  space: optional("Default euclidean. On the earth, lengths are in metres.", choice(SPACES)),
  method: optional("Default auto.", choice(METHOD_NAMES)),
  epsilon: optional(
    "The relative gap to prove. Default 1e-6; on the earth 1e-5; for the paper's methods 1e-2.",
    coded("out_of_range", between(1e-9, 1, "give 1e-9 to 1")),
  ),
  maxWork: optional(
    "A budget in counted operations. The service caps it at its own limit.",
    between(1, MAX_MAGNITUDE, "give a count of 1 to 1e50"),
  ),
  certificate: optional("Ask for what verify needs to recompute a convex bound.", flag),
};

export const order = optional("free: visit the regions in whichever order is shortest.", choice(ORDERS));

export const seed = optional(
  "A whole number, default 0. It varies the search for an order and nothing else.",
  z.int("give a whole number"),
);

export const problemSchema = named(
  "Problem",
  "Regions to visit, and what the path must keep to.",
  z.toZod<JsonProblem>()(
    fields({
      ...settings,
      order,
      seed,
      clearance: optional("The distance to keep from obstacles and from the fence. Default 0.", radius),
      path: optional(
        "Ask for path and legs. They always come with a free order, obstacles or a fence.",
        flag,
      ),
      start: optional("Absent: the path starts anywhere in the first region.", pointSchema),
      end: optional("Absent: the path ends anywhere in the last region.", pointSchema),
      regions: described(
        "In visit order, unless that is free. They may overlap, touch, nest or repeat.",
        list(regionSchema),
      ),
      obstacles: optional("The path may touch them and never enters.", list(areaSchema)),
      fence: optional("The path never leaves it.", areaSchema),
    }),
  ),
);

notes.add(problemSchema, {
  ...notes.get(problemSchema),
  examples: [{ start: [0, 0], end: [8, 0], regions: [{ type: "ball", center: [4, 4], radius: 1 }] }],
});
