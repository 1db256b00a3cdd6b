// Runs the page's work in order, so that painting can go on during a fill.

import * as api from "./api.js";
import { hideProgress, showProgress } from "./notices.js";

const QUIET_MS = 300; // work that is done sooner shows no progress
const POLL_MS = 100;

export const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

// A task has `run()`, the words `doing` and `failure`, and perhaps `cancellable` and `end()`.
export class Queue {
  #tasks = []; // the first is running

  constructor({ onChange, onError }) {
    Object.assign(this, { onChange, onError });
  }

  get busy() {
    return this.#tasks.length > 0;
  }

  add(task) {
    if (this.#tasks.push(task) === 1) this.#runAll();
  }

  // Stops the running task, and drops those that wait.
  cancel() {
    this.#dropWaiting();
    if (this.#tasks[0]?.cancellable) this.#tasks[0].cancelled = true;
  }

  #dropWaiting() {
    this.#tasks.splice(1).forEach((task) => task.end?.());
  }

  async #runAll() {
    this.onChange();
    for (let task; (task = this.#tasks[0]); this.#tasks.shift()) {
      this.#watch(task);
      try {
        await task.run();
      } catch (error) {
        if (!error.cancelled) {
          this.#dropWaiting(); // they were meant to follow on from it
          await this.onError(error, task.failure);
        }
      }
      task.end?.();
    }
    hideProgress();
    this.onChange();
  }

  // A cancellation is repeated, since the first may overtake the request that it is to stop.
  async #watch(task) {
    await sleep(QUIET_MS);
    while (this.#tasks[0] === task) {
      const asking = task.cancelled ? api.post("cancel") : api.get("state");
      const { progress } = await asking.catch(() => ({}));
      if (this.#tasks[0] !== task) return;
      const doing = task.cancelled ? "Cancelling" : task.doing;
      showProgress(doing, progress, task.cancellable && !task.cancelled);
      await sleep(POLL_MS);
    }
  }
}
