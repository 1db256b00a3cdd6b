// The keys, which are those of the usual editors where those have one.

const HELD = { c: "compare", "\\": "compare", " ": "space" };
const ARROWS = { arrowleft: [1, 0], arrowright: [-1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

export function listenToKeys(commands) {
  const { pick, hold } = commands;
  const zooming = {
    "+": commands.zoomIn,
    "=": commands.zoomIn,
    "-": commands.zoomOut,
    0: commands.fit,
    1: commands.actualPixels,
  };
  const plain = {
    ...zooming,
    b: () => pick("brush"),
    m: () => pick("rectangle"),
    r: () => pick("rectangle"),
    e: () => pick("eraser"),
    d: () => pick("avoid"),
    h: () => pick("pan"),
    "[": commands.smaller,
    "]": commands.larger,
    t: commands.retry,
    "?": commands.showKeys,
    escape: commands.escape,
  };
  const withControl = {
    ...zooming,
    z: (event) => (event.shiftKey ? commands.redo() : commands.undo()),
    y: commands.redo,
    o: commands.open,
    s: commands.save,
  };
  const down = new Map(); // by place, since a key may have another meaning when it is let go
  const once = [commands.retry, commands.open, commands.save];

  addEventListener("keydown", (event) => {
    // In another script, a letter's key is known by its place.
    const byPlace = /^\P{ASCII}$/u.test(event.key) && /^Key/.test(event.code);
    const key = (byPlace ? event.code.at(-1) : event.key).toLowerCase();
    const inControl = event.target.matches("input, select, button");
    const control = (event.ctrlKey || event.metaKey) && !event.altKey; // both are AltGr
    if (document.querySelector("dialog[open], :popover-open")) return;
    if (inControl && (key === " " || key in ARROWS)) return;
    const arrow = key in ARROWS && !event.altKey && (() => commands.nudge(ARROWS[key]));
    const held = key in HELD && (() => hold(HELD[key], true));
    const command = control ? withControl[key] : plain[key] || arrow || held;
    if (key in HELD && !control) down.set(event.code, HELD[key]);
    if (!command) return;
    event.preventDefault();
    if (!(event.repeat && once.includes(command))) command(event);
  });
  addEventListener("keyup", (event) => down.has(event.code) && hold(down.get(event.code), false));
  addEventListener("blur", () => ["space", "compare"].forEach((what) => hold(what, false)));
}
