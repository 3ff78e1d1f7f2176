/** Solves 1,000,000 disks in a process of its own, and prints the time and the peak memory as JSON. */
import { solve } from "touring-regions/solver";
import { disjointDisks, overlappingDisks } from "../support/families.ts";
import { requireSolved } from "./harness.ts";

const kind = process.argv[2];
const problem = (kind === "disjoint" ? disjointDisks : overlappingDisks)(1_000_000);
const began = performance.now();
const tour = solve(problem);
const ms = performance.now() - began;
const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
requireSolved(problem, tour, 1e-6);
console.log(JSON.stringify({ ms, megabytes }));
