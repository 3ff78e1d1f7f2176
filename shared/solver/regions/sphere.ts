import type { Fields, Reading } from "../../input.ts";
import { distance, type Vector } from "../math/vector.ts";
import { Ball, readBall } from "./ball.ts";
import { type Contour, circularArc, contourAlong, TURN } from "./boundary.ts";
import type { Shape, Shell } from "./shape.ts";

/** The surface of a ball of positive radius; a circle in the plane. */
export class Sphere implements Shape {
  readonly conic: boolean = false;
  readonly dimension: number;
  readonly cost: number;
  readonly center: Vector;
  readonly radius: number;
  /** Its convex hull. */
  readonly ball: Ball;

  constructor(center: Vector, radius: number) {
    this.dimension = center.length;
    this.cost = center.length;
    this.center = center;
    this.radius = radius;
    this.ball = new Ball(center, radius);
  }

  get shell(): Shell {
    return { center: this.center, innerRadius: this.radius, radius: this.radius };
  }

  closest(point: Float64Array, out: Float64Array): void {
    const { center, radius, dimension } = this;
    const away = distance(point, center, dimension);
    // Every point is as near to the centre as any other, and squares below 1e-300 have lost their digits.
    const atCenter = away < 1e-150;
    for (let k = 0; k < dimension; k++) {
      out[k] = center[k] + radius * (atCenter ? Number(k === 0) : (point[k] - center[k]) / away);
    }
  }

  support(z: Float64Array, origin: Float64Array): number {
    return this.ball.support(z, origin);
  }

  bounds(min: Float64Array, max: Float64Array): void {
    this.ball.bounds(min, max);
  }

  boundary(): Contour[] {
    return [contourAlong("line", this.center, circularArc(this.radius, 0, TURN))];
  }

  enclosure(): Ball {
    return this.ball;
  }
}

export function readSphere(fields: Fields, reading: Reading): Shape {
  const ball = readBall(fields, reading);
  return ball.radius === 0 ? ball : new Sphere(ball.center, ball.radius);
}
