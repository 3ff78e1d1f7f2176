/** What the map shows at this moment, and what lies under a pixel of it. */

import type { Box } from "../../../shared/formats/draw/labels.ts";
import { apart, sizeOf } from "../../../shared/formats/draw/projection.ts";
import type { JsonRegion, Point } from "../../../shared/schema/types.ts";
import { type Place, placesOf, regionAt } from "../model/sketch.ts";
import type { Store } from "../model/store.ts";
import { Camera } from "./camera.ts";
import { Chart, centerOf, type Drawing } from "./chart.ts";
import { type Handle, handlesOf } from "./handles.ts";
import { distanceToOutline, surrounds } from "./probe.ts";

export interface Shown extends Drawing {
  readonly place: Place;
  readonly region: JsonRegion;
}

/** With more handles than this in sight, they would be too close to take hold of. */
const MOST_HANDLES = 200;

/** With more regions than this in sight, a drag on one that is a mere speck pans the map. */
const CROWD = 300;

export class View {
  readonly store: Store;
  readonly camera = new Camera();
  chart: Chart;
  hovered: Place | undefined;
  /** The flat corners of a polygon that is being drawn. */
  draft: Point[] = [];
  /** The pixel under the mouse. */
  pointer: Point | undefined;
  /** Where the numbers were last painted. A region can be taken by its number. */
  badges: { place: Place; box: Box }[] = [];
  /** The parts of the map that buttons lie over. */
  controls: Box[] = [];
  #handles: { region: JsonRegion; all: Handle[] } | undefined;

  constructor(store: Store) {
    this.store = store;
    this.chart = new Chart(store.state.sketch.problem);
    store.subscribe((state, before) => {
      if (state.tool !== before.tool) this.draft = [];
      if (state.source === before.source) return;
      this.chart = new Chart(state.source.sketch.problem);
      this.hovered = undefined;
      this.fit();
    });
  }

  fit(): void {
    this.camera.fit(this.chart.boundsOf(this.store.state.sketch), this.chart.surface.isEarth ? 10_000 : 100);
  }

  drawingAt(place: Place | undefined): Drawing | undefined {
    const region = regionAt(this.store.state.sketch, place);
    return region && this.chart.draw(region);
  }

  /** Brings a region into sight, if it is not. */
  reveal(place: Place | undefined): void {
    const bounds = this.drawingAt(place)?.bounds;
    if (!bounds || this.camera.sees(bounds, 14)) return;
    this.camera.center = centerOf(bounds);
    this.camera.isFitted = false;
  }

  /** The stops, and then the barriers. */
  shown(): Shown[] {
    const { sketch } = this.store.state;
    const shown: Shown[] = [];
    for (const place of placesOf(sketch.problem)) {
      const region = regionAt(sketch, place) as JsonRegion;
      const drawing = this.chart.draw(region);
      if (drawing && this.camera.sees(drawing.bounds, 8)) {
        shown.push({ place, region, marks: drawing.marks, bounds: drawing.bounds });
      }
    }
    return shown;
  }

  /** None while the region is so small that they would leave nothing to move it by. */
  handles(): Handle[] {
    const { sketch, selected, tool } = this.store.state;
    const region = regionAt(sketch, selected);
    const drawing = region && this.chart.draw(region);
    if (!drawing || tool !== "move" || sizeOf(drawing.bounds) * this.camera.scale < 28) return [];
    if (this.#handles?.region !== region) this.#handles = { region, all: handlesOf(this.chart, region) };
    const inSight = this.#handles.all.filter(({ at }) => this.camera.sees({ min: at, max: at }));
    return inSight.length > MOST_HANDLES ? inSight.filter(({ kind }) => kind === "size") : inSight;
  }

  /** `reach` is how many pixels a pointer may miss by. */
  handleAt(pixel: Point, reach: number): Handle | undefined {
    const away = ({ at }: Handle): number => apart(this.camera.toPixel(at), pixel);
    const middle = this.drawingAt(this.store.state.selected)?.bounds;
    const limit = Math.min(reach + 3, middle ? (sizeOf(middle) * this.camera.scale) / 4 : 0);
    return this.handles()
      .filter((handle) => away(handle) <= limit)
      .sort((a, b) => away(a) - away(b))[0];
  }

  /** A number first, then the nearest outline, then the smallest region around the pixel. */
  placeAt(pixel: Point, reach: number): Place | undefined {
    const [x, y] = pixel;
    const badge = this.badges.find(
      ({ box }) => x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height,
    );
    if (badge) return badge.place;
    const { scale, width, height } = this.camera;
    const flat = this.camera.toFlat(pixel);
    const shown = this.shown();
    let best: { place: Place; rank: number } | undefined;
    for (const { place, marks, bounds } of shown) {
      const size = sizeOf(bounds) * scale;
      if (apart(centerOf(bounds), flat) * scale > size + 2 * reach) continue;
      if (shown.length > CROWD && size < 12 && place !== this.store.state.selected) continue;
      const off =
        scale * marks.reduce((least, mark) => Math.min(least, distanceToOutline(mark, flat)), Infinity);
      const isOnIt = off <= (size === 0 ? 2 * reach : reach);
      // Inside the fence, or a region that fills the screen, a drag must still pan.
      const isSolid = place !== "fence" && size < Math.max(width, height);
      const isInIt = !isOnIt && isSolid && marks.some((mark) => surrounds(mark, flat));
      const rank = isOnIt ? (size === 0 ? off - reach : off) : reach + size;
      if ((isOnIt || isInIt) && (!best || rank < best.rank)) best = { place, rank };
    }
    return best?.place;
  }
}
