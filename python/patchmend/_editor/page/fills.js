// Selecting a fill, and the bar by which it is corrected and steered.

import * as api from "./api.js";
import { define } from "./commands.js";
import { chooseFile } from "./files.js";
import { $, element } from "./notices.js";
import { distance } from "./pointer.js";
import { drawArrow, drawLine } from "./shapes.js";

const REACH = 8; // a click may miss a fill by so many pixels of the page
const SLACK = 2.5; // a line's wobble is smoothed up to so many
const BAR_ROOM = 260; // the bar and the variations take about so many
const VARIATIONS = 4;

const middleOf = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

export function setUpFills(app) {
  const { view, pointer, work } = app;
  const { port } = view;
  const inPicture = () => Boolean(view.selected) && !view.picture.clip;
  const isAuto = () => view.selected.method === "auto";
  const act = (action, fields) => () => work.edit({ action, ...fields });
  let showsMasks = false;
  let forNewFills = null; // the method and the quality, while the controls show a fill's own

  // The bar keeps to the bottom, unless it would hide the fill there and not at the top.
  app.select = (number) => {
    view.select(number);
    const [, top, , height] = port.onScreen(view.selected?.box ?? [0, 0, 0, 0]);
    const below = port.size[1] - top - height;
    $("bars").classList.toggle(
      "high",
      Boolean(view.selected?.box) && below < Math.min(top, BAR_ROOM * port.density),
    );
    app.emit("change");
  };

  function selectAt([x, y]) {
    const place = {
      x: Math.floor(x),
      y: Math.floor(y),
      reach: Math.min(Math.round(REACH * port.unit), 2000),
    };
    const query = { key: view.picture.key, frame: view.frame, ...place };
    const run = async () => {
      app.select((await api.get("fill", query)).fill);
      await view.settled();
    };
    work.queue.add({ run, doing: "Selecting", failure: "Nothing could be selected" });
  }

  function copyFrom(stroke) {
    const [from, to] = [stroke.points[0], stroke.points.at(-1)];
    const start = distance(from, to) < REACH * port.unit ? middleOf(view.selected.box) : from; // a click
    work.editWith(stroke, { action: "copy", offset: to.map((it, k) => Math.round(it - start[k])) });
  }

  function showVariations() {
    const { offer, key } = view.picture ?? {};
    const strip = $("variations");
    strip.hidden = !offer || offer.fill !== view.selected?.number;
    if (strip.hidden) return;
    if (strip.dataset.offer !== `${key} ${offer.id}`) {
      strip.dataset.offer = `${key} ${offer.id}`;
      strip.replaceChildren(...Array.from({ length: VARIATIONS }, (_, variation) => {
        const button = element("button", { onclick: act("choose", { variation }) });
        const src = api.address("image", { key, variation, offer: offer.id });
        button.append(element("img", { src, alt: `Variation ${variation + 1}`, draggable: false }));
        return button;
      }));
    }
    [...strip.children].forEach((button, k) => (button.ariaPressed = k === offer.chosen));
  }

  function showMethod() {
    const own = inPicture() && view.selected;
    const { method, quality } = own || forNewFills || {};
    forNewFills = own
      ? forNewFills ?? { method: $("method").value, quality: $("quality").value }
      : null;
    if (method && !(own && work.queue.busy)) {
      $("method").value = method;
      $("quality").value = quality ?? $("quality").value;
    }
    $("quality").disabled = $("method").value !== "auto";
  }

  app.defineTools("Fills", {
    select: {
      label: "Select a fill",
      keys: ["V"],
      hint() {
        if (view.picture.found) return "Click a ring to dismiss that find.";
        return view.selected ? "" : "Click a fill to correct it.";
      },
    },
    line: {
      label: "Draw a line to carry through",
      keys: ["N"],
      hint: () => "Begin on an edge outside the fill, and draw where it should go.",
      applies: inPicture,
      enabled: isAuto,
      use: (stroke) => work.editWith(stroke, { action: "line", slack: SLACK * port.unit }),
    },
    copy: {
      label: "Copy from here",
      keys: ["J"],
      hint: () => "Drag the fill to the place that it should copy.",
      applies: inPicture,
      use: copyFrom,
    },
  });
  define("Fills", {
    "next-fill": {
      label: "Select the next fill",
      keys: ["A"],
      enabled: () => view.picture?.fills.length && !view.framing,
      run() {
        const { fills } = view.picture;
        app.select(fills[(fills.indexOf(view.selected) + 1) % fills.length].number);
      },
    },
    "show-masks": {
      label: "Show the masks",
      keys: ["K"],
      pressed: () => showsMasks,
      run: () => app.emit("change", showsMasks = !showsMasks),
    },
    retry: {
      label: "Try another",
      keys: ["T"],
      applies: () => !view.picture?.clip,
      enabled: () => view.picture && (view.selected || view.picture.retry || work.queue.busy),
      run: () =>
        work.edit({ action: "retry" }, { late: () => (view.selected || view.picture.retry) && {} }),
    },
    vary: {
      label: "Variations, or more of them",
      keys: ["W"],
      applies: inPicture,
      run: act("vary"),
    },
    refill: { label: "Fill it again whole", keys: ["G"], applies: inPicture, run: act("refill") },
    reference: {
      label: "Copy from a second picture",
      keys: ["U"],
      applies: inPicture,
      pressed: () => view.selected.reference,
      run: () => chooseFile((file) => work.load("reference", file)),
    },
    mirror: {
      label: "Allow mirrored copies",
      keys: ["Y"],
      applies: inPicture,
      enabled: isAuto,
      pressed: () => view.selected.mirror,
      run: () => work.edit({ action: "mirror", mirror: !view.selected.mirror }),
    },
    unsteer: {
      label: "Reset its lines and sources",
      keys: ["Q"],
      applies: inPicture,
      enabled: () => view.selected.lines.length || view.selected.offset || view.selected.reference,
      run: act("unsteer"),
    },
    delete: {
      label: "Delete the fill",
      keys: ["Delete", "Backspace"],
      applies: () => view.selected,
      run: act("delete"),
    },
    deselect: {
      label: "Deselect it",
      keys: ["Esc"],
      applies: () => view.selected,
      run: () => app.select(null),
    },
  });

  $("method").append(...app.options.methods.map((name) => new Option(name)));
  $("method").value = app.options.method;
  $("quality").value = app.options.quality;
  $("method").onchange = $("quality").onchange = () => {
    $("quality").disabled = $("method").value !== "auto";
    if (inPicture()) work.edit({ action: "refill" });
  };

  view.overlays.push((context, unit) => {
    if (!inPicture()) return;
    const { lines, offset, box } = view.selected;
    lines.forEach((line) => drawLine(context, line, unit));
    if (offset) {
      drawArrow(
        context,
        middleOf(box).map((it, k) => it + offset[k]),
        middleOf(box),
        unit,
      );
    }
  });
  app.on("click", (point) => app.dismissAt(point) || view.framing || selectAt(point));
  app.on("open", () => view.select(null));
  app.on("change", () => {
    const { selected, picture } = view;
    if (!selected) {
      view.select(null); // its number may be given to another
      $("bars").classList.remove("high");
    }
    const isChoosing = pointer.tool === "eraser" ||
      (pointer.tool === "select" && !selected && !picture?.search);
    const isUnfilled = picture?.clip && !view.isSampled;
    view.showsPainted = showsMasks || isChoosing || isUnfilled;
    $("fill-bar").hidden = !selected;
    $("reference-name").textContent = selected?.reference ?? "Second picture";
    showVariations();
    showMethod();
  });
}
