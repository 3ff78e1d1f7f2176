/** Sites joined by geodesics. They are kept as bare numbers, since most edges of a long outline are never looked at. */
import { zeros } from "../../math/slab.ts";
import type { Vector } from "../../math/vector.ts";
import { Edge } from "./curves.ts";
import type { Earth, Site } from "./surface.ts";

export class GeodesicLine {
  /** x, y and z of each site. Those that only repeat the one before are kept, so that errors can count vertices. */
  readonly points: Float64Array;
  /** Of edges. A ring ends with its first site. */
  readonly count: number;
  private readonly earth: Earth;
  private readonly degrees: Vector;

  /** `degrees` has each longitude and latitude side by side. */
  constructor(earth: Earth, degrees: Vector, isRing: boolean) {
    this.count = degrees.length / 2 - (isRing ? 0 : 1);
    this.points = zeros(3 * this.count + 3);
    this.earth = earth;
    this.degrees = degrees;
    for (let i = 0; 2 * i < degrees.length; i++) earth.writeSite(degrees, 2 * i, this.points, 3 * i);
    if (isRing) this.points.copyWithin(3 * this.count, 0, 3);
  }

  site(i: number): Site {
    const { points, degrees } = this;
    const at = (2 * i) % degrees.length;
    return {
      lon: degrees[at],
      lat: degrees[at + 1],
      x: points[3 * i],
      y: points[3 * i + 1],
      z: points[3 * i + 2],
    };
  }

  edge(i: number): Edge {
    return new Edge(this.earth, this.site(i), this.site(i + 1));
  }

  edges(): Edge[] {
    return Array.from({ length: this.count }, (_, i) => this.edge(i));
  }
}
