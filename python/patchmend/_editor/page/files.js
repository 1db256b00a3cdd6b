// Opening and saving: the buttons, dropped and pasted files, and the question about unsaved work.

import { define } from "./commands.js";
import { $ } from "./notices.js";

// Resolves with the value of the button that closed it.
function answerOf(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  // The event comes late. If the dialog is open again by then, it was about the question before.
  return new Promise((done) => (dialog.onclose = () => dialog.open || done(dialog.returnValue)));
}

function listenTo(input, take) {
  input.onchange = () => {
    if (input.files[0]) take(input.files[0]);
    input.value = "";
  };
}

// Asks for a file that is not to be opened itself, such as a mask.
export function chooseFile(take) {
  listenTo($("other-file"), take);
  $("other-file").click();
}

export function setUpFiles(app) {
  const { view, work } = app;
  const inPicture = () => view.picture && !view.picture.clip;

  async function open(file) {
    if (!file || $("discard").open) return;
    const answer = view.picture?.unsaved || view.strokes.size
      ? await answerOf($("discard"))
      : "keep";
    if (answer) work.open(file, answer === "drop");
  }

  function save() {
    if (view.picture.clip) app.trackAgain();
    work.save();
  }

  define("Files", {
    open: { label: "Open a picture", keys: ["Ctrl+O"], run: () => $("file").click() },
    save: {
      label: "Save, or export a clip",
      keys: ["Ctrl+S"],
      enabled: () => view.picture,
      run: save,
    },
    "save-mask": {
      label: "Download the mask",
      keys: ["Ctrl+Shift+E"],
      applies: inPicture,
      enabled: () => view.picture.painted || view.picture.pending,
      run: () => work.download({ mask: true }),
    },
    "save-layer": {
      label: "Download the fills as a layer",
      keys: ["Ctrl+E"],
      applies: inPicture,
      enabled: () => view.picture.painted,
      run: () => work.download({ layer: true }),
    },
  });
  $("choose").onclick = () => $("file").click();
  for (const button of $("formats").querySelectorAll("[data-suffix]")) {
    button.onclick = () => {
      $("formats").hidePopover();
      work.download({ suffix: button.dataset.suffix });
    };
  }

  listenTo($("file"), open);
  addEventListener("paste", (event) => open(event.clipboardData.files[0]));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    $("dropping").hidden = !event.dataTransfer.types.includes("Files");
  });
  addEventListener("dragleave", (event) => ($("dropping").hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    event.preventDefault();
    $("dropping").hidden = true;
    open(event.dataTransfer.files[0]);
  });
  // The server has all but what still waits here, and the download of a file that it is writing.
  addEventListener("beforeunload", (event) => work.queue.wouldBeLost && event.preventDefault());

  app.on("change", () => {
    if (!view.picture) return;
    const { name, width, height, unsaved, output, clip } = view.picture;
    document.title = `${unsaved ? "• " : ""}${name} – patchmend`;
    $("name").textContent = $("name").title = name;
    $("about").textContent = `${width} × ${height}${unsaved ? " · not saved" : ""}`;
    $("save").textContent = clip ? "Export" : "Save";
    $("save").title = `${output ? `Write ${output}` : "Download a copy"} (Ctrl+S)`;
    $("save-more").hidden = Boolean(clip);
  });
}
