// The canvas: zoom and pan, the picture, its marks, and the strokes that are not yet filled.
// Places on the canvas are in the screen's own pixels, so at a scale of 1 those are the picture's.

import { Layer, overlap } from "./tiles.js";

const MARGIN = 24; // around a picture that is fitted
const MOST_FIT = 2; // a small picture is enlarged no further
const MOST_SCALE = 32;
const SHARP_SCALE = 3; // from here on, pixels are squares
const LEAST_ON_SCREEN = 48; // of a picture that is panned away
const PAINT_OPACITY = 0.5;
const MARK_OPACITY = 0.35;

const colourOf = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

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
  strokes = new Set(); // each has an action, points and, unless it is a rectangle, a size
  comparing = false;
  showsPainted = false;
  scale = 1;
  #corner = [0, 0];
  #fitted = true;
  #layers = {};
  #frame = 0;
  #waiting = [];

  constructor(canvas, { side, onZoom, onError }) {
    Object.assign(this, { canvas, side, onZoom, onError, context: canvas.getContext("2d") });
    this.chequer = chequer(this.context);
    new ResizeObserver(() => this.#resize()).observe(canvas);
    this.#resize();
  }

  // Returns whether it is another picture than before.
  show(picture) {
    const isNew = picture?.key !== this.picture?.key;
    this.picture = picture;
    if (isNew && picture) {
      const tints = { painted: [colourOf("paint")], avoided: [colourOf("avoid"), "#000000"] };
      for (const name of ["now", "before", "painted", "avoided"]) {
        this.#layers[name]?.hide();
        this.#layers[name] = new Layer(name, picture, {
          side: this.side,
          tint: tints[name],
          onChange: () => this.redraw(),
          onError: this.onError,
        });
      }
      this.fit();
    }
    this.redraw();
    return isNew;
  }

  // The boxes in which the picture and the marks to avoid have changed. By default, all.
  invalidate({ changed, marked } = { changed: this.#whole, marked: this.#whole }) {
    this.#layers.now.invalidate(changed);
    this.#layers.painted.invalidate(changed);
    this.#layers.avoided.invalidate(marked);
    this.redraw();
  }

  // Resolves when all on screen has arrived. A hidden page draws nothing, and is not waited for.
  settled() {
    this.redraw();
    return document.hidden ? Promise.resolve() : new Promise((done) => this.#waiting.push(done));
  }

  get #whole() {
    return [0, 0, this.picture.width, this.picture.height];
  }

  get #size() {
    return [this.canvas.width, this.canvas.height];
  }

  get #fittingScale() {
    const room = this.#size.map((side) => Math.max(side - 2 * MARGIN * devicePixelRatio, 1));
    const { width, height } = this.picture;
    return Math.min(room[0] / width, room[1] / height, MOST_FIT * devicePixelRatio);
  }

  onCanvas(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((length) => length * devicePixelRatio);
  }

  inPicture(place) {
    return place.map((length, k) => (length - this.#corner[k % 2]) / this.scale);
  }

  fit() {
    if (!this.picture) return;
    this.scale = this.#fittingScale;
    this.#corner = this.#size.map((side, k) => (side - this.#whole[2 + k] * this.scale) / 2);
    this.#fitted = true;
    this.onZoom();
    this.redraw();
  }

  zoom(factor, about = this.#size.map((side) => side / 2)) {
    if (!this.picture) return;
    const anchor = this.inPicture(about);
    const least = Math.min(this.#fittingScale / 2, 1);
    this.scale = clamp(this.scale * factor, least, MOST_SCALE * devicePixelRatio);
    this.#corner = about.map((length, k) => length - anchor[k] * this.scale);
    this.onZoom();
    this.pan([0, 0]);
  }

  pan(by) {
    const least = LEAST_ON_SCREEN * devicePixelRatio;
    this.#corner = this.#corner.map((length, k) =>
      clamp(length + by[k], least - this.#whole[2 + k] * this.scale, this.#size[k] - least),
    );
    this.#fitted = false;
    this.redraw();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #resize() {
    const { width, height } = this.canvas.getBoundingClientRect();
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    if (this.#fitted) this.fit();
    this.#draw();
  }

  // As x, y, width and height, in whole pixels so that no seam shows between tiles.
  #onScreen(box) {
    const place = (side, k) => Math.round(this.#corner[k % 2] + side * this.scale);
    const [left, top, right, bottom] = box.map(place);
    return [left, top, right - left, bottom - top];
  }

  #draw() {
    const { context, picture } = this;
    context.clearRect(0, 0, ...this.#size);
    if (picture) {
      context.save();
      context.beginPath();
      context.rect(...this.#onScreen(this.#whole));
      context.clip();
      context.imageSmoothingEnabled = this.scale < SHARP_SCALE * devicePixelRatio;
      const marks = !this.comparing;
      this.#drawLayer("now", this.#whole);
      this.#drawLayer("before", this.comparing && picture.painted);
      context.globalAlpha = MARK_OPACITY;
      this.#drawLayer("painted", marks && this.showsPainted && picture.painted);
      this.#drawLayer("avoided", marks && picture.avoided);
      context.restore();
      if (marks) this.strokes.forEach((stroke) => this.#drawStroke(stroke));
    }
    if (Object.values(this.#layers).every((layer) => layer.settled)) {
      this.#waiting.splice(0).forEach((done) => done());
    }
  }

  #drawLayer(name, within) {
    const { context } = this;
    const layer = this.#layers[name];
    const visible = within && overlap(within, this.inPicture([0, 0, ...this.#size]));
    if (!visible) return layer.hide();
    const level = Math.max(0, Math.floor(-Math.log2(this.scale)));
    context.fillStyle = this.chequer;
    layer.draw(visible, level, (canvas, [left, top, right, bottom], box) => {
      const place = this.#onScreen(box);
      if (!layer.tint) context.fillRect(...place);
      context.drawImage(canvas, left, top, right - left, bottom - top, ...place);
    });
  }

  #drawStroke({ action, points, size }) {
    const { context, scale } = this;
    context.save();
    context.setTransform(scale, 0, 0, scale, ...this.#corner);
    context.globalAlpha = PAINT_OPACITY;
    context.fillStyle = context.strokeStyle = colourOf(action);
    if (size) {
      Object.assign(context, { lineWidth: size, lineCap: "round", lineJoin: "round" });
      context.beginPath();
      context.moveTo(points[0][0] - 0.01, points[0][1]); // a line of no length is not drawn
      points.forEach((point) => context.lineTo(...point));
      context.stroke();
    } else {
      const [[x, y], [toX, toY]] = [points[0], points.at(-1)];
      context.fillRect(x, y, toX - x, toY - y);
    }
    context.restore();
  }
}
