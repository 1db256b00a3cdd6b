// The canvas: the picture, its marks, and the strokes that are not yet filled.

import { colourOf, drawStroke } from "./shapes.js";
import { Layer, overlap } from "./tiles.js";
import { clamp, Viewport } from "./viewport.js";

const SHARP_SCALE = 3; // from here on, pixels are squares
const OUTLINE_SCALE = 1.5; // up to here, an outline is opaque
const MARK_OPACITY = 0.35;
const PENDING_OPACITY = 0.5;

function chequer(context) {
  const canvas = new OffscreenCanvas(16, 16);
  const squares = canvas.getContext("2d");
  squares.fillStyle = "#505054";
  squares.fillRect(0, 0, 16, 16);
  squares.fillStyle = "#68686c";
  squares.fillRect(0, 0, 8, 8);
  squares.fillRect(8, 8, 8, 8);
  return context.createPattern(canvas, "repeat");
}

export class View {
  picture = null;
  strokes = new Set(); // each has its tool, points and, if it is a brush's, a size
  overlays = []; // each is called as the functions of shapes.js are
  comparing = false;
  showsPainted = false;
  framing = null; // the `box` of a canvas that is being chosen, and the `degrees` to turn in it
  playing = null; // a frame of a clip, which is shown in the place of the tiles
  #choice = { frame: 0, fill: 0 };
  #layers = {};
  #request = 0;
  #waiting = [];

  constructor(canvas, { side, onMove, onError }) {
    this.canvas = canvas;
    this.side = side;
    this.onError = onError;
    this.context = canvas.getContext("2d");
    this.chequer = chequer(this.context);
    this.port = new Viewport(canvas, (isResized) => {
      onMove();
      if (isResized) this.#draw(); // the canvas is blank until then
      else this.redraw();
    });
  }

