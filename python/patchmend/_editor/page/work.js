// What the page asks of patchmend: opening, editing and saving. The work itself is kept there.

import * as api from "./api.js";
import { $, dismiss, tell } from "./notices.js";
import { Queue, sleep } from "./queue.js";

const WAIT_MS = 200; // between looks at work that another page began
const SENT_MS = [500, 3000, 15_000]; // after which it looks whether a large download has been sent

// For each action that is no fill: what is said while it runs, and if it fails.
const WORDS = {
  find: ["Searching", "Nothing was marked"],
  mask: ["Reading the mask", "That mask could not be used"],
  reference: ["Filling", "That picture could not be used"],
  vary: ["Making variations", "There are no variations"],
  mark: ["Marking", "That could not be marked"],
  delete: ["Deleting", "That could not be deleted"],
  step: ["Opening", "That picture could not be opened"],
  hold: ["Working", "That cannot be held still"],
  track: ["Tracking", "That could not be tracked"],
  preview: ["Filling a few seconds", "There is no preview"],
};

// A first word with a dot in it is a file's name, and keeps its case.
const sentence = (text) =>
  text.replace(/^(?!patchmend)[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(
    /[^.?]$/,
    "$&.",
  );

const chosenMethod = () => ({ method: $("method").value, quality: $("quality").value });

export class Work {
  revision = null;
  #kept = null; // how many drafts the user has been told of

  constructor(view, options, { onChange, onOpen }) {
    this.view = view;
    this.options = options;
    this.onChange = onChange;
    this.onOpen = onOpen;
    this.queue = new Queue({ onChange, onError: this.fail.bind(this) });
  }

  get picture() {
    return this.view.picture;
  }

  async fail(error, headline, dropped = 0) {
    const lines = [sentence(error.message)];
    if (dropped) {
      lines.push(`${dropped === 1 ? "The edit" : `The ${dropped} edits`} after it went with it.`);
    }
    if (this.picture && !error.behind) lines.push("Your work so far is unchanged.");
    tell("failure", headline, lines.join("\n"));
    await this.refresh().catch(() => {});
  }

  async refresh() {
    await this.#take(await api.get("state"));
  }

  // Catches up with what was done before a reload, or in another tab.
  catchUp() {
    if (this.queue.busy) return;
    const run = async () => {
      while ((await api.get("progress")).progress !== null) await sleep(WAIT_MS);
      await this.refresh();
    };
    this.queue.add({ run, doing: "Working", failure: "The page is cut off", cancellable: true });
  }

  #upload(route, file, query) {
    const limit = this.options.mostUploadBytes;
    if (file.size <= limit) return api.upload(route, file, query);
    throw new Error(
      `the file ${file.name} is over the limit of ${(limit / 1e6).toLocaleString("en")} MB`,
    );
  }

  // The server keeps unsaved work as a draft, unless that is `dropped` and this page has seen it.
  open(file, dropped) {
    const run = async () =>
      this.#take(await this.#upload("open", file, dropped ? { dropped: this.revision } : {}));
    dismiss();
    this.queue.add({
      run,
      doing: "Opening",
      failure: "That file could not be opened",
      cancellable: true,
    });
  }

  // It is for the picture, the frame and the fill that are shown now, whenever its turn comes.
  #context() {
    return {
      key: this.picture.key,
      frame: this.view.frame,
      fill: this.view.selected?.number,
      ...chosenMethod(),
    };
  }

  #change(action, ask, { end = null, then = null } = {}) {
    const [doing, failure] = WORDS[action] ?? ["Filling", "That could not be filled"];
    const run = async () => {
      const answer = await ask();
      if (!answer) return;
      if (answer.warnings.length) tell("warning", "Note", answer.warnings.map(sentence).join("\n"));
      await this.#take(answer, then);
    };
    dismiss();
    this.queue.add({ run, end, doing, failure, cancellable: true });
  }

  // `fields` has the action. When its turn comes, `late()` may give more fields, or nothing to skip
  // it. `then()` is called if it is done, and `end()` in any case.
  edit(fields, { late = () => ({}), end = null, then = null } = {}) {
    const request = { ...this.#context(), ...fields };
    this.#change(fields.action, () => {
      const more = late();
      return more && api.post("edit", { ...request, ...more });
    }, { end, then });
  }

  // A stroke stays on the screen until its result has come.
  editWith(stroke, fields, calls = {}) {
    const { points, size, frame, ring } = stroke;
    const end = () => {
      this.view.strokes.delete(stroke);
      this.view.redraw();
    };
    this.edit({ points, size, frame, ring, sheet: this.picture.sheet, ...fields }, {
      ...calls,
      end,
    });
  }

  // The role is "mask" or "reference".
  load(role, file, calls) {
    const fields = JSON.stringify({ ...this.#context(), role });
    this.#change(role, () => this.#upload("load", file, { fields }), calls);
  }

  // To the output that the command line named, or else as a download in the picture's own format.
  save(what = {}) {
    if (this.picture.output) this.#saving("Saved", (fields) => api.post("save", fields), what);
    else this.download({ suffix: this.picture.suffix, ...what });
  }

  // With a `suffix`, or with one of `mask`, `layer` and `all`.
  download(what) {
    this.#saving("Downloaded", api.download, what);
  }

  #saving(verb, write, what) {
    const { key, clip } = this.picture;
    const fields = { ...chosenMethod(), ...what };
    const run = async () => {
      // A step through the folder may have come first.
      const { name, warnings, ticket } = await write({
        ...fields,
        key: this.picture.folder ? this.picture.key : key,
      });
      tell(warnings.length ? "warning" : "done", `${verb} ${name}`, warnings.join("\n"));
      await this.refresh();
      if (ticket) {
        SENT_MS.forEach((ms) =>
          setTimeout(() => this.queue.busy || this.refresh().catch(() => {}), ms)
        );
      }
    };
    const [doing, cancellable] = [clip ? "Exporting" : "Saving", Boolean(clip || what.all)];
    dismiss();
    this.queue.add({ run, doing, cancellable, failure: "That could not be saved", saves: true });
  }

  async #take(state, then) {
    const before = this.picture;
    const isNew = this.view.show(state.picture);
    const steps = state.revision - this.revision;
    this.revision = state.revision;
    if (isNew) this.onOpen(before);
    else if (this.picture && steps === 1 && "changed" in state) this.view.invalidate(state);
    else if (this.picture && steps) this.view.invalidate();
    for (const { name, path } of state.kept.slice(this.#kept ?? Infinity)) {
      tell("warning", `The unsaved work on ${name} is kept as a draft`, path);
    }
    this.#kept = state.kept.length;
    then?.();
    this.onChange();
    await this.view.settled();
  }
}
