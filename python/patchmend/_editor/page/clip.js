// A clip: its timeline, masks that hold still or are tracked, and the preview.

import * as api from "./api.js";
import { define } from "./commands.js";
import { $, element } from "./notices.js";
import { sleep } from "./queue.js";
import { clamp } from "./viewport.js";

export function setUpClip(app) {
  const { view, work } = app;
  const clip = () => view.picture?.clip;
  const selected = () => clip() && view.selected;
  const inClip = (frame) => clamp(frame, 0, clip().count - 1);
  let wanted = 0; // the frame that the view shows, or is about to
  let player = null; // the `frame` that it shows, and the `revision` that it is of

  function showTime(frame) {
    const seconds = frame / clip().rate;
    const time = `${Math.floor(seconds / 60)}:${(seconds % 60).toFixed(2).padStart(5, "0")}`;
    $("frame").value = frame;
    $("time").value = $("frame").ariaValueText = `${time} · frame ${frame}`;
  }

  function goTo(frame) {
    player = view.playing = null;
    view.frame = wanted = inClip(frame);
    app.emit("change");
  }

  // One frame is fetched at a time, and those that are passed meanwhile are not.
  async function scrubTo(frame) {
    const isUnderWay = wanted !== view.frame || view.canvas.ariaBusy === "true";
    if (player || !isUnderWay) return goTo(frame);
    showTime(wanted = inClip(frame));
    await view.settled();
    if (wanted !== view.frame) goTo(wanted);
  }

  const current = () => player?.frame ?? wanted;
  // What comes next is for the frame that the timeline shows.
  const pause = () => (player || wanted !== view.frame) && goTo(current());

  // Round and round. Each frame is shown, also if that is slower than the clip.
  async function play() {
    const own = (player = { frame: view.frame, revision: work.revision });
    const { key, clip: { sample: [first, last], rate } } = view.picture;
    const fetched = new Map();
    const decoded = async (frame) => {
      if (!fetched.has(frame)) fetched.set(frame, await api.image({ key, frame }));
      return createImageBitmap(fetched.get(frame));
    };
    app.emit("change");
    for (
      let frame = view.frame, due = 0;
      player === own;
      frame = frame < last ? frame + 1 : first
    ) {
      const bitmap = await decoded(frame).catch(() => null);
      await sleep(due - performance.now());
      if (player !== own) return;
      if (!bitmap) return pause();
      due = Math.max(due, performance.now() - 500 / rate) + 1000 / rate;
      view.playing?.close();
      view.playing = bitmap;
      showTime(own.frame = frame);
      view.redraw();
    }
  }

  // So that the masks which are filled are those that the user can see.
  app.trackAgain = () => {
    for (const { number } of view.picture.fills.filter((it) => it.stale)) {
      work.edit({ action: "track", fill: number });
    }
  };

  function preview() {
    const wasPlaying = Boolean(player);
    pause();
    if (wasPlaying) return;
    if (view.isSampled && !work.queue.busy) return play();
    app.trackAgain();
    work.edit({ action: "preview" }, {
      then() {
        goTo(clip().sample[0]);
        play();
      },
    });
  }

  function showStretches() {
    const { count, sample } = clip();
    const mark = (className, [first, last]) => {
      const piece = element("div", { className });
      piece.style.left = `${(100 * first) / (count - 1 || 1)}%`;
      if (last > first) piece.style.width = `${(100 * (last - first)) / (count - 1 || 1)}%`;
      return piece;
    };
    const fills = view.selected ? [view.selected] : view.picture.fills;
    $("stretches").replaceChildren(
      ...fills.flatMap((it) => it.stretches.map((stretch) => mark("covered", stretch))),
      ...(sample ? [mark("sample", sample)] : []),
      ...(view.selected?.keys ?? []).map((frame) => mark("key", [frame, frame])),
    );
  }

  const mover = (label, key, frames) => ({
    label,
    keys: [key],
    applies: clip,
    repeats: true,
    run: () => scrubTo(current() + frames()),
  });
  const edit = (fields, calls) => () => {
    pause();
    work.edit(fields, calls);
  };
  const finder = (kind, label, key) => ({
    label,
    keys: [key],
    applies: clip,
    run: edit({ action: "find", kind }, {
      then() {
        app.select(clip().last);
        const { stretches } = view.selected;
        const [first, last] = stretches[0];
        if (!stretches.some(([from, to]) => from <= view.frame && view.frame <= to)) {
          goTo((first + last) >> 1);
        }
      },
    }),
  });
  define("A clip", {
    play: {
      label: "Preview a few seconds, or pause",
      keys: ["P"],
      applies: clip,
      enabled: () => view.picture.fills.length,
      run: preview,
    },
    "frame-back": mover("A frame back", ",", () => -1),
    "frame-on": mover("A frame on", ".", () => 1),
    "second-back": mover("A second back", "Page Up", () => -Math.ceil(clip().rate)),
    "second-on": mover("A second on", "Page Down", () => Math.ceil(clip().rate)),
    "hold-still": {
      label: "Hold the mask still",
      keys: ["Shift+T"],
      applies: selected,
      pressed: () => view.selected.kind === "still",
      run: edit({ action: "hold" }),
    },
    track: {
      label: "Track the mask",
      keys: ["T"],
      applies: selected,
      enabled: () => view.selected.kind !== "captions",
      pressed: () => view.selected.kind === "tracked" && !view.selected.stale,
      run: edit({ action: "track" }),
    },
    "start-here": {
      label: "Start it at this frame",
      keys: ["I"],
      applies: selected,
      run: edit({ action: "trim" }),
    },
    "end-here": {
      label: "End it at this frame",
      keys: ["O"],
      applies: selected,
      run: edit({ action: "trim", end: true }),
    },
    "find-captions": finder("captions", "Find captions", "F"),
    "find-logo": finder("logo", "Find a logo", "Shift+F"),
  });
  $("frame").oninput = () => scrubTo($("frame").valueAsNumber);

  app.on("press", pause);
  app.on("open", () => {
    player = view.playing = null;
    view.frame = wanted = 0;
  });
  app.on("change", () => {
    $("clip").hidden = !clip();
    if (!clip()) return;
    if (player && player.revision !== work.revision) return pause();
    $("frame").max = clip().count - 1;
    $("play").textContent = player ? "Pause" : view.isSampled ? "Play" : "Preview";
    $("track").textContent = view.selected?.stale ? "Track again" : "Track";
    showTime(current());
    showStretches();
  });
}
