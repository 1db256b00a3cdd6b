// Zoom and pan: where the picture lies on the canvas.
// Places on the canvas are in the screen's own pixels, so at a scale of 1 those are the picture's.

const MARGIN = 24; // around a picture that is fitted
const MOST_FIT = 2; // a small picture is enlarged no further
const MOST_SCALE = 32;
const LEAST_SHARE = 0.25; // of the fitting scale, which leaves room to extend the picture
const LEAST_ON_SCREEN = 48; // of a picture that is panned away

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export class Viewport {
  scale = 1;
  corner = [0, 0];
  density = devicePixelRatio; // the canvas's pixels for one of the page's
  #sides = null; // of the picture
  #fitted = true;

  constructor(canvas, onChange) {
    this.canvas = canvas;
    this.onChange = onChange;
    new ResizeObserver(() => this.#resize()).observe(canvas);
    this.#watchDensity();
  }

  // One pixel of the page, in the picture's pixels.
  get unit() {
    return this.density / this.scale;
  }

  get size() {
    return [this.canvas.width, this.canvas.height];
  }

  // For a picture of that width and height. One of the size before may keep its place.
  take(sides, mayStay) {
    const stays = mayStay && String(sides) === String(this.#sides);
    this.#sides = sides;
    if (!stays) this.#resize(true);
  }

  onCanvas(event) {
    if (this.density !== devicePixelRatio) this.#resize(); // not every change is announced
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return [(event.clientX - left) / width, (event.clientY - top) / height].map((it, k) =>
      it * this.size[k]
    );
  }

  inPicture(place) {
    return place.map((length, k) => (length - this.corner[k % 2]) / this.scale);
  }

  // As x, y, width and height, in whole pixels so that no seam shows between tiles.
  onScreen(box) {
    const [left, top, right, bottom] = box.map((side, k) =>
      Math.round(this.corner[k % 2] + side * this.scale)
    );
    return [left, top, right - left, bottom - top];
  }

  #scaleFor(sides) {
    const room = this.size.map((side) => Math.max(side - 2 * MARGIN * this.density, 1));
    return Math.min(room[0] / sides[0], room[1] / sides[1], MOST_FIT * this.density);
  }

  // Shows the whole picture, or a box in its pixels at a share of the fitting scale.
  fit(box = null, share = 1) {
    if (!this.#sides) return;
    const [left, top, right, bottom] = box ?? [0, 0, ...this.#sides];
    this.scale = share * this.#scaleFor([right - left, bottom - top]);
    this.corner = [left + right, top + bottom].map((sum, k) =>
      (this.size[k] - sum * this.scale) / 2
    );
    this.#fitted = !box;
    this.onChange();
  }

  // The place `about` stays where it is. By default that is the middle.
  zoom(factor, about) {
    if (!this.#sides) return;
    about ??= this.size.map((side) => side / 2);
    const anchor = this.inPicture(about);
    const least = Math.min(LEAST_SHARE * this.#scaleFor(this.#sides), 1, this.scale);
    this.scale = clamp(this.scale * factor, least, MOST_SCALE * this.density);
    this.corner = about.map((length, k) => length - anchor[k] * this.scale);
    this.pan([0, 0]);
  }

  pan(by) {
    if (!this.#sides) return;
    const least = LEAST_ON_SCREEN * this.density;
    this.corner = this.corner.map((length, k) =>
      clamp(length + by[k], least - this.#sides[k] * this.scale, this.size[k] - least)
    );
    this.#fitted = false;
    this.onChange();
  }

  // A window that moves to another screen keeps its size, so no observer of that is told.
  #watchDensity() {
    const changed = () => {
      this.#resize();
      this.#watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, {
      once: true,
    });
  }

  // On another screen, the picture keeps its place and size in the window.
  #resize(fits = this.#fitted) {
    const { width, height } = this.canvas.getBoundingClientRect();
    const change = devicePixelRatio / this.density;
    this.density = devicePixelRatio;
    this.scale *= change;
    this.corner = this.corner.map((length) => length * change);
    this.canvas.width = Math.round(width * this.density);
    this.canvas.height = Math.round(height * this.density);
    if (fits) this.fit();
    this.onChange(true);
  }
}
