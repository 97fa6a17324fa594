// Shows the viewer's state in the page. Names from a file only ever become text.

/** @import { Fields, Pick, State } from "./server.js" */

const TOAST_MILLISECONDS = 6000;

/** @type {number | undefined} */
let toastTimer;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page lacks #${id}`);
  }
  return found;
}

/** @param {string} id */
export function element(id) {
  return find(id, HTMLElement);
}

/**
 * Leaves equal text alone, which keeps a selection and spares screen readers.
 * @param {string} id
 * @param {string} text
 */
function setText(id, text) {
  if (element(id).textContent !== text) {
    element(id).textContent = text;
  }
}

/** @param {unknown} message */
export function toast(message) {
  setText("toast", message instanceof Error ? message.message : String(message));
  element("toast").hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => {
    element("toast").hidden = true;
  }, TOAST_MILLISECONDS);
}

/**
 * Calls back with each value that the user changes.
 * @param {HTMLFormElement} form
 * @param {(fields: Fields) => void} onChange
 */
export function watch(form, onChange) {
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement) {
      onChange({ [target.name]: target.value });
    }
  });
  form.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement) {
      showNumber(target);
      const text = target.type === "color" ? toLinear(target.value).join(",") : target.value;
      onChange({ [target.name]: target.type === "checkbox" ? target.checked : text });
    }
  });
}

/**
 * @param {HTMLFormElement} form
 * @param {Record<string, string | number | boolean | number[]>} values
 */
export function fill(form, values) {
  for (const [name, value] of Object.entries(values)) {
    const control = form.elements.namedItem(name);
    if (control instanceof RadioNodeList) {
      control.value = String(value);
    } else if (control instanceof HTMLSelectElement) {
      select(control, String(value));
    } else if (control instanceof HTMLInputElement) {
      setInput(control, value);
    }
  }
}

/**
 * The command line may have given a value that the list lacks.
 * @param {HTMLSelectElement} list
 * @param {string} value
 */
function select(list, value) {
  if (![...list.options].some((option) => option.value === value)) {
    list.add(new Option(value, value));
  }
  if (list.value !== value) {
    list.value = value;
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {string | number | boolean | number[]} value
 */
function setInput(input, value) {
  if (typeof value === "boolean") {
    input.checked = value;
  } else if (typeof value === "number") {
    input.min = String(Math.min(Number(input.min), Math.floor(value)));
    input.max = String(Math.max(Number(input.max), Math.ceil(value)));
    input.valueAsNumber = value;
    showNumber(input);
  } else if (Array.isArray(value)) {
    input.value = toHex(value);
  }
}

/** @param {HTMLInputElement} input */
function showNumber(input) {
  if (input.nextElementSibling instanceof HTMLOutputElement) {
    input.nextElementSibling.value = input.value;
  }
}

/**
 * Fills what depends on the scene.
 * @param {State} state
 */
export function setUp(state) {
  const controls = find("controls", HTMLFormElement).elements;
  const environments = controls.namedItem("environment");
  if (environments instanceof HTMLSelectElement) {
    environments.replaceChildren(...(state.environments ?? []).map((label, index) => new Option(label, String(index))));
  }
  const frame = controls.namedItem("frame");
  const [first, last] = state.frames ?? [];
  if (frame instanceof HTMLInputElement && last !== undefined) {
    frame.min = String(first);
    frame.max = String(last);
    element("frame-row").hidden = false;
  }
}

/** @param {State} state */
export function showState(state) {
  const samples = `${state.samples ?? 0} of ${state.maxSamples} samples`;
  const summary = { loading: "Loading", rendering: samples, done: `Done, ${state.samples} samples`, failed: "Failed" };
  showPhase(state.phase, summary[state.phase], state.detail, state.controls !== undefined);
  document.title = `${state.title} – niftrace`;
  setText("title", state.title);
  element("training").hidden = state.training === undefined;
  find("training-bar", HTMLProgressElement).value = state.training ?? 0;
  element("legend").hidden = !state.controls?.plan || state.controls.mode === "difference";
  setText("figures", figuresOf(state).join(" · "));

  const list = element("warning-list");
  for (const warning of state.warnings.slice(list.childElementCount)) {
    list.appendChild(document.createElement("li")).textContent = warning;
  }
  element("warnings").hidden = state.warnings.length === 0;
}

export function showDisconnected() {
  showPhase(
    "disconnected",
    "Disconnected",
    "niftrace has stopped. This page goes on if it starts again on the same port.",
    false,
  );
  element("training").hidden = true;
}

/**
 * @param {string} phase
 * @param {string} summary
 * @param {string} detail
 * @param {boolean} usable
 */
function showPhase(phase, summary, detail, usable) {
  document.body.dataset.phase = phase;
  setText("phase", summary);
  setText("cover-title", summary);
  setText("cover-detail", detail);
  for (const id of ["controls", "selection", "actions"]) {
    element(id).inert = !usable;
  }
}

/** @param {State} state */
function figuresOf({ bytes, neuralShare, raysPerSecond, flip, controls }) {
  return [
    bytes !== undefined && `${(bytes / 1e6).toFixed(1)} MB`,
    neuralShare !== undefined && `${Math.round(100 * neuralShare)} % neural`,
    raysPerSecond !== undefined && `${(raysPerSecond / 1e6).toFixed(1)} M rays/s`,
    flip !== undefined && controls?.mode === "difference" && `FLIP ${flip.toFixed(3)}`,
  ].filter(Boolean);
}

/** @param {Pick} picked */
export function showPick({ object, material, representation, reason, values }) {
  element("nothing").hidden = object !== undefined;
  element("picked").hidden = object === undefined;
  element("material").hidden = values === undefined;
  setText("object", object ?? "");
  setText("material-name", material ?? "none");
  setText("representation", reason ? `${representation}: ${reason}` : (representation ?? ""));
  fill(find("material", HTMLFormElement), values ?? {});
}

/** @param {string} hex Such as #ff8000, in sRGB. */
function toLinear(hex) {
  return [1, 3, 5]
    .map((start) => Number.parseInt(hex.slice(start, start + 2), 16) / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4).toFixed(4));
}

/** @param {number[]} linear */
function toHex(linear) {
  const levels = linear.map((value) => (value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055));
  return `#${levels
    .map((level) =>
      Math.round(255 * level)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;
}
