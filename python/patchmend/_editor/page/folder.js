// Stepping through a folder, carrying a mask along, and saving all its pictures.

import { define } from "./commands.js";
import { $ } from "./notices.js";

export function setUpFolder(app) {
  const { view, work } = app;
  const folder = () => view.picture?.folder;
  let carries = false;

  // The index is asked for when its turn comes, so that quick steps add up.
  function goTo(wanted) {
    const fields = { action: "step", carry: carries, wait: app.paintsFirst };
    const late = () => {
      const index = wanted(folder().index);
      return index in folder().names && { index, key: view.picture.key };
    };
    app.select(null); // so that the method is that for new fills
    work.edit(fields, { late });
  }

  const stepper = (label, keys, by) => ({
    label,
    keys,
    applies: folder,
    enabled: () => folder().index + by in folder().names,
    run: () => goTo((index) => index + by),
  });
  define("A folder", {
    previous: stepper("The previous picture", ["Page Up", ","], -1),
    next: stepper("The next picture", ["Page Down", "."], 1),
    carry: {
      label: "Carry the mask to the next",
      keys: ["Z"],
      applies: folder,
      pressed: () => carries,
      run: () => (carries = !carries),
    },
    "save-all": {
      label: "Save all that have fills",
      keys: ["Ctrl+Shift+S"],
      applies: folder,
      run: () => work.save({ all: true }),
    },
  });
  $("pictures").onchange = () => {
    const index = $("pictures").selectedIndex;
    goTo(() => index);
  };

  app.on("change", () => {
    $("folder").hidden = !folder();
    if (!folder()) return;
    const { names, index, unsaved } = folder();
    const { options } = $("pictures");
    options.length = names.length;
    names.forEach((name, k) => {
      const text = `${unsaved.includes(name) ? "• " : ""}${name}`;
      if (options[k].textContent !== text) options[k].textContent = text;
    });
    if (!work.queue.busy) $("pictures").selectedIndex = index;
    $("place").textContent = `${index + 1} of ${names.length}`;
  });
}
