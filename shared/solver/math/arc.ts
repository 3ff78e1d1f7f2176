/** An arc of radius R over a chord c has the length 2R·asin(c/2R). Here xx is (c/R)². */

/** Arc over chord, by the first terms of the series. They are all positive, so it is never too great. */
export function stretch(xx: number): number {
  return 1 + xx * (1 / 24 + xx * (3 / 640 + xx * (5 / 7168)));
}

/** The derivative of c·stretch by c. */
export function stretchRate(xx: number): number {
  return 1 + xx * (1 / 8 + xx * (3 / 128 + xx * (5 / 1024)));
}
