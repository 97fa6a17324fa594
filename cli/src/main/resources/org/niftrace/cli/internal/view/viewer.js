// Ties the picture, the navigation and the panel to niftrace, which holds all state.

/** @import { Fields, Pick } from "./server.js" */

import { addMoves, navigate } from "./navigation.js";
import { element, fill, find, setUp, showDisconnected, showPick, showState, toast, watch } from "./panel.js";
import { getCommand, getState, nextPicture, pick, post, Sender } from "./server.js";

const POLL_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 1000;

const canvas = find("picture", HTMLCanvasElement);
const controls = find("controls", HTMLFormElement);

/** @type {(earlier: Fields, later: Fields) => Fields} */
const latest = (earlier, later) => ({ ...earlier, ...later });
const controlSender = new Sender("controls", latest, toast);
const materialSender = new Sender(
  "controls",
  (earlier, later) => (earlier.reset ? later : latest(earlier, later)),
  toast,
);
const cameraSender = new Sender("camera", addMoves, toast);

/** Counts the user's changes, so that an answer from before one does not undo it. */
let changes = 0;
let isLoaded = false;

/** @type {Pick} */
let picked = {};

/** @type {Map<string, Pick["values"]>} Each material's values as it was first picked. */
const originals = new Map();

/** @param {number} milliseconds */
function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function sendSize() {
  if (isLoaded && canvas.clientWidth > 0 && canvas.clientHeight > 0) {
    controlSender.send({ width: canvas.clientWidth, height: canvas.clientHeight });
  }
}

async function followState() {
  /** @type {string | undefined} */
  let run;
  for (;;) {
    const changesBefore = controlSender.busy ? -1 : changes;
    const state = await getState().catch(() => undefined);
    if (!state) {
      showDisconnected();
      await sleep(RETRY_MILLISECONDS);
      continue;
    }
    run ??= state.run;
    if (run !== state.run) {
      location.reload();
      return;
    }
    if (state.controls && !isLoaded) {
      isLoaded = true;
      setUp(state);
      sendSize();
    }
    if (state.controls && changes === changesBefore) {
      fill(controls, state.controls);
    }
    showState(state);
    await sleep(POLL_MILLISECONDS);
  }
}

async function followPictures() {
  let seen = 0;
  for (;;) {
    // A hidden tab gets no animation frames, and so asks for nothing.
    await new Promise(requestAnimationFrame);
    const picture = await nextPicture(seen).catch(() => sleep(RETRY_MILLISECONDS).then(() => undefined));
    if (picture) {
      seen = picture.number;
      canvas.width = picture.image.width;
      canvas.height = picture.image.height;
      canvas.getContext("2d")?.putImageData(picture.image, 0, 0);
      canvas.dataset.number = String(seen);
    }
  }
}

/**
 * @param {number} x
 * @param {number} y
 */
async function pickAt(x, y) {
  picked = await pick(x, y);
  if (picked.material !== undefined && !originals.has(picked.material)) {
    originals.set(picked.material, picked.values);
  }
  showPick(picked);
}

/**
 * @param {string} id
 * @param {() => Promise<void>} action
 */
function onClick(id, action) {
  element(id).addEventListener("click", () => action().catch(toast));
}

navigate(
  canvas,
  (move) => isLoaded && cameraSender.send(move),
  (x, y) => pickAt(x, y).catch(toast),
);
watch(controls, (fields) => {
  changes++;
  controlSender.send(fields);
});
watch(find("material", HTMLFormElement), (fields) =>
  materialSender.send({ material: picked.material ?? "", ...fields }),
);

onClick("reset-material", async () => {
  const material = picked.material ?? "";
  await materialSender.send({ material, reset: true });
  showPick({ ...picked, values: originals.get(material) });
});
onClick("save-scene", async () => toast(`Saved ${await post("scene")}`));
onClick("copy-command", async () => {
  const command = await getCommand();
  const copied = await navigator.clipboard.writeText(command).then(
    () => true,
    () => false,
  );
  toast(`${copied ? "Copied" : "Copy this"}: ${command}`);
});

new ResizeObserver(sendSize).observe(element("viewport"));
window.addEventListener("focus", sendSize);
followState();
followPictures();
