// The drawing, its history and the selection. drawing.py describes the drawing.

const MOST_UNDO_STEPS = 200;
const EMPTY = { nodes: [], links: [], terminals: [], failing: "edges", maxHops: "", attributes: {} };

export const state = {
  drawing: { ...structuredClone(EMPTY), p: "0.9" },
  selected: null, // A node or a link of the drawing.
  past: [],
  future: [],
};
const listeners = [];

export const onChange = (listener) => listeners.push(listener);
export const announce = () => listeners.forEach((listener) => listener());
export const isLink = (part) => "source" in part;
export const canFail = (part) => state.drawing.failing !== (isLink(part) ? "nodes" : "edges");

/** Run `edit` on the drawing, as one step of the history. */
export function change(edit) {
  const before = JSON.stringify(state.drawing);
  edit(state.drawing);
  if (JSON.stringify(state.drawing) !== before) {
    state.past = [...state.past.slice(1 - MOST_UNDO_STEPS), before];
    state.future = [];
  }
  announce();
}

function travel(from, to) {
  if (!from.length) return;
  to.push(JSON.stringify(state.drawing));
  state.drawing = JSON.parse(from.pop());
  select(null);
}
export const undo = () => travel(state.past, state.future);
export const redo = () => travel(state.future, state.past);

export function select(part) {
  state.selected = part;
  announce();
}

export function replace(drawing = structuredClone(EMPTY)) {
  state.selected = null;
  change((old) => Object.assign(old, drawing));
}

// The functions below are edits, to be run inside `change`.

const blankPart = () => ({ p: "", perfect: false, attributes: {} });

export function addNode({ x, y }) {
  const taken = new Set(state.drawing.nodes.map((node) => node.name));
  let number = 1;
  while (taken.has(String(number))) number++;
  const node = { name: String(number), x, y, ...blankPart() };
  state.drawing.nodes.push(node);
  return node;
}

export function addLink(from, to) {
  const ends = { source: from.name, target: to.name };
  state.drawing.links.push({ ...ends, name: "", oneWay: false, ...blankPart() });
}

export function remove(part) {
  const { drawing } = state;
  state.selected = null;
  if (isLink(part)) {
    drawing.links = drawing.links.filter((link) => link !== part);
    return;
  }
  drawing.nodes = drawing.nodes.filter((node) => node !== part);
  drawing.links = drawing.links.filter((link) => ![link.source, link.target].includes(part.name));
  drawing.terminals = drawing.terminals.filter((name) => name !== part.name);
}

export function toggleTerminal(node) {
  const { terminals } = state.drawing;
  if (terminals.includes(node.name)) terminals.splice(terminals.indexOf(node.name), 1);
  else terminals.push(node.name);
}

export function renameNode(node, name) {
  const renamed = (other) => (other === node.name ? name : other);
  for (const link of state.drawing.links) {
    link.source = renamed(link.source);
    link.target = renamed(link.target);
  }
  state.drawing.terminals = state.drawing.terminals.map(renamed);
  node.name = name;
}
