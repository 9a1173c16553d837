// The fields of the selected part, and those of the whole network.

import { byId, notify } from "./dom.js";
import { canFail, change, isLink, remove, renameNode, state, toggleTerminal } from "./model.js";

const partForm = byId("part");
const settings = byId("settings");

export function fillForms() {
  const { drawing, selected: part } = state;
  for (const field of settings.elements) field.value = drawing[field.name];
  partForm.hidden = !part;
  if (!part) return;
  const link = isLink(part);
  byId("part-title").textContent = link
    ? `Link ${part.source} ${part.oneWay ? "→" : "–"} ${part.target}`
    : "Node";
  byId("reverse").hidden = !part.oneWay;
  const values = { ...part, terminal: drawing.terminals.includes(part.name) };
  const shown = {
    name: true,
    p: canFail(part) && !part.perfect,
    perfect: canFail(part),
    terminal: !link,
    oneWay: link,
  };
  for (const field of partForm.querySelectorAll("input")) {
    field[property(field)] = values[field.name];
    field.parentElement.hidden = !shown[field.name];
  }
  partForm.elements.p.placeholder = drawing.p;
}

const property = (field) => (field.type === "checkbox" ? "checked" : "value");

function rename(part, name) {
  const others = state.drawing[isLink(part) ? "links" : "nodes"].filter((other) => other !== part);
  if (name && others.some((other) => other.name === name)) {
    notify(`The name “${name}” is taken.`, { error: true });
  } else if (isLink(part)) part.name = name;
  else if (name) renameNode(part, name);
}

partForm.onchange = ({ target: field }) =>
  change(() => {
    const part = state.selected;
    if (!part) return;
    if (field.name === "terminal") toggleTerminal(part);
    else if (field.name === "name") rename(part, field.value.trim());
    else part[field.name] = field[property(field)];
  });

settings.onchange = ({ target: field }) => change((drawing) => (drawing[field.name] = field.value));
partForm.onsubmit = settings.onsubmit = (event) => event.preventDefault();

byId("remove").onclick = () => change(() => remove(state.selected));
byId("reverse").onclick = () =>
  change(() => {
    const link = state.selected;
    [link.source, link.target] = [link.target, link.source];
  });