  // Returns whether it is another picture than before, or the same on another canvas.
  show(picture) {
    const isNew = picture?.key !== this.picture?.key || picture?.sheet !== this.picture?.sheet;
    this.picture = picture;
    if (isNew && picture) {
      const [paint, steer] = ["paint", "steer"].map(colourOf);
      const tints = {
        now: null,
        before: null,
        painted: [paint],
        pending: [paint],
        avoided: [colourOf("avoid"), "#000000"],
        selected: [steer, "#000000"],
      };
      for (const [name, tint] of Object.entries(tints)) {
        this.#layers[name]?.hide();
        this.#layers[name] = new Layer(name, picture, {
          tint,
          side: this.side,
          choice: () => this.#choice,
          onChange: () => this.redraw(),
          onError: this.onError,
        });
      }
    }
    this.redraw();
    return isNew;
  }

  get whole() {
    return [0, 0, this.picture.width, this.picture.height];
  }

  get frame() {
    return this.#choice.frame;
  }

  set frame(frame) {
    if (frame === this.frame) return;
    this.#choice.frame = frame;
    this.#layers.before.invalidate(this.whole);
    this.invalidate();
  }

  // Whether this frame of a clip has been filled for the preview.
  get isSampled() {
    const [first, last] = this.picture?.clip?.sample ?? [];
    return first <= this.frame && this.frame <= last;
  }

  // The selected fill, as the server describes it.
  get selected() {
    return this.picture?.fills.find((it) => it.number === this.#choice.fill);
  }

  select(number) {
    this.#choice.fill = number ?? 0;
    this.#layers.selected?.forget();
    this.redraw();
  }

  // The boxes in which the picture and the marks have changed. By default, all.
  invalidate({ changed, marked } = { changed: this.whole, marked: this.whole }) {
    for (const name of ["now", "painted"]) this.#layers[name].invalidate(changed);
    for (const name of ["avoided", "pending"]) this.#layers[name].invalidate(marked);
    this.#layers.selected.invalidate(changed && this.whole);
    this.redraw();
  }

  // Resolves when all on screen has arrived. A hidden page draws nothing, and is not waited for.
  settled() {
    this.redraw();
    return document.hidden ? Promise.resolve() : new Promise((done) => this.#waiting.push(done));
  }

  redraw() {
    this.canvas.ariaBusy = "true";
    this.#request ||= requestAnimationFrame(() => {
      this.#request = 0;
      this.#draw();
    });
  }

  #draw() {
    const { context, port } = this;
    context.clearRect(0, 0, ...port.size);
    Object.values(this.#layers).forEach((layer) => layer.hide());
    if (this.picture) {
      context.save();
      this.#drawPicture();
      context.restore();
    }
    if (this.picture && !this.comparing && !this.playing) {
      const strokes = [...this.strokes].filter((it) => it.frame === this.frame);
      const drawings = strokes.map((it) => (context, unit) => drawStroke(context, it, unit));
      for (const draw of [...this.overlays, ...drawings]) {
        context.save();
        context.setTransform(port.scale, 0, 0, port.scale, ...port.corner);
        draw(context, port.unit);
        context.restore();
      }
    }
    if (Object.values(this.#layers).every((layer) => layer.settled)) {
      this.canvas.ariaBusy = String(Boolean(this.#request));
      this.#waiting.splice(0).forEach((done) => done());
    }
  }

  #clipTo(box) {
    this.context.beginPath();
    this.context.rect(...this.port.onScreen(box));
    this.context.clip();
  }

  #turn({ box, degrees }) {
    const [x, y, width, height] = this.port.onScreen(box);
    this.#clipTo(box);
    this.context.fillStyle = this.chequer;
    this.context.fillRect(x, y, width, height);
    this.context.translate(x + width / 2, y + height / 2);
    this.context.rotate((-degrees * Math.PI) / 180);
    this.context.translate(-x - width / 2, -y - height / 2);
  }

  #drawPicture() {
    const { context, picture, port, whole } = this;
    if (this.framing) this.#turn(this.framing);
    this.#clipTo(whole);
    context.imageSmoothingEnabled = port.scale < SHARP_SCALE * port.density;
    if (this.playing && !this.comparing) {
      return context.drawImage(this.playing, ...port.onScreen(whole));
    }
    this.#drawLayer("now", whole);
    if (this.comparing) return this.#drawLayer("before", picture.painted);
    context.globalAlpha = MARK_OPACITY;
    this.#drawLayer("painted", this.showsPainted && picture.painted);
    this.#drawLayer("avoided", picture.avoided);
    context.globalAlpha = PENDING_OPACITY;
    this.#drawLayer("pending", picture.pending);
    // The outline grows with the zoom, so it fades, or it would hide the seam.
    context.globalAlpha = clamp(OUTLINE_SCALE * port.unit, MARK_OPACITY, 1);
    this.#drawLayer("selected", this.selected && whole);
    // While a place to copy from is sought, the outline goes with the pointer.
    const { points } = [...this.strokes].find((it) => it.tool === "copy") ?? {};
    if (!points) return;
    context.translate(...[0, 1].map((k) => (points.at(-1)[k] - points[0][k]) * port.scale));
    this.#drawLayer("selected", this.selected && whole);
  }

  #drawLayer(name, within) {
    const { context, port } = this;
    const layer = this.#layers[name];
    // Turning moves no pixel further than this.
    const turn = Math.abs(this.framing?.degrees ?? 0) * (Math.PI / 180) *
      Math.hypot(...(this.framing?.box ?? []));
    const inView = port.inPicture([0, 0, ...port.size]).map((side, k) =>
      side + (k < 2 ? -turn : turn)
    );
    const visible = within && overlap(within, inView);
    if (!visible) return;
    const level = Math.max(0, Math.floor(-Math.log2(port.scale)));
    context.fillStyle = this.chequer;
    layer.draw(visible, level, (canvas, [left, top, right, bottom], box) => {
      const place = port.onScreen(box);
      if (!layer.tint && !this.framing) context.fillRect(...place);
      context.drawImage(canvas, left, top, right - left, bottom - top, ...place);
    });
  }
}
