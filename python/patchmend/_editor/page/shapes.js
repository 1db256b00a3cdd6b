// What the page draws over the picture. The context is in the picture's pixels, and `unit` is one
// pixel of the page in those.

const PAINT_OPACITY = 0.5;
const HEAD = 11; // the length of an arrow's head

export const colourOf = (name) =>
  getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

function trace(context, points) {
  context.beginPath();
  context.moveTo(points[0][0] - 0.01, points[0][1]); // a line of no length is not drawn
  points.forEach((point) => context.lineTo(...point));
}

// The current path, with a dark edge so that it shows on any ground.
export function outlined(context, colour, unit) {
  Object.assign(context, { globalAlpha: 1, lineCap: "round", lineJoin: "round" });
  Object.assign(context, { strokeStyle: "#0009", lineWidth: 3.5 * unit }).stroke();
  Object.assign(context, { strokeStyle: colourOf(colour), lineWidth: 1.5 * unit }).stroke();
}

export function drawLine(context, points, unit) {
  trace(context, points);
  outlined(context, "steer", unit);
}

// It points the way that the pixels go.
export function drawArrow(context, from, to, unit) {
  const angle = Math.atan2(from[1] - to[1], from[0] - to[0]);
  const barb = (
    turn,
  ) => [to[0] + HEAD * unit * Math.cos(angle + turn), to[1] + HEAD * unit * Math.sin(angle + turn)];
  drawLine(context, [from, to, barb(0.45), to, barb(-0.45)], unit);
}

// One that is being drawn, or that waits for its result.
export function drawStroke(context, { tool, points, size }, unit) {
  const ends = [points[0], points.at(-1)];
  if (tool === "line") return drawLine(context, points, unit);
  if (tool === "level") return drawLine(context, ends, unit);
  if (tool === "copy") return drawArrow(context, ends[1], ends[0], unit);
  const colour = { eraser: "erase", avoid: "avoid" }[tool] ?? "paint";
  context.globalAlpha = PAINT_OPACITY;
  context.fillStyle = context.strokeStyle = colourOf(colour);
  if (tool === "rectangle") {
    const [[x, y], [toX, toY]] = ends;
    return context.fillRect(x, y, toX - x, toY - y);
  }
  trace(context, points);
  if (tool !== "lasso") {
    return Object.assign(context, { lineWidth: size, lineCap: "round", lineJoin: "round" })
      .stroke();
  }
  context.fill();
  outlined(context, colour, unit);
}
