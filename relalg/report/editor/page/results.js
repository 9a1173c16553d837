// Keeps the numbers, the curve and the polynomial in step with the drawing.

import { drawCurve } from "./curve.js";
import { byId, notify } from "./dom.js";
import { state } from "./model.js";
import { ask, isCancelled } from "./requests.js";

let question = null;
let controller = null;
let answer = null;

/** Solve again, unless nodes have only moved. */
export function follow() {
  const nodes = state.drawing.nodes.map(({ x, y, ...rest }) => rest);
  const next = JSON.stringify([{ ...state.drawing, nodes }, byId("form").value]);
  if (next !== question) solve();
  question = next;
}

async function solve() {
  controller?.abort();
  const own = (controller = new AbortController());
  if (!state.drawing.nodes.length) return show("empty", "Draw a network, or open a file.");
  show("busy", "Computing…");
  try {
    const request = { drawing: state.drawing, form: byId("form").value };
    const result = await ask("solve", request, own);
    if (own === controller) present(result);
  } catch (error) {
    if (own !== controller) return;
    if (isCancelled(error)) show("cancelled", "Cancelled.");
    else show("error", error.message);
  }
}

function show(phase, text) {
  byId("status").className = phase;
  byId("status").textContent = text;
  byId("again").hidden = phase !== "cancelled";
  // The results of an earlier drawing must not pass for those of this one.
  byId("results").classList.toggle("stale", phase === "busy");
  if (phase !== "busy") byId("results").hidden = phase !== "done";
}

function present(result) {
  answer = result;
  show("done", [goal(state.drawing), ...answer.warnings].join("\n"));
  for (const id of ["components", "reliability", "unreliability"]) byId(id).textContent = answer[id];
  // The server's MathML holds only digits, signs, p and q.
  byId("polynomial").innerHTML = answer.mathml
    ? `<math><mi>R</mi><mo form="infix">=</mo></math>${answer.mathml}`
    : "Too long to show; copy it.";
  showCurve();
}

function goal({ terminals, links, maxHops }) {
  const [first, ...others] = terminals;
  if (!terminals.length) return "Every node must reach every other.";
  if (!others.length) return `Only ${first} is a terminal.`;
  const list = others.length > 6 ? `${others.length} other terminals` : others.join(", ");
  const ordered = maxHops || links.some((link) => link.oneWay);
  return ordered ? `${first} must reach ${list}.` : `${first} must be connected to ${list}.`;
}

function showCurve() {
  const kind = byId("curve-kind").value;
  drawCurve(...answer.curves[kind], kind === "unreliability");
}

byId("form").onchange = follow;
byId("again").onclick = solve;
byId("curve-kind").onchange = showCurve;
for (const button of document.querySelectorAll("[data-copy]")) {
  button.onclick = () =>
    navigator.clipboard.writeText(answer[button.dataset.copy]).then(
      () => notify("Copied."),
      (error) => notify(error.message, { error: true }),
    );
}
