/**
 * `npm run bench:parallel`: what more searches gain in `solveParallel`. The service runs in this process, so the
 * searches take turns; what is compared is the length for the same work in each request.
 */
import { createClient } from "../../../sdk/index.ts";
import { createApp } from "../../../worker/app.ts";
import { Random } from "../../support/random.ts";
import { printRow } from "./gauge.ts";

const DISKS = 400;
const RADII = [0.5, 2, 5];
const WORK = 1e7;
const SEARCHES = [1, 4, 16];
const ROUNDS = 3;
const WIDTHS = [26, 12, 14, 14, 14];

const app = createApp();
const client = createClient({ baseUrl: "/", fetch: async (url, init) => app.request(url, init), timeout: 0 });

console.log(`${DISKS} disks in a square of side 100, maxWork ${WORK.toExponential()}, ${ROUNDS} rounds`);
printRow(WIDTHS, ["shorter than one solve", "its length", ...SEARCHES.map((count) => `searches: ${count}`)]);
for (const radius of RADII) {
  const random = new Random(1);
  const regions = Array.from({ length: DISKS }, () => ({
    type: "ball",
    center: random.point(2, 0, 100),
    radius,
  }));
  const problem = { regions, order: "free", closed: true, maxWork: WORK };
  const alone = (await client.solve(problem)).length;
  const gains = [];
  for (const searches of SEARCHES) {
    const { length } = await client.solveParallel(problem, { searches, rounds: ROUNDS });
    gains.push(`${(100 * (1 - length / alone)).toFixed(2)}%`);
  }
  printRow(WIDTHS, [`radius ${radius}`, alone.toFixed(1), ...gains]);
}
