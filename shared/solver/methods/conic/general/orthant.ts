/** Complementary pairs of positive numbers: a slack or a weight, and its multiplier. */
export class Orthant {
  readonly slack: Float64Array;
  readonly multiplier: Float64Array;
  readonly slackStep: Float64Array;
  readonly multiplierStep: Float64Array;

  constructor(count: number) {
    this.slack = new Float64Array(count);
    this.multiplier = new Float64Array(count);
    this.slackStep = new Float64Array(count);
    this.multiplierStep = new Float64Array(count);
  }

  gap(): number {
    let gap = 0;
    for (let k = 0; k < this.slack.length; k++) gap += this.slack[k] * this.multiplier[k];
    return gap;
  }

  /** By how much the product of pair k should change, with Mehrotra's term from the step before. */
  shortfall(k: number, target: number, correction: number): number {
    return (
      target - this.slack[k] * this.multiplier[k] - correction * this.slackStep[k] * this.multiplierStep[k]
    );
  }

  /** The reciprocal of the longest step that keeps every number positive. */
  pressure(): number {
    const { slack, multiplier, slackStep, multiplierStep } = this;
    let most = 0;
    for (let k = 0; k < slack.length; k++) {
      if (-slackStep[k] > most * slack[k]) most = -slackStep[k] / slack[k];
      if (-multiplierStep[k] > most * multiplier[k]) most = -multiplierStep[k] / multiplier[k];
    }
    return most;
  }

  advance(alpha: number): void {
    for (let k = 0; k < this.slack.length; k++) {
      this.slack[k] += alpha * this.slackStep[k];
      this.multiplier[k] += alpha * this.multiplierStep[k];
    }
  }
}
