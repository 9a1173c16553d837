export const byId = (id) => document.getElementById(id);

/** An SVG element. Children that are strings become text, never markup. */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter(Boolean));
  return element;
}

/** Show a message over the drawing, until it is closed or replaced. */
export function notify(text, { error = false, link = null } = {}) {
  const notice = byId("notice");
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.onclick = () => notify("");
  notice.replaceChildren(text, link ?? "", close);
  notice.classList.toggle("error", error);
  notice.hidden = !text;
}
