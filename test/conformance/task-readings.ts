/**
 * What the corpus files that come with no length should give. The lengths do not come from the readers or
 * the solver: for missions they are sums of geodesics, and for sailplane tasks a dense search along the
 * edges of the zones, entered from the files' text.
 */
export interface Reading {
  types: string;
  closed?: boolean;
  metres: number;
  warning: RegExp;
}

const CENTRES = /scored between the centres/;

export const READINGS: Record<string, Reading | undefined> = {
  "cup/aerofiles-simple.cup": {
    types: "segment ball ball ball segment",
    metres: 171243.083,
    warning: CENTRES,
  },
  "cup/dmst-709km-triangle.cup": {
    types: "ball sector sector sector ball",
    metres: 708527.123,
    warning: CENTRES,
  },
  "tsk/aerofiles-AAT.tsk": { types: "segment ball ball ball segment", metres: 283322.591, warning: CENTRES },
  "tsk/aerofiles-FAI.tsk": { types: "sector sector sector sector", metres: 557686.401, warning: CENTRES },
  "tsk/aerofiles-Racing.tsk": { types: "segment union union ball", metres: 359414.657, warning: CENTRES },
  "plan/qgroundcontrol_sample.plan": {
    types: "point point point",
    closed: true,
    metres: 265.713,
    warning: /no acceptance radius/,
  },
  "plan/qgroundcontrol_sample_with_survey.plan": {
    types: "point point point point point point point point",
    metres: 229.948,
    warning: /"survey" block/,
  },
  "waypoints/mission_planner_sample.waypoints": {
    types: "point point",
    closed: true,
    metres: 22.01,
    warning: /no acceptance radius/,
  },
};
