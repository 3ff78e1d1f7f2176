import * as z from "zod/mini";
import { choice, described, fields, finite, flag, list, named, optional, text } from "./blocks.ts";
import type { ClaimedTour, Issue, Tour, Verdict } from "./types.ts";

const vectors = list(list(finite));

export const tourSchema = named(
  "Tour",
  "A path through the regions, and a proof of how close to the shortest it is.",
  z.toZod<Tour>()(
    fields({
      status: described(
        "solved: length ≤ (1 + epsilon)·lowerBound. A stopped tour is still feasible, and its bound true.",
        choice(["solved", "stopped"]),
      ),
      length: finite,
      lowerBound: described("Proven: no tour is shorter.", finite),
      gap: described("(length − lowerBound) / length; 0 for a length of 0.", finite),
      points: described("points[i] lies in regions[i].", vectors),
      order: optional("Only for a free order: the indices of regions as they are visited.", list(finite)),
      path: optional("The whole line: the start, each stop, each turn round an obstacle, the end.", vectors),
      legs: optional(
        "In travel order. A leg ends at path[pathIndex].",
        list(fields({ length: finite, pathIndex: finite })),
      ),
      method: described("The method that ran.", text),
      work: described("The operations counted.", finite),
      reason: optional("Why a stopped tour stopped.", choice(["budget", "precision", "memory", "order"])),
      detail: optional("The reason as a sentence, with what to change.", text),
      certificate: optional("A vector of length at most 1 for each leg.", fields({ directions: vectors })),
      warnings: optional("A sentence for each thing that was asked for and cannot be given.", list(text)),
    }),
  ),
);

export const claimedTourSchema = named(
  "ClaimedTour",
  "A tour to check. Only its points are needed; every claim that is there is checked.",
  z.toZod<ClaimedTour>()(fields({ ...z.partial(tourSchema).shape, points: tourSchema.shape.points })),
);

export const issueSchema = named(
  "Issue",
  "A fault, and the place in the input where it is.",
  z.toZod<Issue>()(fields({ path: described("Such as regions[3].radius.", text), message: text })),
);

export const verdictSchema = named(
  "Verdict",
  "What an independent check of a tour found.",
  z.toZod<Verdict>()(
    fields({
      valid: flag,
      length: described("Recomputed from the points.", finite),
      lowerBound: optional("Recomputed from the certificate, if the tour has one.", finite),
      bound: optional(
        "What became of the tour's lowerBound. not-refuted: a cheap search found no shorter tour.",
        choice(["proven", "not-refuted", "refuted"]),
      ),
      violations: list(issueSchema),
    }),
  ),
);
