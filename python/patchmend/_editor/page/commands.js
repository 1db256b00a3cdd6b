// The table of all that the user can do. Buttons, their titles and the list of keys come from it.
//
// A command has a `label`, a list of `keys` and `run()`, or `hold(held)` instead. It may have:
//   applies()  whether it has a place now; if not, its button is hidden and its key is free
//   enabled()  whether it can be run
//   pressed()  whether what it switches is on
//   repeats    whether a key that is held runs it again

import { $, element } from "./notices.js";

const commands = [];

/** @returns {NodeListOf<HTMLButtonElement>} */
const buttonsOf = (id) => document.querySelectorAll(`button#${id}, [data-tool=${id}]`);
export const applies = (command) => !command.applies || Boolean(command.applies());
export const isEnabled = (command) => !command.enabled || Boolean(command.enabled());

function listenToHolding(button, { hold }) {
  button.onpointerdown = () => hold(true);
  button.onkeydown = (event) => [" ", "Enter"].includes(event.key) && hold(true);
  button.onpointerup = button.onpointerleave = button.onkeyup = () => hold(false);
  button.oncontextmenu = () => false;
}

// The table has the commands by their ids. `group` is their heading in the list of keys.
export function define(group, table) {
  for (const [id, command] of Object.entries(table)) {
    commands.push({ ...command, group, buttons: buttonsOf(id) });
    for (const button of buttonsOf(id)) {
      const [key] = command.keys;
      button.title = `${command.label} (${key})`;
      if (button.closest(".menu")) {
        button.append(command.label, element("kbd", { textContent: key }));
      } else if (button.querySelector("svg")) button.ariaLabel = command.label;
      if (command.hold) listenToHolding(button, command);
      else {
        button.onclick = () => {
          if (button.closest(".menu")) button.parentElement.hidePopover();
          command.run();
          refresh();
        };
      }
    }
  }
}

export function refresh() {
  for (const command of commands) {
    for (const button of command.buttons) {
      button.hidden = !applies(command);
      button.disabled = button.hidden || !isEnabled(command);
      if (command.pressed && !button.hidden) button.ariaPressed = Boolean(command.pressed());
    }
  }
}

// Of the commands with one key, the one that was defined last comes first.
export function commandFor(key) {
  const own = commands.filter((it) =>
    it.keys.some((name) => name.toLowerCase() === key) && applies(it)
  );
  return own.findLast(isEnabled) ?? (own.length ? { run() {} } : null);
}

export function showKeys() {
  const columns = element("div");
  for (const group of new Set(commands.map((it) => it.group))) {
    const list = element("dl");
    for (const { label, keys, hold } of commands.filter((it) => it.group === group)) {
      const shown = element("dd", { textContent: hold ? "hold " : "" });
      shown.append(element("kbd", { textContent: keys[0] }));
      list.append(element("dt", { textContent: label }), shown);
    }
    columns.appendChild(element("section")).append(element("h3", { textContent: group }), list);
  }
  $("key-groups").replaceChildren(columns);
  $("keys").showModal();
}
