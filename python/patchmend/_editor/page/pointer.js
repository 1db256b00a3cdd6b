// Mouse, pen and touch on the canvas: strokes, clicks, panning and pinching.

const BRUSHES = ["brush", "eraser", "avoid"];
const DRAGS = ["rectangle", "copy", "level"]; // of which only the two ends count
const [MIDDLE_BUTTON, RIGHT_BUTTON, PEN_ERASER] = [1, 2, 5];
const SPACING = 1 / 16; // between a stroke's points, in brush sizes
const CLICK_PIXELS = 4; // a pointer that moves further has dragged
const WHEEL_RATE = 0.002; // of the zoom's logarithm, for a pixel of scrolling
const PINCH_RATE = 0.01; // the same for a touchpad's pinch, which comes as a wheel with Ctrl
const LINE_PIXELS = 32;

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (places) =>
  [0, 1].map((k) => places.reduce((sum, it) => sum + it[k], 0) / places.length);

export class Pointer {
  tool = "brush";
  size = 1; // the brush's diameter, in the picture's pixels
  spaceHeld = false;
  hover = null; // its place on the canvas, while it is over that
  #down = new Map(); // each pointer's place on the canvas
  #kind = null; // of those pointers
  #stroke = null;
  #click = null; // where a press began that may yet be a click
  #lastPoint = null;

  constructor(view, ring, { mostPoints, onPress, onStroke, onClick }) {
    this.view = view;
    this.port = view.port;
    this.ring = ring;
    this.mostPoints = mostPoints;
    this.onPress = onPress;
    this.onStroke = onStroke;
    this.onClick = onClick;
    const on = (type, listener) => view.canvas.addEventListener(type, listener, { passive: false });
    on("pointerdown", (event) => this.#press(event));
    on("pointermove", (event) => this.#move(event));
    on("pointerup", (event) => this.#release(event));
    on("pointercancel", (event) => this.#down.delete(event.pointerId) && this.abandon());
    on("pointerleave", () => this.#hoverAt(null));
    on("wheel", (event) => this.#wheel(event));
    on("contextmenu", (event) => event.preventDefault());
  }

  get #pans() {
    return this.tool === "pan" || this.spaceHeld;
  }

  get isDrawing() {
    return Boolean(this.#stroke);
  }

  // Shows the tool and its size.
  refresh() {
    const hover = this.view.picture && !this.#pans && BRUSHES.includes(this.tool) && this.hover;
    this.view.canvas.classList.toggle("panning", this.#pans);
    this.view.canvas.classList.toggle("selecting", this.tool === "select");
    this.ring.hidden = !hover;
    if (!hover) return;
    const [left, top, width] = [...hover, this.size * this.port.scale].map((it) =>
      `${it / this.port.density}px`
    );
    Object.assign(this.ring.style, { left, top, width, height: width });
  }

  // Drops the stroke that is being drawn.
  abandon() {
    this.view.strokes.delete(this.#stroke);
    this.#stroke = this.#click = null;
    this.view.redraw();
  }

  // For another picture.
  reset() {
    this.abandon();
    this.#lastPoint = null;
  }

  #hoverAt(place) {
    this.hover = place;
    this.refresh();
  }

  #press(event) {
    const { view, port } = this;
    const draws = event.button === 0 || event.button === PEN_ERASER;
    if (!view.picture || !(draws || [MIDDLE_BUTTON, RIGHT_BUTTON].includes(event.button))) return;
    if (this.#down.size && event.pointerType !== this.#kind) {
      if (event.pointerType === "touch") return; // a hand that rests beside the pen
      this.#down.clear();
    }
    event.preventDefault();
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    this.abandon(); // a second finger makes it a pinch
    view.canvas.setPointerCapture(event.pointerId);
    const place = port.onCanvas(event);
    this.#kind = event.pointerType;
    this.#down.set(event.pointerId, place);
    if (event.button === MIDDLE_BUTTON || this.#pans || this.#down.size > 1) return;
    this.onPress();

    const tool = event.button === PEN_ERASER ? "eraser" : draws ? this.tool : "select";
    if (tool === "select") {
      this.#click = place;
      return;
    }
    const size = BRUSHES.includes(tool) ? this.size : null;
    const points = size && event.shiftKey && this.#lastPoint ? [this.#lastPoint] : [];
    points.push(port.inPicture(place));
    view.strokes.add(this.#stroke = { tool, points, size, frame: view.frame });
  }

  #extend(event, spacing) {
    const { tool, points } = this.#stroke;
    const point = this.port.inPicture(this.port.onCanvas(event));
    if (DRAGS.includes(tool)) points[1] = point;
    else if (distance(point, points.at(-1)) > spacing && points.length < this.mostPoints) {
      points.push(point);
    }
    this.view.redraw();
  }

  #move(event) {
    const { port } = this;
    const place = port.onCanvas(event);
    if (event.pointerType !== "touch") this.#hoverAt(place);
    if (!this.#down.has(event.pointerId)) return;
    if (this.#click && distance(this.#click, place) < CLICK_PIXELS * port.density) return;
    this.#click = null;
    const before = [...this.#down.values()];
    const after = [...this.#down.set(event.pointerId, place).values()];
    if (this.#stroke) {
      const spacing = Math.max(SPACING * this.#stroke.size, 1 / port.scale);
      for (const it of [...(event.getCoalescedEvents?.() ?? []), event]) this.#extend(it, spacing);
      return;
    }
    const [from, to] = [middle(before), middle(after)];
    port.pan([to[0] - from[0], to[1] - from[1]]);
    if (after.length > 1) port.zoom(distance(...after) / (distance(...before) || 1), to);
  }

  #release(event) {
    if (!this.#down.delete(event.pointerId)) return;
    if (this.#click) this.onClick(this.port.inPicture(this.#click));
    this.#click = null;
    if (!this.#stroke) return;
    this.#extend(event, 0);
    const stroke = Object.assign(this.#stroke, { ring: event.altKey });
    stroke.points = stroke.points.map((point) => point.map((it) => Math.round(100 * it) / 100));
    this.#stroke = null;
    this.#lastPoint = stroke.points.at(-1);
    this.onStroke(stroke);
  }

  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? LINE_PIXELS : 1);
    const rate = event.ctrlKey && Math.abs(pixels) < LINE_PIXELS ? PINCH_RATE : WHEEL_RATE;
    this.port.zoom(Math.exp(-pixels * rate), this.port.onCanvas(event));
  }
}
