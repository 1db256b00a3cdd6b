// Straightening and extending: the canvas with its handles, the angle and the aspect ratio.
// The canvas is a box in the picture's pixels, which always holds the whole picture.

import { define } from "./commands.js";
import { $, element } from "./notices.js";
import { distance } from "./pointer.js";
import { outlined } from "./shapes.js";
import { clamp } from "./viewport.js";

const ROOM = 0.66; // the canvas is shown at this share of the fitting size, so it can be dragged out
const MOST_DEGREES = 45;
const SHORTEST_LEVEL = 12; // a shorter drag, in pixels of the page, tells no angle
const GRID = 6;
const KEY_STEP = 0.01; // an arrow key moves a handle by this share of the picture

// Each handle moves the lower side (0), the upper one (1) or neither (0.5), across and down.
const HANDLES = {
  "top left": [0, 0],
  "top": [0.5, 0],
  "top right": [1, 0],
  "left": [0, 0.5],
  "right": [1, 0.5],
  "bottom left": [0, 1],
  "bottom": [0.5, 1],
  "bottom right": [1, 1],
};

const COMPASS = [["nwse", "ns", "nesw"], ["ew", "", "ew"], ["nesw", "ns", "nwse"]]; // their cursors

const sidesOf = (box) => [box[2] - box[0], box[3] - box[1]];

// The box in that ratio, by the length on the `leading` axis. It grows on the side of the `handle`,
// or evenly, and the picture stays within it.
function inRatio(box, picture, ratio, leading, handle) {
  const shape = [ratio, 1];
  const unit = Math.max(
    sidesOf(box)[leading] / shape[leading],
    ...picture.map((side, k) => side / shape[k]),
  );
  const result = [];
  for (const k of [0, 1]) {
    const length = Math.max(Math.round(unit * shape[k]), picture[k]);
    const dragged = handle[k] === 1 ? box[k + 2] - length : box[k];
    const even = -Math.floor((length - picture[k]) / 2);
    const follows = handle[k] === 1 ? box[k] : box[k + 2] - length;
    const start = handle[k] === 0.5 ? even : k === leading ? dragged : follows;
    result[k] = clamp(start, picture[k] - length, 0);
    result[k + 2] = result[k] + length;
  }
  return result;
}

export function setUpFraming(app) {
  const { view, work } = app;
  const { port } = view;
  const picture = () => sidesOf(view.whole);

  function ratio() {
    const [width, height] = $("ratio").value === "own" ? picture() : $("ratio").value.split(":");
    return Number(width) / Number(height); // which is no number for a free shape
  }

  function turnTo(degrees, source) {
    degrees = Math.round(100 * clamp(degrees || 0, -MOST_DEGREES, MOST_DEGREES)) / 100;
    view.framing.degrees = degrees;
    for (const input of [$("tilt"), $("degrees")]) if (input !== source) input.value = degrees;
    app.emit("change");
  }

  // What was drawn along becomes level, or upright if it is nearer to that.
  function level(stroke) {
    const [from, to] = [stroke.points[0], stroke.points.at(-1)];
    view.strokes.delete(stroke);
    if (distance(from, to) < SHORTEST_LEVEL * port.unit) return;
    const slope = (180 / Math.PI) * Math.atan2(to[1] - from[1], to[0] - from[0]);
    turnTo(view.framing.degrees + slope - 90 * Math.round(slope / 90));
  }

  function moveHandle(handle, point) {
    const box = [...view.framing.box];
    for (const k of [0, 1]) {
      if (handle[k] === 0) box[k] = Math.min(Math.round(point[k]), 0);
      if (handle[k] === 1) box[k + 2] = Math.max(Math.round(point[k]), picture()[k]);
    }
    view.framing.box = ratio()
      ? inRatio(box, picture(), ratio(), handle[0] === 0.5 ? 1 : 0, handle)
      : box;
    app.emit("change");
  }

  const placeOf = (handle) =>
    handle.map((share, k) => view.framing.box[k] + share * sidesOf(view.framing.box)[k]);

  const buttons = Object.entries(HANDLES).map(([name, handle]) => {
    const button = element("button", { ariaLabel: `Extend at the ${name}` });
    button.style.cursor = `${COMPASS[handle[1] * 2][handle[0] * 2]}-resize`;
    button.onpointerdown = (event) => button.setPointerCapture(event.pointerId);
    button.onpointermove = (event) => {
      if (button.hasPointerCapture(event.pointerId)) {
        moveHandle(handle, port.inPicture(port.onCanvas(event)));
      }
    };
    button.onkeydown = ({ key }) => {
      const way =
        { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key];
      if (way) {
        moveHandle(
          handle,
          placeOf(handle).map((it, k) => it + way[k] * Math.ceil(KEY_STEP * picture()[k])),
        );
      }
    };
    return [button, handle];
  });
  $("handles").append(...buttons.map(([button]) => button));

  function placeHandles() {
    for (const [button, handle] of view.framing ? buttons : []) {
      const [left, top] = port.onScreen([...placeOf(handle), 0, 0]).map((it) =>
        `${it / port.density}px`
      );
      Object.assign(button.style, { left, top });
    }
  }

  function begin() {
    view.framing = { box: view.whole, degrees: 0 };
    $("ratio").value = "";
    app.select(null);
    app.borrow("level");
    turnTo(0);
    port.fit(view.whole, ROOM);
  }

  function leave() {
    if (!view.framing) return;
    view.framing = null;
    app.giveBack();
    port.fit();
  }

  function apply() {
    const { box, degrees } = view.framing;
    const margins = box.map((side, k) => Math.abs(side - view.whole[k]));
    work.edit({ action: "reframe", margins, degrees, sheet: view.picture.sheet }, { then: leave });
  }

  app.tools.level = {
    hint: () => "Drag along the horizon to level it, and drag a handle to extend.",
    use: level,
  };
  define("The canvas", {
    framing: {
      label: "Straighten and extend",
      keys: ["X"],
      applies: () => view.picture && !view.picture.clip,
      run: () => (view.framing ? leave() : begin()),
    },
    reframe: {
      label: "Apply that",
      keys: ["Enter"],
      applies: () => view.framing,
      enabled: () => !work.queue.busy,
      run: apply,
    },
    "leave-framing": { label: "Leave it", keys: ["Esc"], applies: () => view.framing, run: leave },
  });
  for (const input of [$("tilt"), $("degrees")]) {
    input.oninput = () => turnTo(input.valueAsNumber, input);
  }
  $("ratio").onchange = () => {
    if (ratio()) view.framing.box = inRatio(view.whole, picture(), ratio(), 0, [0.5, 0.5]);
    port.fit(view.framing.box, ROOM);
    app.emit("change");
  };

  view.overlays.push((context, unit) => {
    if (!view.framing) return;
    const [left, top] = view.framing.box;
    const [width, height] = sidesOf(view.framing.box);
    Object.assign(context, { strokeStyle: "#fff5", lineWidth: unit });
    for (let step = 1; step < GRID; step++) {
      context.strokeRect(left + (step * width) / GRID, top, 0, height);
      context.strokeRect(left, top + (step * height) / GRID, width, 0);
    }
    context.beginPath();
    context.rect(left, top, width, height);
    outlined(context, "erase", unit);
  });
  app.on("open", leave);
  app.on("move", placeHandles);
  app.on("change", () => {
    $("framing-bar").hidden = $("handles").hidden = !view.framing;
    if (view.framing) $("new-size").value = sidesOf(view.framing.box).join(" × ");
    placeHandles();
  });
}
