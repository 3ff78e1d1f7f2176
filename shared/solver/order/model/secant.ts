/** The secant method for a root in [0, 1] of an error that rises about as fast as t. It bisects where a step strays. */
export class Secant {
  private low = 0.5;
  private high = 0.5;
  private before = 0.5;
  private errorBefore = 0.5;

  /** The t to try after this one. Step 0 begins a new search. */
  next(step: number, t: number, error: number): number {
    this.low = error < 0 ? t : step === 0 ? 0 : this.low;
    this.high = error < 0 ? (step === 0 ? 1 : this.high) : t;
    const next = step === 0 ? t - error : t - (error * (t - this.before)) / (error - this.errorBefore);
    this.before = t;
    this.errorBefore = error;
    return next >= this.low && next <= this.high ? next : (this.low + this.high) / 2;
  }
}
