// What the mouse does on the drawing.

import { hold, paint, partAt, pointAt } from "./canvas.js";
import { byId } from "./dom.js";
import { addLink, addNode, change, isLink, remove, select, state, toggleTerminal } from "./model.js";

const LEAST_DRAG = 5;
const GRID = 10;
const HINTS = {
  draw: "Click to add a node. Drag from a node to add a link. Click a node or a link to edit it.",
  move: "Drag a node to move it, or the background to move the view. Scroll to zoom.",
  terminal: "Click the nodes that must stay connected. With none marked, all must.",
  erase: "Click a node or a link to delete it.",
};
const canvas = byId("canvas");
let gesture = null;

export function chooseTool(tool) {
  canvas.dataset.tool = tool;
  byId("hint").textContent = HINTS[tool];
  for (const button of byId("tools").children) {
    button.setAttribute("aria-pressed", button.dataset.tool === tool);
  }
}

export const isDragging = () => gesture !== null;

function snapped(event) {
  const { x, y } = pointAt(event);
  return { x: Math.round(x / GRID) * GRID, y: Math.round(y / GRID) * GRID };
}

function click(part, event) {
  const { tool } = canvas.dataset;
  if (tool === "draw" && !part && !state.selected) change(() => addNode(snapped(event)));
  else if (tool === "erase" && part) change(() => remove(part));
  else if (tool === "terminal" && part && !isLink(part)) change(() => toggleTerminal(part));
  else select(part);
}

// A drag follows the pointer with `move`, undoes that with `reset`, and takes effect with `drop`.

function linking(node) {
  return {
    move(event) {
      const { x, y } = pointAt(event);
      byId("band").setAttribute("d", `M${node.x} ${node.y}L${x} ${y}`);
    },
    reset: () => byId("band").removeAttribute("d"),
    drop(event) {
      const part = partAt(event);
      const onCanvas = canvas.contains(document.elementFromPoint(event.clientX, event.clientY));
      if (part === node) click(node, event);
      else if (onCanvas) {
        change(() => addLink(node, part && !isLink(part) ? part : addNode(snapped(event))));
      }
    },
  };
}

function moving(node) {
  const { x, y } = node;
  const place = (point) => {
    Object.assign(node, point);
    paint();
  };
  return {
    move: (event) => place(snapped(event)),
    reset: () => place({ x, y }),
    drop: (event) => change(() => Object.assign(node, snapped(event))),
  };
}

function panning(point) {
  return { move: (event) => hold(point, event), reset() {}, drop() {} };
}

canvas.onpointerdown = (start) => {
  if (start.button !== 0 || gesture) return;
  document.activeElement.blur(); // A field that is being edited takes effect first.
  const part = partAt(start);
  const dragNode = canvas.dataset.tool === "draw" && !start.shiftKey ? linking : moving;
  const drag = part && !isLink(part) ? dragNode(part) : panning(pointAt(start));
  gesture = { start, part, drag, moved: false };
  canvas.setPointerCapture(start.pointerId);
};

canvas.onpointermove = (event) => {
  if (!gesture) return;
  const { clientX, clientY } = gesture.start;
  gesture.moved ||= Math.hypot(event.clientX - clientX, event.clientY - clientY) > LEAST_DRAG;
  if (gesture.moved) gesture.drag.move(event);
};

canvas.onpointerup = canvas.onpointercancel = (event) => {
  if (!gesture) return;
  const { part, drag, moved } = gesture;
  gesture = null;
  drag.reset();
  if (event.type === "pointercancel") return;
  if (moved) drag.drop(event);
  else click(part, event);
};

canvas.onwheel = (event) => {
  event.preventDefault();
  hold(pointAt(event), event, Math.exp(-event.deltaY / 500));
};

for (const button of byId("tools").children) button.onclick = () => chooseTool(button.dataset.tool);
