// Opening and downloading. Files pass through the browser; the server touches none.

import { fit } from "./canvas.js";
import { byId, notify } from "./dom.js";
import { announce, replace, state } from "./model.js";
import { ask, isCancelled } from "./requests.js";

// In base64, this fills the largest request that the server takes.
const MOST_MEBIBYTES = 5;
let name = "network";
let saved = JSON.stringify(state.drawing);

const reporting = (task) => () =>
  task().catch((error) => notify(isCancelled(error) ? "" : error.message, { error: true }));

function load(answer) {
  name = answer.name;
  document.title = `${name} – relalg`;
  if (answer.drawing) {
    replace(answer.drawing);
    fit();
  }
  saved = JSON.stringify(state.drawing);
  notify(answer.warnings.join("\n"));
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(";base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

function download(content, type, file) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  return href;
}

export const start = reporting(async () => {
  load(await ask("start", {}));
  state.past = [];
  announce();
});

byId("open").onclick = () => byId("file").click();

byId("file").onchange = reporting(async () => {
  const [file] = byId("file").files;
  byId("file").value = ""; // Or choosing the same file again would do nothing.
  if (file.size > MOST_MEBIBYTES * 2 ** 20) {
    throw new Error(`${file.name}: the editor opens files of up to ${MOST_MEBIBYTES} MiB`);
  }
  load(await ask("open", { name: file.name, content: await base64(file) }));
});

byId("download").onclick = reporting(async () => {
  const format = byId("format").value;
  const sent = JSON.stringify(state.drawing);
  const answer = await ask("download", { drawing: state.drawing, format });
  download(answer.content, "application/octet-stream", `${name}.${format}`);
  saved = sent;
  notify(answer.warnings.join("\n"));
});

byId("report").onclick = reporting(async () => {
  notify("Writing the report…");
  const answer = await ask("report", { drawing: state.drawing, name });
  const href = download(answer.content, "text/html", `${name}.html`);
  const link = Object.assign(document.createElement("a"), { href, target: "_blank", text: "Open it" });
  notify([...answer.warnings, "The report is downloaded."].join("\n"), { link });
});

window.onbeforeunload = (event) => {
  if (state.drawing.nodes.length && JSON.stringify(state.drawing) !== saved) event.preventDefault();
};
