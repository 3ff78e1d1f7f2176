/** A CommonJS program, with its types. */
import root = require("touring-regions");
import formats = require("touring-regions/formats");
import solver = require("touring-regions/solver");

const problem: solver.Input<solver.Problem> = root.problemSchema.parse({
  start: [0, 0],
  end: [3, 4],
  regions: [],
});
const tour = solver.solve(problem);
if (tour.length !== 5 || !formats.writeTour({ problem, tour }, "svg")) throw new Error("Failed: require");
