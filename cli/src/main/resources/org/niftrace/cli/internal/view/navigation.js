// Turns the mouse, touches and keys into moves of the camera. Distances are in heights of the picture.

/** @import { Fields } from "./server.js" */

/** A pointer that has moved fewer pixels than this has clicked. */
const CLICK_PIXELS = 4;
const ZOOM_PER_PIXEL = 0.0015;
const PIXELS_PER_LINE = 16;
const MAX_WHEEL_ZOOM = 0.5;
const KEY_STEP = 1 / 24;
const KEY_ZOOM = 0.15;

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, Fields>} */
const KEYS = {
  "+": { zoom: KEY_ZOOM },
  "=": { zoom: KEY_ZOOM },
  "-": { zoom: -KEY_ZOOM },
  f: { reset: true },
  F: { reset: true },
  Home: { reset: true },
};

/**
 * Two moves as one.
 * @param {Fields} earlier
 * @param {Fields} later
 */
export function addMoves(earlier, later) {
  const sum = { ...earlier };
  for (const [name, value] of Object.entries(later)) {
    sum[name] = Number(sum[name] ?? 0) + Number(value);
  }
  return sum;
}

/**
 * @param {boolean} pans
 * @param {number} x
 * @param {number} y
 * @returns {Fields}
 */
function drag(pans, x, y) {
  return pans ? { panX: x, panY: y } : { orbitX: x, orbitY: y };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {(move: Fields) => void} onMove
 * @param {(x: number, y: number) => void} onClick Gets fractions of the canvas's width and height.
 */
export function navigate(canvas, onMove, onClick) {
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  let dragging = false;

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    dragging = pointers.size > 1;
  });

  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last || (!dragging && distance(last, event) < CLICK_PIXELS)) {
      return;
    }
    dragging = true;
    pointers.set(event.pointerId, event);
    const x = (event.clientX - last.clientX) / canvas.clientHeight;
    const y = (event.clientY - last.clientY) / canvas.clientHeight;
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) {
      onMove({
        ...drag(true, x / 2, y / 2),
        zoom: Math.log((1 + distance(event, other)) / (1 + distance(last, other))),
      });
    } else {
      onMove(drag(event.shiftKey || event.buttons > 1, x, y));
    }
  });

  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !dragging && event.button === 0) {
      onClick(event.offsetX / canvas.clientWidth, event.offsetY / canvas.clientHeight);
    }
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
      onMove({ zoom: Math.max(-MAX_WHEEL_ZOOM, Math.min(-pixels * ZOOM_PER_PIXEL, MAX_WHEEL_ZOOM)) });
    },
    { passive: false },
  );

  document.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    const move = arrow ? drag(event.shiftKey, arrow[0] * KEY_STEP, arrow[1] * KEY_STEP) : KEYS[event.key];
    const isForControl = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
    if (move && !isForControl && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      onMove(move);
    }
  });
}

/**
 * @param {PointerEvent} first
 * @param {PointerEvent} second
 */
function distance(first, second) {
  return Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY);
}
