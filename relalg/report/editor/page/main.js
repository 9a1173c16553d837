import { fit, paint } from "./canvas.js";
import { byId } from "./dom.js";
import { start } from "./files.js";
import { fillForms } from "./forms.js";
import { announce, change, onChange, redo, remove, replace, select, state, undo } from "./model.js";
import { follow } from "./results.js";
import { chooseTool, isDragging } from "./tools.js";

onChange(() => {
  paint();
  fillForms();
  follow();
  byId("undo").disabled = !state.past.length;
  byId("redo").disabled = !state.future.length;
  for (const id of ["fit", "clear", "download", "report"]) {
    byId(id).disabled = !state.drawing.nodes.length;
  }
});

byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("fit").onclick = fit;
byId("clear").onclick = () => replace();

document.onkeydown = (event) => {
  if (event.target.matches("input[type=text], select") || isDragging()) return;
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key === "z" || key === "y") {
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)();
    }
  } else if ((key === "delete" || key === "backspace") && state.selected) {
    change(() => remove(state.selected));
  } else if (key === "escape") {
    select(null);
  } else {
    [...byId("tools").children].find((button) => button.dataset.key === key)?.click();
  }
};

chooseTool("draw");
announce();
start();
