// One layer of the picture as a pyramid of tiles. Only what is on screen is fetched, and after an
// edit only the box that changed. A box is [left, top, right, bottom].

import * as api from "./api.js";

const MOST_TILES = 200; // a megabyte each
const MOST_REQUESTS = 3;
const RETRY_MS = 2000;
const STRIPE = 6; // pixels

export function overlap(a, b) {
  const box = a.map((side, k) => (k < 2 ? Math.max : Math.min)(side, b[k]));
  return box[0] < box[2] && box[1] < box[3] ? box : null;
}

const around = (a, b) => a.map((side, k) => (k < 2 ? Math.min : Math.max)(side, b[k]));

const atLevel = (box, level) =>
  box.map((side, k) => (k < 2 ? Math.floor : Math.ceil)(side / 2 ** level));

// The colours take turns in slanting stripes, so that a mark shows on any ground.
function tinted(coverage, colours, [left, top, right]) {
  const stripes = colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  const rgba = new Uint8ClampedArray(4 * coverage.length);
  const width = right - left;
  for (let k = 0; k < coverage.length; k++) {
    if (!coverage[k]) continue;
    const slant = left + (k % width) + top + Math.floor(k / width);
    rgba.set(stripes[Math.floor(slant / STRIPE) % stripes.length], 4 * k);
    rgba[4 * k + 3] = coverage[k];
  }
  return rgba;
}

export class Layer {
  #tiles = new Map(); // the least recently wanted first
  #wanted = new Set();
  #requests = 0;
  #pausedUntil = 0;

  // A layer of marks has a `tint`: a list of colours as #rrggbb. `choice()` gives the frame of a
  // clip and the selected fill.
  constructor(name, picture, { side, tint, choice, onChange, onError }) {
    this.name = name;
    this.side = side;
    this.tint = tint;
    this.choice = choice;
    this.onChange = onChange;
    this.onError = onError;
    this.identity = { key: picture.key, sheet: picture.sheet ?? "" };
    this.frame = [0, 0, picture.width, picture.height];
    this.top = Math.max(0, Math.ceil(Math.log2(Math.max(...this.frame) / side)));
  }

  // Whether all that was last drawn is up to date, or cannot be had for now.
  get settled() {
    const isCurrent = (tile) => !tile.stale && !tile.loading;
    return performance.now() < this.#pausedUntil || [...this.#wanted].every(isCurrent);
  }

  invalidate(box) {
    for (const [key, tile] of box ? this.#tiles : []) {
      const stale = overlap(atLevel(box, tile.level), tile.box);
      if (!stale) continue;
      if (this.#wanted.has(tile)) tile.stale = around(stale, tile.stale ?? stale);
      else this.#tiles.delete(key);
    }
  }

  // Drops what it has, so that nothing out of date stands in.
  forget() {
    this.#tiles.clear();
    this.hide();
  }

  hide() {
    this.#wanted.clear();
  }

  // Calls `paint(canvas, part, box)` for a part of a tile and its place in the picture, until
  // `visible` is covered. A coarser tile stands in for one that has not arrived.
  draw(visible, level, paint) {
    level = Math.min(level, this.top);
    const [left, top, right, bottom] = atLevel(visible, level).map((side) => side / this.side);
    this.#wanted.clear();
    this.#want(this.top, 0, 0);
    for (let row = Math.floor(top); row < bottom; row++) {
      for (let column = Math.floor(left); column < right; column++) {
        let tile = this.#want(level, column, row);
        const place = tile.box.map((side) => side * 2 ** level);
        for (let up = 1; !tile?.canvas && level + up <= this.top; up++) {
          tile = this.#tiles.get([level + up, column >> up, row >> up].join());
        }
        const part = place.map((side, k) => side / 2 ** tile.level - tile.box[k % 2]);
        if (tile.canvas) paint(tile.canvas, part, place);
      }
    }
    for (const [key, tile] of this.#tiles) {
      if (this.#tiles.size > MOST_TILES && !this.#wanted.has(tile)) this.#tiles.delete(key);
    }
    this.#fetchSome();
  }

  #want(level, column, row) {
    const key = [level, column, row].join();
    const square = [column, row, column + 1, row + 1].map((count) => count * this.side);
    const box = overlap(square, atLevel(this.frame, level));
    const tile = this.#tiles.get(key) ?? { level, box, stale: box, loading: false, canvas: null };
    this.#tiles.delete(key);
    this.#tiles.set(key, tile);
    this.#wanted.add(tile);
    return tile;
  }

  #fetchSome() {
    for (const tile of this.#wanted) {
      if (this.#requests >= MOST_REQUESTS || performance.now() < this.#pausedUntil) return;
      if (tile.stale && !tile.loading) this.#fetch(tile);
    }
  }

  async #fetch(tile) {
    const box = tile.stale;
    const [left, top, right, bottom] = box;
    const query = {
      ...this.identity,
      ...this.choice(),
      layer: this.name,
      level: tile.level,
      left,
      top,
      right,
      bottom,
    };
    Object.assign(tile, { stale: null, loading: true });
    this.#requests++;
    try {
      const bytes = new Uint8ClampedArray(await api.pixels(query));
      const image = new ImageData(this.tint ? tinted(bytes, this.tint, box) : bytes, right - left);
      tile.canvas ??= new OffscreenCanvas(tile.box[2] - tile.box[0], tile.box[3] - tile.box[1]);
      tile.canvas.getContext("2d").putImageData(image, left - tile.box[0], top - tile.box[1]);
    } catch (error) {
      tile.stale = around(box, tile.stale ?? box);
      if (!this.#pausedUntil) this.onError(error);
      this.#pausedUntil = performance.now() + RETRY_MS;
      setTimeout(this.onChange, RETRY_MS + 1);
    } finally {
      tile.loading = false;
      this.#requests--;
      this.#fetchSome();
      this.onChange();
    }
  }
}
