// Joins the controls to the view, the pointer and the work.

import * as api from "./api.js";
import { listenToKeys } from "./keys.js";
import { $, dismiss, tell } from "./notices.js";
import { Pointer } from "./pointer.js";
import { View } from "./view.js";
import { Work } from "./work.js";

const FIRST_BRUSH = 36; // as wide as it looks on a picture that was just opened
const SIZE_STEP = 1.2;
const ZOOM_STEP = Math.SQRT2;
const NUDGE = 80;

const options = await api.get("options").catch((error) => {
  tell("failure", "The page could not start", error.message);
  throw error;
});
const view = new View($("canvas"), {
  side: options.tile,
  onZoom() {
    $("zoom").textContent = `${Math.round(100 * view.scale) || "<1"}%`;
    pointer.refresh();
  },
  onError: (error) => (error.behind ? work.catchUp() : work.fail(error, "The picture cannot be shown")),
});
const pointer = new Pointer(view, $("cursor"), {
  mostPoints: options.mostPoints,
  onStroke(stroke) {
    delete document.querySelector(`[data-tool=${pointer.tool}]`).dataset.hint; // it has been learnt
    showTool();
    work.edit(stroke);
  },
});
const work = new Work(view, options, {
  onChange: showState,
  onOpen() {
    pointer.reset();
    resize((FIRST_BRUSH * devicePixelRatio) / view.scale);
  },
});
const tools = document.querySelectorAll("[data-tool]");

function showState() {
  const { picture } = view;
  document.body.classList.toggle("has-picture", Boolean(picture));
  if (document.body.dataset.state !== "starting" || !work.queue.busy) {
    document.body.dataset.state = work.queue.busy ? "busy" : picture ? "ready" : "empty";
  }
  if (!picture) return;
  document.title = `${picture.unsaved ? "• " : ""}${picture.name} – patchmend`;
  $("name").textContent = $("name").title = picture.name;
  $("about").textContent = `${picture.width} × ${picture.height}${picture.unsaved ? " · not saved" : ""}`;
  $("save").title = `${picture.output ? `Write ${picture.output}` : "Download a copy"} (Ctrl+S)`;
  for (const name of ["undo", "redo", "retry"]) $(name).disabled = !picture[name];
  $("compare").disabled = $("save-mask").disabled = !picture.painted;
}

function showTool() {
  for (const button of tools) {
    const chosen = (button.ariaPressed = button.dataset.tool === pointer.tool);
    if (chosen) $("hint").hidden = !($("hint").textContent = button.dataset.hint ?? "");
  }
}

function resize(diameter) {
  pointer.size = Math.min(Math.max(Math.round(diameter), 1), options.widestBrush);
  $("size").value = Math.log2(pointer.size);
  $("diameter").value = $("size").ariaValueText = `${pointer.size} px`;
  pointer.refresh();
}

const commands = {
  open: () => $("file").click(),
  save: () => work.save(),
  undo: () => work.edit({ action: "undo" }),
  redo: () => work.edit({ action: "redo" }),
  retry: () => work.edit({ action: "retry" }),
  cancel: () => work.queue.cancel(),
  escape: () => pointer.abandon() || (work.queue.busy ? commands.cancel() : dismiss()),
  smaller: () => resize(Math.min(pointer.size / SIZE_STEP, pointer.size - 1)),
  larger: () => resize(Math.max(pointer.size * SIZE_STEP, pointer.size + 1)),
  zoomIn: () => view.zoom(ZOOM_STEP),
  zoomOut: () => view.zoom(1 / ZOOM_STEP),
  actualPixels: () => view.zoom(1 / view.scale),
  fit: () => view.fit(),
  nudge: (way) => view.picture && view.pan(way.map((sign) => sign * NUDGE * devicePixelRatio)),
  showKeys: () => $("keys").showModal(),
  pick(tool) {
    pointer.tool = tool;
    showTool();
    view.showsPainted = tool === "eraser";
    pointer.refresh();
    view.redraw();
  },
  hold(what, held) {
    if (what === "space") pointer.spaceHeld = held;
    else $("compare").ariaPressed = view.comparing = held && Boolean(view.picture);
    $("original").hidden = !view.comparing;
    pointer.refresh();
    view.redraw();
  },
};

function listenToButtons() {
  const { open, save, undo, redo, retry, cancel, fit } = commands;
  const clicks = {
    ...{ open, save, undo, redo, retry, cancel, fit, dismiss },
    choose: open,
    zoom: commands.actualPixels,
    "zoom-in": commands.zoomIn,
    "zoom-out": commands.zoomOut,
    "show-keys": commands.showKeys,
  };
  for (const [id, command] of Object.entries(clicks)) $(id).onclick = command;
  tools.forEach((button) => (button.onclick = () => commands.pick(button.dataset.tool)));
  for (const button of $("formats").querySelectorAll("button")) {
    button.onclick = () => {
      $("formats").hidePopover();
      work.download({ suffix: button.dataset.suffix, mask: button.id === "save-mask" });
    };
  }
  const compare = $("compare");
  compare.onpointerdown = () => commands.hold("compare", true);
  compare.onkeydown = (event) => [" ", "Enter"].includes(event.key) && compare.onpointerdown();
  compare.onpointerup = compare.onpointerleave = () => commands.hold("compare", false);
  compare.onkeyup = compare.onpointerup;
  compare.oncontextmenu = () => false;
  // Or Space, held to pan, would press the button that was last clicked.
  addEventListener("click", (event) => event.detail && event.target.closest("button, input")?.blur());
}

function listenToSettings() {
  $("size").max = Math.log2(options.widestBrush) + 0.01;
  $("size").oninput = () => {
    const { value } = $("size");
    resize(2 ** value);
    $("size").value = value; // or the arrow keys could not leave a small size
  };
  $("method").append(...options.methods.map((name) => new Option(name)));
  $("method").value = options.method;
  $("quality").value = options.quality;
  $("method").onchange = () => ($("quality").disabled = $("method").value !== "auto");
  $("method").onchange();
}

function listenForFiles() {
  const take = ([file]) => file && !$("discard").open && work.open(file);
  $("file").onchange = () => {
    take($("file").files);
    $("file").value = "";
  };
  addEventListener("paste", (event) => take(event.clipboardData.files));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    $("dropping").hidden = !event.dataTransfer.types.includes("Files");
  });
  addEventListener("dragleave", (event) => ($("dropping").hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    event.preventDefault();
    $("dropping").hidden = true;
    take(event.dataTransfer.files);
  });
}

listenToButtons();
listenToSettings();
listenForFiles();
listenToKeys(commands);
commands.pick("brush");
document.addEventListener("visibilitychange", () => document.hidden || work.catchUp());
work.catchUp();
