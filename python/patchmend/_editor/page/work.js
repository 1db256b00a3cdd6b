// What the page asks of patchmend: opening, editing and saving. The work itself is kept there.

import * as api from "./api.js";
import { $, dismiss, tell } from "./notices.js";
import { Queue, sleep } from "./queue.js";

const WAIT_MS = 200; // between looks at work that another page began

// A first word with a dot in it is a file's name, and keeps its case.
const sentence = (text) =>
  text.replace(/^(?!patchmend)[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/[^.?]$/, "$&.");

function confirmed(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  // The event comes late. If the dialog is open again by then, it was about the question before.
  return new Promise((done) => (dialog.onclose = () => dialog.open || done(dialog.returnValue === "drop")));
}

export class Work {
  #revision = null;

  constructor(view, options, { onChange, onOpen }) {
    Object.assign(this, { view, options, onChange, onOpen });
    this.queue = new Queue({ onChange, onError: (error, what) => this.fail(error, what) });
  }

  get picture() {
    return this.view.picture;
  }

  async fail(error, headline) {
    const kept = this.picture && !error.behind ? "\nYour work so far is unchanged." : "";
    tell("failure", headline, sentence(error.message) + kept);
    if (error.behind) await api.get("state").then((state) => this.#take(state), () => {});
  }

  // Catches up with what was done before a reload, or in another tab.
  catchUp() {
    if (this.queue.busy) return;
    const run = async () => {
      let state;
      while ((state = await api.get("state")).progress !== null) await sleep(WAIT_MS);
      await this.#take(state);
    };
    this.queue.add({ run, doing: "Working", failure: "The page is cut off", cancellable: true });
  }

  async open(file) {
    const failure = "That file could not be opened";
    const limit = this.options.mostUploadBytes;
    if (file.size > limit) {
      const detail = `the file ${file.name} is over the limit of ${(limit / 1e6).toLocaleString("en")} MB`;
      return this.fail(new Error(detail), failure);
    }
    if ((this.picture?.unsaved || this.view.strokes.size) && !(await confirmed($("discard")))) return;
    dismiss();
    const run = async () => this.#take(await api.upload(file));
    this.queue.add({ run, doing: "Opening", failure, cancellable: true });
  }

  // A stroke, or only the action "undo", "redo" or "retry".
  edit(edit) {
    if (!this.picture) return;
    const { key } = this.picture;
    const request = { ...edit, key, method: $("method").value, quality: $("quality").value };
    const run = async () => {
      if (edit.action !== "retry" || this.picture.retry) {
        await this.#take(await api.post("edit", request));
      }
    };
    const end = () => {
      this.view.strokes.delete(edit);
      this.view.redraw();
    };
    dismiss();
    this.queue.add({ run, end, doing: "Filling", failure: "That could not be filled", cancellable: true });
  }

  // To the output that the command line named, or else as a download in the picture's own format.
  save() {
    if (!this.picture) return;
    const { key, output, suffix } = this.picture;
    if (!output) return this.download({ suffix });
    this.#saving("Saved", async () => ({ name: output, ...(await api.post("save", { key })) }));
  }

  // With a `suffix`, or `mask: true`.
  download(what) {
    const { key } = this.picture;
    this.#saving("Downloaded", () => api.download({ key, ...what }));
  }

  #saving(verb, write) {
    const run = async () => {
      const { name, warnings } = await write();
      tell(warnings.length ? "warning" : "done", `${verb} ${name}`, warnings.join("\n"));
      await this.#take(await api.get("state"));
    };
    this.queue.add({ run, doing: "Saving", failure: "That could not be saved" });
  }

  async #take(state) {
    const isNew = this.view.show(state.picture);
    const steps = state.revision - this.#revision;
    this.#revision = state.revision;
    if (isNew) this.onOpen();
    else if (this.picture && steps === 1 && "changed" in state) this.view.invalidate(state);
    else if (this.picture && steps) this.view.invalidate();
    this.onChange();
    await this.view.settled();
  }
}
