// What waits to be filled: paint that is applied later, a mask file, and specks or dust.

import { define } from "./commands.js";
import { chooseFile } from "./files.js";
import { $ } from "./notices.js";
import { distance } from "./pointer.js";
import { outlined } from "./shapes.js";

const RING = 7; // a ring keeps so many pixels of the page from its find
const USUAL_SENSITIVITY = 0.5;
const NOUNS = { specks: "speck", dust: "dust spot" };

function ringOf([left, top, right, bottom], unit) {
  const radius = Math.hypot(right - left, bottom - top) / 2 + RING * unit;
  return [[(left + right) / 2, (top + bottom) / 2], radius];
}

export function setUpPending(app) {
  const { view, work } = app;
  const inPicture = () => view.picture && !view.picture.clip;
  const hasMarks = () => view.picture.pending || view.picture.search;
  const isShown = () =>
    inPicture() && (hasMarks() || app.paintsFirst) && !view.selected && !view.framing;
  let asked = 0; // only the latest search that waits is run

  function find(kind, sensitivity) {
    const turn = ++asked;
    app.select(null);
    work.edit({ action: "find", kind, sensitivity }, { late: () => turn === asked && {} });
  }

  const finder = (kind, label, key) => ({
    label,
    keys: [key],
    applies: inPicture,
    enabled: () => !view.framing,
    run() {
      app.borrow("select");
      find(kind, USUAL_SENSITIVITY);
    },
  });
  const finish = (action) => () => work.edit({ action }, { then: app.giveBack });

  app.paintsFirst = false;
  // Returns whether there was a find in reach.
  app.dismissAt = (point) => {
    const near = (view.picture.finds ?? [])
      .map((box) => [box, ...ringOf(box, view.port.unit)])
      .filter(([, middle, radius]) => distance(middle, point) <= radius)
      .sort((a, b) => distance(a[1], point) - distance(b[1], point));
    if (!near.length) return false;
    const [[box]] = near;
    work.edit({ action: "dismiss", box });
    return true;
  };

  define("Masks", {
    "paint-first": {
      label: "Paint first, fill after",
      keys: ["P"],
      applies: inPicture,
      pressed: () => app.paintsFirst,
      run: () => app.emit("change", app.paintsFirst = !app.paintsFirst),
    },
    "load-mask": {
      label: "Load a mask",
      keys: ["Shift+M"],
      enabled: () => view.picture && !view.framing,
      run: () =>
        chooseFile((file) =>
          work.load("mask", file, { then: () => app.select(view.picture.clip?.last) })
        ),
    },
    "find-specks": finder("specks", "Find specks on a scan", "F"),
    "find-dust": finder("dust", "Find a sensor's dust", "Shift+F"),
    apply: {
      label: "Fill what is marked",
      keys: ["Enter"],
      applies: isShown,
      enabled: () => view.picture.pending || work.queue.busy,
      run: finish("apply"),
    },
    clear: {
      label: "Clear what is marked",
      keys: ["Delete", "Backspace"],
      applies: isShown,
      enabled: hasMarks,
      run: finish("clear"),
    },
  });
  $("sensitivity").onchange = () => find(view.picture.search.kind, $("sensitivity").valueAsNumber);

  view.overlays.push((context, unit) => {
    if (!isShown()) return;
    context.beginPath();
    for (const [[x, y], radius] of view.picture.finds.map((box) => ringOf(box, unit))) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    outlined(context, "paint", unit);
  });
  app.on("change", () => {
    $("pending-bar").hidden = !isShown();
    if ($("pending-bar").hidden) return;
    const { search, found, pending } = view.picture;
    const finds = search && `${found || "No"} ${NOUNS[search.kind]}${found === 1 ? "" : "s"}`;
    $("waiting").textContent = finds ||
      (pending ? "Marked, and not filled yet" : "Paint all that is to go");
    $("finding").hidden = !search;
    if (search && !work.queue.busy) $("sensitivity").value = search.sensitivity;
  });
}
