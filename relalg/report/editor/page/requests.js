// Asking the server. Hanging up stops its work.

import { byId } from "./dom.js";

const SECONDS_BEFORE_CANCEL_SHOWS = 0.3;
const running = new Set();

/** The server's answer. Rejects with an AbortError when cancelled. */
export async function ask(action, request, controller = new AbortController()) {
  running.add(controller);
  const timer = setTimeout(() => (byId("cancel").hidden = false), 1000 * SECONDS_BEFORE_CANCEL_SHOWS);
  try {
    const options = { method: "POST", body: JSON.stringify(request), signal: controller.signal };
    const response = await fetch(action, options).catch((error) => {
      throw isCancelled(error) ? error : new Error("no answer; is relalg edit still running?");
    });
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.error);
    return answer;
  } finally {
    clearTimeout(timer);
    running.delete(controller);
    if (!running.size) byId("cancel").hidden = true;
  }
}

export const isCancelled = (error) => error.name === "AbortError";

byId("cancel").onclick = () => running.forEach((controller) => controller.abort());
