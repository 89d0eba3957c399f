// Streamlit's grid opens and closes a cell's box some frames after the key that asks for it. A key
// pressed in between is lost, or lands in the cell before. This holds such keys, and replays them.
(() => {
  if (window.holdsKeysForGrids) return;
  window.holdsKeysForGrids = true;

  const EDITOR = "[class*=st-key-grid_] canvas, [class*=st-key-demand_grid_] canvas";
  const BOX = ".gdg-clip-region textarea, .gdg-clip-region input";
  const ENDS_A_CELL = ["Enter", "Tab", "Escape"];
  const BOX_CODE = "link[href*=data-grid-overlay-editor]";
  const PATIENCE_MS = 2000;
  const FETCHING_MS = 30000;
  const held = [];
  let canvas = null;
  let isBusy = false;
  let hasOpened = false;
  let clickedAt = 0;

  const timers = () => new Promise((resolve) => setTimeout(resolve));
  const frame = () => new Promise(requestAnimationFrame).then(timers);
  const isInBox = () => Boolean(document.activeElement?.matches(BOX));
  const hasNoFocus = () => document.activeElement === document.body;
  const isInGrid = () => isInBox() || hasNoFocus() || canvas?.contains(document.activeElement);
  const isReadOnly = () => canvas.querySelector("td[aria-selected=true][aria-readonly=true]");

  async function until(isReady) {
    const start = performance.now();
    // The very first box waits for its code, from a server that may be busy.
    const patience = () => (!hasOpened && document.querySelector(BOX_CODE) ? FETCHING_MS : PATIENCE_MS);
    // Not by frames: a busy computer can go a second without one, and still take keys.
    do await timers();
    while (!isReady() && clickedAt < start && performance.now() - start < patience());
  }

  // What a key has to be followed by before the next one, if anything.
  function changeAfter({ key, shiftKey }) {
    if (isInBox()) {
      if (!ENDS_A_CELL.includes(key) || (key === "Enter" && shiftKey)) return null;
      return async () => {
        await until(() => !document.querySelector(BOX));
        await frame();
        if (hasNoFocus()) canvas?.focus({ preventScroll: true });
      };
    }
    return (key.length === 1 || key === "Enter") && !isReadOnly() ? () => until(isInBox) : null;
  }

  function replay(press) {
    if (isInBox() && press.key.length === 1) document.execCommand("insertText", false, press.key);
    else if (isInBox() && press.key === "Backspace") document.execCommand("delete");
    else {
      const target = isInBox() ? document.activeElement : canvas;
      target.dispatchEvent(new KeyboardEvent("keydown", { ...press, bubbles: true, cancelable: true }));
    }
  }

  async function catchUp(change) {
    isBusy = true;
    try {
      await change();
      while (held.length && canvas?.isConnected) {
        const press = held.shift();
        const next = changeAfter(press);
        replay(press);
        await (next ?? timers)();
      }
    } finally {
      held.length = 0;
      isBusy = false;
    }
  }

  function stop(event) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  function onKey(event) {
    const { key, keyCode, shiftKey } = event;
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
    if (!event.isTrusted || event.isComposing || isShortcut || !key) return;
    if (isBusy) {
      if (!isInGrid()) return;
      held.push({ key, keyCode, shiftKey });
      return stop(event);
    }
    if (!isInBox()) canvas = event.target.closest?.(EDITOR);
    const change = canvas?.isConnected && changeAfter(event);
    if (!change) return;
    if (!isInBox()) return catchUp(change);
    // Each key in the box starts a timer, and one that runs after Enter closes it unsaved.
    held.push({ key, keyCode, shiftKey });
    stop(event);
    catchUp(timers);
  }

  // A click would send the keys that are still held to another cell.
  function onPointer(event) {
    if (held.length) stop(event);
    else if (!event.target.closest?.(".gdg-clip-region")) {
      canvas = event.target.closest?.("[data-testid=stDataFrame]")?.querySelector(EDITOR);
      clickedAt = performance.now();
    }
  }

  window.addEventListener("keydown", onKey, true);
  window.addEventListener("focusin", () => (hasOpened ||= isInBox()), true);
  for (const type of ["pointerdown", "mousedown"]) window.addEventListener(type, onPointer, true);
})();
