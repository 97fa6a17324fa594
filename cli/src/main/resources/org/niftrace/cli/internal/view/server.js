// The requests that the page makes of niftrace.

/**
 * @typedef {object} State
 * @property {string} run Differs once niftrace has been started again.
 * @property {string} title
 * @property {"loading" | "rendering" | "done" | "failed"} phase
 * @property {string} detail
 * @property {string[]} warnings
 * @property {Record<string, string | number | boolean>} [controls] Absent until the scene is loaded.
 * @property {string[]} [environments]
 * @property {number[]} [frames] The first and the last; empty for a still scene.
 * @property {number} [samples]
 * @property {number} [maxSamples]
 * @property {number} [training] From 0 to 1; absent if nothing is being trained.
 * @property {number} [bytes]
 * @property {number} [neuralShare]
 * @property {number} [raysPerSecond]
 * @property {number} [flip]
 */

/**
 * @typedef {object} Pick
 * @property {string} [object] Absent if nothing was hit.
 * @property {string} [representation]
 * @property {string} [reason]
 * @property {string} [material]
 * @property {Record<string, number | number[]>} [values]
 */

/** @typedef {Record<string, string | number | boolean>} Fields */

/** Longer than the server ever waits before it answers. */
const TIMEOUT_MILLISECONDS = 25_000;

/** @param {Fields} fields */
function encode(fields) {
  return new URLSearchParams(Object.entries(fields).map(([name, value]) => [name, String(value)]));
}

/**
 * Throws the server's own message if it refuses.
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function request(path, options) {
  const response = await fetch(path, { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS), ...options });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response;
}

/**
 * @param {string} path
 * @param {Fields} [fields]
 */
export async function post(path, fields = {}) {
  return (await request(path, { method: "POST", body: encode(fields) })).text();
}

/** @returns {Promise<State>} */
export async function getState() {
  return (await request("state")).json();
}

/**
 * @param {number} x A fraction of the picture's width.
 * @param {number} y The same of its height.
 * @returns {Promise<Pick>}
 */
export async function pick(x, y) {
  return (await request(`pick?${encode({ x, y })}`)).json();
}

export async function getCommand() {
  return (await request("command")).text();
}

/**
 * Waits a while for another picture than the one seen.
 * @param {number} seen
 * @returns {Promise<{number: number, image: ImageData} | undefined>}
 */
export async function nextPicture(seen) {
  const response = await request(`pixels?seen=${seen}`);
  const [number, width, height] = response.headers.get("Picture")?.split(" ").map(Number) ?? [];
  if (number === undefined || width === undefined) {
    return undefined;
  }
  return { number, image: new ImageData(new Uint8ClampedArray(await response.arrayBuffer()), width, height) };
}

/** Posts to one path, a request at a time. What comes in the meantime is merged, so nothing queues up. */
export class Sender {
  /** @type {Fields | undefined} */
  #waiting;
  #busy = false;
  #path;
  #merge;
  #onFailure;

  /**
   * @param {string} path
   * @param {(earlier: Fields, later: Fields) => Fields} merge
   * @param {(failure: unknown) => void} onFailure
   */
  constructor(path, merge, onFailure) {
    this.#path = path;
    this.#merge = merge;
    this.#onFailure = onFailure;
  }

  get busy() {
    return this.#busy;
  }

  /** @param {Fields} fields */
  async send(fields) {
    this.#waiting = this.#waiting ? this.#merge(this.#waiting, fields) : fields;
    if (this.#busy) {
      return;
    }
    this.#busy = true;
    while (this.#waiting) {
      const next = this.#waiting;
      this.#waiting = undefined;
      await post(this.#path, next).catch(this.#onFailure);
    }
    this.#busy = false;
  }
}
