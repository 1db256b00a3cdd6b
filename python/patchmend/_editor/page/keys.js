// From a key to its command. The keys are those of the usual editors where those have one.

import { commandFor, refresh } from "./commands.js";

const NAMES = { " ": "space", escape: "esc", pageup: "page up", pagedown: "page down" };

// In another script, a letter's key is known by its place.
function nameOf(event) {
  const byPlace = /^\P{ASCII}$/u.test(event.key) && /^Key/.test(event.code);
  const key = (byPlace ? event.code.at(-1) : event.key).toLowerCase();
  return NAMES[key] ?? key;
}

// Whether the control that has the focus needs the key for itself.
function isTaken(key, control) {
  if (control.matches("[type=number]")) return !["esc", "enter"].includes(key);
  if (control.matches("button") && key === "enter") return true;
  return control.matches("input, select, button") && /^(space|arrow.*)$/.test(key);
}

export function listenToKeys() {
  const held = new Map(); // by place, since a key may have another meaning when it is let go
  const letGo = (code) => {
    held.get(code)?.hold(false);
    held.delete(code);
  };

  addEventListener("keydown", (event) => {
    const key = nameOf(event);
    if (document.querySelector("dialog[open]") || isTaken(key, event.target)) return;
    /** @type {HTMLElement} */
    const menu = document.querySelector(":popover-open");
    if ((menu && key === "esc") || (event.altKey && key.startsWith("arrow"))) return;
    const control = (event.ctrlKey || event.metaKey) && !event.altKey ? "ctrl+" : ""; // both are AltGr
    const command = (event.shiftKey && commandFor(`${control}shift+${key}`)) ||
      commandFor(control + key);
    if (!command) return;
    event.preventDefault();
    menu?.hidePopover();
    if (command.hold) held.set(event.code, command).get(event.code).hold(true);
    else if (command.repeats || !event.repeat) command.run(key);
    refresh();
  });
  addEventListener("keyup", (event) => letGo(event.code));
  addEventListener("blur", () => [...held.keys()].forEach(letGo));
  // Or Space, held to pan, would press the button that was last clicked.
  addEventListener("click", ({ detail, target }) => {
    const control = detail && target instanceof Element && target.closest("button, [type=range]");
    if (control instanceof HTMLElement) control.blur();
  });
}
