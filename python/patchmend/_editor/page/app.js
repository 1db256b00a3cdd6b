// What the parts of the page share: the view, the pointer, the work, the tool in hand, and events.
//
//   change  anything that is shown may have changed    press  a stroke or a click begins
//   open    another picture or canvas is shown         click  a point of the picture was clicked
//   move    it was zoomed or panned                    use    the tool in hand was used

import { applies, define, isEnabled, refresh } from "./commands.js";
import { $ } from "./notices.js";
import { Pointer } from "./pointer.js";
import { View } from "./view.js";
import { Work } from "./work.js";

export class App {
  tools = {};
  #listeners = [];
  #lent = null; // the tool that a job has taken out of the user's hand

  constructor(options) {
    this.options = options;
    this.view = new View($("canvas"), {
      side: options.tile,
      onMove: () => this.emit("move"),
      onError: (
        error,
      ) => (error.behind
        ? this.work.catchUp()
        : this.work.fail(error, "The picture cannot be shown")),
    });
    this.pointer = new Pointer(this.view, $("cursor"), {
      mostPoints: options.mostPoints,
      onPress: () => this.emit("press"),
      onClick: (point) => this.#use(() => this.emit("click", point)),
      onStroke: (stroke) => this.#use(() => this.#useTool(stroke)),
    });
    this.work = new Work(this.view, options, {
      onChange: () => this.emit("change"),
      onOpen: (before) => this.#open(before),
    });
  }

  on(event, listener) {
    this.#listeners.push([event, listener]);
  }

  emit(event, about) {
    if (event === "change" && !applies(this.tools[this.pointer.tool])) {
      this.pointer.tool = "brush";
    }
    for (const [own, listener] of this.#listeners) if (own === event) listener(about);
    this.pointer.refresh();
    if (event !== "change") return;
    refresh();
    this.view.redraw();
  }

  // A tool is a command that may also have a `hint()`, and `use(stroke)`.
  defineTools(group, table) {
    Object.assign(this.tools, table);
    for (const [name, tool] of Object.entries(table)) {
      const enabled = () => !this.view.framing && isEnabled(tool);
      const pressed = () => this.pointer.tool === name;
      define(group, { [name]: { ...tool, enabled, pressed, run: () => this.#pick(name) } });
    }
  }

  // Puts a tool into the user's hand until `giveBack`.
  borrow(tool) {
    this.#pick(tool, this.#lent ?? this.pointer.tool);
  }

  giveBack = () => this.#pick(this.#lent ?? this.pointer.tool);

  #pick(tool, lent = null) {
    [this.pointer.tool, this.#lent] = [tool, lent];
    this.emit("change");
  }

  #useTool(stroke) {
    const tool = this.tools[stroke.tool];
    if (!applies(tool) || (this.view.framing && stroke.tool !== "level")) {
      this.view.strokes.delete(stroke);
    } else tool.use(stroke);
  }

  #use(how) {
    this.emit("use");
    how();
    this.emit("change");
  }

  // Within a folder, and on another canvas of the same picture, the brush keeps its size.
  #open(before) {
    const { picture, port } = this.view;
    const sides = (it) => String([it?.width, it?.height]);
    const staysInFolder = Boolean(before?.folder && picture?.folder) &&
      sides(before) === sides(picture);
    document.body.classList.toggle("has-picture", Boolean(picture));
    if (!picture) return;
    $("folder").hidden = !picture.folder; // these take room from the canvas, which is fitted next
    $("clip").hidden = !picture.clip;
    port.take([picture.width, picture.height], staysInFolder);
    this.pointer.reset();
    this.emit("open", !staysInFolder && before?.key !== picture.key);
  }
}
