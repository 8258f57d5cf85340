// Calls to the program that serves the page.

import { update } from "./state.js";

/** @import { Calls, Fault, News } from "./types" */

/** How often a long run is asked for its news, in milliseconds. */
const NEWS_INTERVAL = 250;

/** Why a call has no answer. */
export class Refusal extends Error {
  /**
   * @param {string} kind
   * @param {Fault[]} faults
   */
  constructor(kind, faults) {
    super(faults[0].message);
    this.kind = kind;
    this.faults = faults;
  }
}

/**
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Calls[Name][0]} request
 * @returns {Promise<Calls[Name][1] | Refusal>}
 */
export async function call(name, request) {
  const body = JSON.stringify({ call: name, ...request });
  try {
    // A signal must still get there when it is sent as the page closes.
    const response = await fetch("call", { method: "POST", body, keepalive: name === "follow" });
    // Another program now has the port, and a token of its own.
    if (response.status === 403) throw new Error("refused");
    if (!response.ok) return new Refusal("input", [{ message: await response.text() }]);
    const { answer, refusal } = await response.json();
    update({ isStopped: false });
    return refusal ? new Refusal(refusal.kind, refusal.faults) : answer;
  } catch {
    update({ isStopped: true });
    return new Refusal("stopped", [{ message: "Rotula has stopped" }]);
  }
}

/**
 * Starts a call that may be long, and can be followed and stopped.
 * @template {"analyse" | "design" | "report"} Name
 * @param {Name} name
 * @param {Calls[Name][0]} request
 * @param {(news: News) => void} listen
 */
export function start(name, request, listen) {
  const run = crypto.randomUUID();
  let isRunning = true;
  const signal = async (/** @type {"stop" | "cancel" | null} */ signal) => {
    const news = isRunning && (await call("follow", { run, signal }));
    if (isRunning && news && !(news instanceof Refusal)) listen(news);
  };
  const cancel = () => signal("cancel");
  const timer = setInterval(() => signal(null), NEWS_INTERVAL);
  addEventListener("pagehide", cancel);
  const answer = call(name, { run, ...request }).finally(() => {
    isRunning = false;
    clearInterval(timer);
    removeEventListener("pagehide", cancel);
  });
  return { answer, cancel, stop: () => signal("stop") };
}
