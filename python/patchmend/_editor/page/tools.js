// The tools that paint, their size, and the hint for whichever tool is in hand.

import { define } from "./commands.js";
import { $ } from "./notices.js";
import { clamp } from "./viewport.js";

const FIRST_BRUSH = 36; // as wide as it looks on a picture that was just opened
const SIZE_STEP = 1.2;
const SHAPES = ["rectangle", "lasso"];
const AFTER_A_FILL = "To correct a fill, right-click it or select it with the arrow.";
const ON_A_FILL = {
  picture: "What you paint now joins this fill.",
  still: "This mask holds still. Track it if the thing moves.",
  tracked: "Go through the frames, and paint or erase where the mask is wrong.",
  captions: "What you paint or erase holds for as long as that caption is shown.",
};

export function setUpTools(app) {
  const { view, pointer, work, options } = app;
  const learnt = new Set(); // the hints that are no longer shown
  let snaps = false;

  function resize(diameter) {
    pointer.size = clamp(Math.round(diameter), 1, options.widestBrush);
    $("size").value = Math.log2(pointer.size);
    $("diameter").value = $("size").ariaValueText = `${pointer.size} px`;
    pointer.refresh();
  }

  function paint(stroke) {
    const { clip } = view.picture;
    const waits = !clip && !view.selected && (app.paintsFirst || view.picture.pending);
    const shape = { lasso: stroke.tool === "lasso", snap: snaps && SHAPES.includes(stroke.tool) };
    const then = () => clip && app.select(view.picture.clip.last);
    work.editWith(stroke, { action: waits ? "mark" : "paint", ...shape }, { then });
  }

  const isDone = () =>
    view.picture.fills.length && !view.picture.clip && !view.picture.pending && !app.paintsFirst;
  const toFill = (hint) => () => {
    if (view.selected) return ON_A_FILL[view.selected.kind ?? "picture"];
    return isDone() ? AFTER_A_FILL : hint;
  };
  app.defineTools("Tools", {
    brush: {
      label: "Brush",
      keys: ["B"],
      hint: toFill("Paint over what is to go, with its shadow, or circle it."),
      use: paint,
    },
    rectangle: {
      label: "Rectangle",
      keys: ["M", "R"],
      hint: toFill("Drag a rectangle over what is to go."),
      use: paint,
    },
    lasso: {
      label: "Lasso",
      keys: ["L"],
      hint: toFill("Draw a line around what is to go."),
      use: paint,
    },
    eraser: {
      label: "Eraser",
      keys: ["E"],
      hint: () => (view.selected
        ? "Paint to take from this fill."
        : "Paint to bring the original back."),
      use: (stroke) =>
        work.editWith(stroke, { action: "erase" }),
    },
    avoid: {
      label: "Do not copy from here",
      keys: ["D"],
      hint: () => "Paint over what fills must not copy.",
      applies: () => !view.picture?.clip,
      use: (stroke) => work.editWith(stroke, { action: "avoid" }),
    },
    pan: { label: "Pan", keys: ["H"] },
  });
  define("Tools", {
    snap: {
      label: "Snap a lasso or a rectangle",
      keys: ["S"],
      applies: () => SHAPES.includes(pointer.tool),
      pressed: () => snaps,
      run: () => (snaps = !snaps),
    },
    smaller: {
      label: "Smaller brush",
      keys: ["["],
      repeats: true,
      run: () => resize(Math.min(pointer.size / SIZE_STEP, pointer.size - 1)),
    },
    larger: {
      label: "Larger brush",
      keys: ["]"],
      repeats: true,
      run: () => resize(Math.max(pointer.size * SIZE_STEP, pointer.size + 1)),
    },
  });

  $("size").max = Math.log2(options.widestBrush) + 0.01;
  $("size").oninput = () => {
    const { value } = $("size");
    resize(2 ** value);
    $("size").value = value; // or the arrow keys could not leave a small size
  };

  app.on(
    "open",
    (isAnotherJob) => isAnotherJob && resize(FIRST_BRUSH * view.port.unit),
  );
  app.on("use", () => learnt.add($("hint").textContent));
  app.on("change", () => {
    const hint = (view.picture && app.tools[pointer.tool].hint?.()) || "";
    $("hint").textContent = hint;
    $("hint").hidden = !hint || learnt.has(hint);
    $("sizing").hidden = SHAPES.includes(pointer.tool);
  });
}
