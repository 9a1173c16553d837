// Paints the drawing, and keeps the view's place and scale.

import { byId, svg } from "./dom.js";
import { canFail, state } from "./model.js";

const RADIUS = 16;
const LONGEST_INNER_NAME = 3;
const canvas = byId("canvas");
const view = { x: 0, y: 0, scale: 1 };
const parts = new WeakMap();

export function paint() {
  const { nodes, links } = state.drawing;
  const named = new Map(nodes.map((node) => [node.name, node]));
  const bundles = new Map();
  for (const link of links) {
    const ends = JSON.stringify([link.source, link.target].sort());
    bundles.set(ends, [...(bundles.get(ends) ?? []), link]);
  }
  byId("links").replaceChildren(
    ...[...bundles.values()].flatMap((bundle) =>
      bundle.map((link, lane) =>
        linkShape(link, named.get(link.source), named.get(link.target), lane, bundle.length),
      ),
    ),
  );
  byId("nodes").replaceChildren(...nodes.map(nodeShape));
}

function nodeShape(node) {
  const terminal = state.drawing.terminals.includes(node.name);
  const side = { x: -RADIUS, y: -RADIUS, width: 2 * RADIUS, height: 2 * RADIUS, rx: 3 };
  const inside = node.name.length <= LONGEST_INNER_NAME;
  const own = canFail(node) && (node.perfect ? "never fails" : node.p);
  const shape = group(
    node,
    terminal ? "node terminal" : "node",
    terminal ? svg("rect", { class: "shape", ...side }) : svg("circle", { class: "shape", r: RADIUS }),
    inside && svg("text", {}, node.name),
    caption(0, RADIUS + 12, !inside && node.name, node.attributes.label, own),
  );
  shape.setAttribute("transform", `translate(${node.x} ${node.y})`);
  return shape;
}

function linkShape(link, from, to, lane, lanes) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  let path, x, y;
  if (dx === 0 && dy === 0) {
    const reach = 60 + 22 * lane;
    path = `M${from.x} ${from.y}c${-reach} ${-reach} ${reach} ${-reach} 0 0`;
    [x, y] = [from.x, from.y - 0.75 * reach];
  } else {
    // Parallel links bow apart, each to its own side whichever way it runs.
    const side = link.source < link.target ? 1 : -1;
    const bow = (side * 28 * (lane - (lanes - 1) / 2)) / Math.hypot(dx, dy);
    [x, y] = [from.x + dx / 2 - dy * bow, from.y + dy / 2 + dx * bow];
    path = `M${from.x} ${from.y}Q${x - dy * bow} ${y + dx * bow} ${to.x} ${to.y}`;
  }
  const turn = `translate(${x} ${y}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`;
  const perfect = canFail(link) && link.perfect;
  return group(
    link,
    perfect ? "link perfect" : "link",
    svg("path", { class: "reach", d: path }),
    svg("path", { class: "line", d: path }),
    link.oneWay && svg("path", { class: "arrow", d: "M9 0L-7 7V-7z", transform: turn }),
    caption(x, y - (link.oneWay ? 16 : 0), link.name, canFail(link) && !perfect && link.p),
  );
}

function group(part, classes, ...children) {
  const element = svg("g", { class: classes }, ...children);
  element.classList.toggle("selected", part === state.selected);
  parts.set(element, part);
  return element;
}

function caption(x, y, ...pieces) {
  const text = pieces.filter(Boolean).join(" · ");
  return text && svg("text", { class: "caption", x, y }, text);
}

/** The node or link under the pointer, or null. */
export function partAt({ clientX, clientY }) {
  return parts.get(document.elementFromPoint(clientX, clientY)?.closest(".node, .link")) ?? null;
}

/** Where the pointer is, in the drawing's coordinates. */
export function pointAt({ clientX, clientY }) {
  const box = canvas.getBoundingClientRect();
  return {
    x: (clientX - box.left - view.x) / view.scale,
    y: (clientY - box.top - view.y) / view.scale,
  };
}

/** Move the view so that `point` lies under the pointer, at `factor` times the scale. */
export function hold(point, { clientX, clientY }, factor = 1) {
  const box = canvas.getBoundingClientRect();
  view.scale = Math.min(4, Math.max(0.01, view.scale * factor));
  view.x = clientX - box.left - point.x * view.scale;
  view.y = clientY - box.top - point.y * view.scale;
  byId("view").setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
}

export function fit() {
  const box = canvas.getBoundingClientRect();
  const { x, y, width, height } = byId("view").getBBox();
  const scale = Math.min(1.4, (box.width - 60) / width, (box.height - 90) / height);
  const middle = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2 };
  hold({ x: x + width / 2, y: y + height / 2 }, middle, scale / view.scale);
}
