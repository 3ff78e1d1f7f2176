/** Paints the obstacles and the fence, and the clearance that the path keeps from them. */
import type { Place } from "../model/sketch.ts";
import type { Brush } from "./brush.ts";
import type { Shown, View } from "./view.ts";

/** The pixels between two strokes of the hatching. */
const HATCH = 8;

function hatch({ context, camera }: Brush): void {
  const { width, height } = camera;
  context.save();
  context.clip("evenodd");
  context.beginPath();
  for (let x = 0; x < width + height; x += HATCH) {
    context.moveTo(x, 0);
    context.lineTo(x - height, height);
  }
  context.lineWidth = 1;
  context.stroke();
  context.restore();
}

/** A stroke with round joins covers all that is within half its width of an outline. Only the free side is kept. */
function paintClearance(
  brush: Brush,
  barriers: Shown[],
  clearance: number,
  freeSide: "inside" | "outside",
): void {
  const { context, colors, camera } = brush;
  const trace = (): void => {
    for (const { marks } of barriers) for (const mark of marks) brush.outline(mark);
  };
  context.save();
  context.beginPath();
  if (freeSide === "outside") context.rect(0, 0, camera.width, camera.height);
  trace();
  context.clip("evenodd");
  brush.use(colors.obstacle, colors.obstacle, 2 * clearance * camera.scale);
  context.globalAlpha = 0.12;
  context.beginPath();
  trace();
  context.stroke();
  context.restore();
}

/** Dims what lies outside the fence: outside every one of its parts. */
function veilOutside(brush: Brush, { marks }: Shown): void {
  const { context, camera, colors } = brush;
  context.save();
  for (const mark of marks) {
    context.beginPath();
    context.rect(0, 0, camera.width, camera.height);
    brush.outline(mark);
    context.clip("evenodd");
  }
  context.globalAlpha = 0.1;
  context.fillStyle = colors.obstacle;
  context.fillRect(0, 0, camera.width, camera.height);
  context.restore();
}

export function paintBarriers(brush: Brush, view: View, barriers: Shown[], faulty: Map<Place, string>): void {
  const { colors, context } = brush;
  const { selected, sketch } = view.store.state;
  const { clearance = 0 } = sketch.problem;
  if (clearance > 0) {
    const fence = barriers.filter(({ place }) => place === "fence");
    paintClearance(brush, barriers.slice(0, barriers.length - fence.length), clearance, "outside");
    paintClearance(brush, fence, clearance, "inside");
  }
  // Hatching a whole town would cost more than it tells.
  const isHatched = barriers.length <= 60;
  for (const barrier of barriers) {
    const { place, marks } = barrier;
    const color = faulty.has(place) ? colors.danger : colors.obstacle;
    const width = place === selected ? 2.5 : place === view.hovered ? 2 : isHatched ? 1.5 : 0.8;
    if (place === "fence") veilOutside(brush, barrier);
    for (const mark of marks) {
      brush.use(color, color, width);
      context.setLineDash(place === "fence" ? [9, 6] : []);
      brush.mark(mark, place === "fence" ? 0 : isHatched ? 0.2 : 0.35);
      context.setLineDash([]);
      context.globalAlpha = 0.3;
      if (isHatched && place !== "fence") hatch(brush);
      context.globalAlpha = 1;
    }
  }
}
