// Runs the page's work in order, so that painting can go on during a fill.

import * as api from "./api.js";
import { hideProgress, showProgress } from "./notices.js";

const QUIET_MS = 300; // work that is done sooner shows no progress
const POLL_MS = 100;

export const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

// A task has `run()`, the words `doing` and `failure`, and perhaps `cancellable` and `end()`. One
// that `saves` runs whatever becomes of those before it.
export class Queue {
  #tasks = []; // the first is running
  #asking = null;

  constructor({ onChange, onError }) {
    this.onChange = onChange;
    this.onError = onError;
  }

  get busy() {
    return this.#tasks.length > 0;
  }

  // By leaving the page.
  get wouldBeLost() {
    return this.#tasks.length > 1 || Boolean(this.#tasks[0]?.saves);
  }

  add(task) {
    if (this.#tasks.push(task) === 1) this.#runAll();
  }

  // Stops the running task, and drops the edits that wait.
  cancel() {
    this.#dropWaiting();
    if (this.#tasks[0]?.cancellable) this.#tasks[0].cancelled = true;
  }

  // Returns how many.
  #dropWaiting() {
    const dropped = this.#tasks.slice(1).filter((task) => !task.saves);
    this.#tasks = this.#tasks.filter((task) => !dropped.includes(task));
    dropped.forEach((task) => task.end?.());
    return dropped.length;
  }

  async #runAll() {
    this.onChange();
    for (let task; (task = this.#tasks[0]); this.#tasks.shift()) {
      this.#watch(task);
      try {
        await task.run();
      } catch (error) {
        // The edits that wait were meant to follow on from it.
        if (!error.cancelled) await this.onError(error, task.failure, this.#dropWaiting());
      }
      task.isOver = true;
      task.end?.();
      if (task.cancelled) await this.#asking; // or it could stop the next
    }
    hideProgress();
    this.onChange();
  }

  // A cancellation is repeated, since the first may overtake the request that it is to stop.
  async #watch(task) {
    await sleep(QUIET_MS);
    while (!task.isOver) {
      this.#asking = (task.cancelled ? api.post("cancel") : api.get("progress")).catch(() => ({}));
      const { progress } = await this.#asking;
      if (task.isOver) return;
      const doing = task.cancelled ? "Cancelling" : task.doing;
      showProgress(doing, progress, task.cancellable && !task.cancelled);
      await sleep(POLL_MS);
    }
  }
}
