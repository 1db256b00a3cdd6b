// Starts the page, and has the commands that every job shares: undoing, looking and cancelling.

import * as api from "./api.js";
import { App } from "./app.js";
import { setUpClip } from "./clip.js";
import { define, showKeys } from "./commands.js";
import { setUpFiles } from "./files.js";
import { setUpFills } from "./fills.js";
import { setUpFolder } from "./folder.js";
import { setUpFraming } from "./framing.js";
import { listenToKeys } from "./keys.js";
import { $, dismiss, tell } from "./notices.js";
import { setUpPending } from "./pending.js";
import { setUpTools } from "./tools.js";

const ZOOM_STEP = Math.SQRT2;
const NUDGE = 80;
const ARROWS = { arrowleft: [1, 0], arrowright: [-1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

const options = await api.get("options").catch((error) => {
  tell("failure", "The page could not start", error.message);
  throw error;
});
const app = new App(options);
const { view, pointer, work } = app;
const { port } = view;

// About the pointer, if that is over the picture.
const zoomer = (label, keys, factor) => ({
  label,
  keys: [...keys, ...keys.map((key) => `Ctrl+${key}`)],
  repeats: true,
  run: () => port.zoom(factor(), pointer.hover),
});
const mover = (action, label, keys) => ({
  label,
  keys,
  repeats: true,
  enabled: () => view.picture && (view.picture[action] || work.queue.busy),
  run: () => work.edit({ action }),
});

define("Looking", {
  compare: {
    label: "Compare with the original",
    keys: ["C", "\\"],
    enabled: () => view.picture?.painted,
    pressed: () => view.comparing,
    hold(held) {
      view.comparing = held;
      $("original").hidden = !held;
      app.emit("change");
    },
  },
  "zoom-in": zoomer("Zoom in", ["+", "="], () => ZOOM_STEP),
  "zoom-out": zoomer("Zoom out", ["-"], () => 1 / ZOOM_STEP),
  zoom: zoomer("Actual pixels", ["1"], () => 1 / port.scale),
  fit: { label: "Fit the window", keys: ["0", "Ctrl+0"], run: () => port.fit(view.framing?.box) },
  drag: {
    label: "Pan by dragging",
    keys: ["Space"],
    hold: (held) => app.emit("move", pointer.spaceHeld = held),
  },
  nudge: {
    label: "Pan in steps",
    keys: ["Arrows", ...Object.keys(ARROWS)],
    repeats: true,
    run: (key) => port.pan(ARROWS[key].map((sign) => sign * NUDGE * port.density)),
  },
  "show-keys": { label: "Keys", keys: ["?"], run: showKeys },
});
for (
  const setUp of [
    setUpTools,
    setUpFills,
    setUpPending,
    setUpFraming,
    setUpFolder,
    setUpClip,
    setUpFiles,
  ]
) setUp(app);
// These come last, so that Esc is theirs first.
define("Edits", {
  undo: mover("undo", "Undo", ["Ctrl+Z"]),
  redo: mover("redo", "Redo", ["Ctrl+Shift+Z", "Ctrl+Y"]),
  dismiss: {
    label: "Dismiss a message",
    keys: ["Esc"],
    enabled: () => !$("message").hidden,
    run: dismiss,
  },
  stop: {
    label: "Cancel a stroke or a fill",
    keys: ["Esc"],
    enabled: () => pointer.isDrawing || work.queue.busy,
    run: () => (pointer.isDrawing ? pointer.abandon() : work.queue.cancel()),
  },
});

app.on("move", () => ($("zoom").textContent = `${Math.round(100 * port.scale) || "<1"}%`));
app.on("change", () => {
  if (document.body.dataset.state !== "starting" || !work.queue.busy) {
    document.body.dataset.state = work.queue.busy ? "busy" : view.picture ? "ready" : "empty";
  }
});
$("close-message").onclick = dismiss;
$("cancel").onclick = () => work.queue.cancel();
listenToKeys();
if (options.notes.length) tell("warning", "Some files were passed over", options.notes.join("\n"));
document.addEventListener("visibilitychange", () => document.hidden || work.catchUp());
work.catchUp();
