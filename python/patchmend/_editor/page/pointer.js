// Mouse, pen and touch on the canvas: strokes, panning and pinching.

const ACTIONS = { brush: "paint", rectangle: "paint", eraser: "erase", avoid: "avoid" };
const MIDDLE_BUTTON = 1;
const PEN_ERASER = 5;
const SPACING = 1 / 16; // between a stroke's points, in brush sizes
const WHEEL_RATE = 0.002; // of the zoom's logarithm, for a pixel of scrolling
const PINCH_RATE = 0.01; // the same for a touchpad's pinch, which comes as a wheel with Ctrl
const LINE_PIXELS = 32;

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (places) => [0, 1].map((k) => places.reduce((sum, it) => sum + it[k], 0) / places.length);

export class Pointer {
  tool = "brush";
  size = 1; // the brush's diameter, in the picture's pixels
  spaceHeld = false;
  #down = new Map(); // each pointer's place on the canvas
  #kind = null; // of those pointers
  #stroke = null;
  #hover = null;
  #lastPoint = null;

  constructor(view, ring, { mostPoints, onStroke }) {
    Object.assign(this, { view, ring, mostPoints, onStroke });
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

  // Shows the tool and its size.
  refresh() {
    const hover = this.view.picture && !this.#pans && this.tool !== "rectangle" && this.#hover;
    this.view.canvas.classList.toggle("panning", this.#pans);
    this.ring.hidden = !hover;
    if (!hover) return;
    const diameter = this.size * this.view.scale;
    const [left, top, width] = [...hover, diameter].map((it) => `${it / devicePixelRatio}px`);
    Object.assign(this.ring.style, { left, top, width, height: width });
  }

  // Drops the stroke that is being drawn, and returns whether there was one.
  abandon() {
    const found = this.view.strokes.delete(this.#stroke);
    this.#stroke = null;
    this.view.redraw();
    return found;
  }

  // For another picture.
  reset() {
    this.abandon();
    this.#lastPoint = null;
  }

  #hoverAt(place) {
    this.#hover = place;
    this.refresh();
  }

  #press(event) {
    const { view } = this;
    const draws = event.button === 0 || event.button === PEN_ERASER;
    if (!view.picture || !(draws || event.button === MIDDLE_BUTTON)) return;
    if (this.#down.size && event.pointerType !== this.#kind) {
      if (event.pointerType === "touch") return; // a hand that rests beside the pen
      this.#down.clear();
    }
    event.preventDefault();
    document.activeElement?.blur();
    this.abandon(); // a second finger makes it a pinch
    view.canvas.setPointerCapture(event.pointerId);
    this.#kind = event.pointerType;
    this.#down.set(event.pointerId, view.onCanvas(event));
    if (!draws || this.#pans || this.#down.size > 1) return;

    const tool = event.button === PEN_ERASER ? "eraser" : this.tool;
    const size = tool === "rectangle" ? null : this.size;
    const points = size && event.shiftKey && this.#lastPoint ? [this.#lastPoint] : [];
    points.push(view.inPicture(view.onCanvas(event)));
    view.strokes.add((this.#stroke = { action: ACTIONS[tool], points, size }));
  }

  #extend(event, spacing) {
    const { points, size } = this.#stroke;
    const point = this.view.inPicture(this.view.onCanvas(event));
    if (!size) points[1] = point;
    else if (distance(point, points.at(-1)) > spacing && points.length < this.mostPoints) {
      points.push(point);
    }
    this.view.redraw();
  }

  #move(event) {
    const place = this.view.onCanvas(event);
    if (event.pointerType !== "touch") this.#hoverAt(place);
    if (!this.#down.has(event.pointerId)) return;
    const before = [...this.#down.values()];
    const after = [...this.#down.set(event.pointerId, place).values()];
    if (this.#stroke) {
      const spacing = Math.max(SPACING * this.#stroke.size, 1 / this.view.scale);
      for (const it of [...(event.getCoalescedEvents?.() ?? []), event]) this.#extend(it, spacing);
      return;
    }
    const [from, to] = [middle(before), middle(after)];
    this.view.pan([to[0] - from[0], to[1] - from[1]]);
    if (after.length > 1) this.view.zoom(distance(...after) / (distance(...before) || 1), to);
  }

  #release(event) {
    if (!this.#down.delete(event.pointerId) || !this.#stroke) return;
    this.#extend(event, 0);
    const stroke = this.#stroke;
    stroke.points = stroke.points.map((point) => point.map((it) => Math.round(100 * it) / 100));
    this.#stroke = null;
    this.#lastPoint = stroke.points.at(-1);
    this.onStroke(stroke);
  }

  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? LINE_PIXELS : 1);
    const rate = event.ctrlKey && Math.abs(pixels) < LINE_PIXELS ? PINCH_RATE : WHEEL_RATE;
    this.view.zoom(Math.exp(-pixels * rate), this.view.onCanvas(event));
  }
}
