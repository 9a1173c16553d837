// The curve beside the drawing. The server computes its points.

import { byId, svg } from "./dom.js";

const LEAST_DRAWN = 1e-290; // Below this, floats lose their digits.
const FRAME = { left: 52, right: 346, top: 12, bottom: 192 };

export function drawCurve(xs, ys, logarithmic) {
  const points = xs.map((x, index) => [x, ys[index]]).filter(([, y]) => !logarithmic || y >= LEAST_DRAWN);
  const axis = logarithmic ? logarithmicAxis : linearAxis;
  const across = axis(xs, FRAME.left, FRAME.right);
  const up = axis(points.map(([, y]) => y), FRAME.bottom, FRAME.top);
  const text = (x, y, anchor, content) => svg("text", { x, y, "text-anchor": anchor }, content);
  const line = (d) => svg("path", { class: "grid", d });
  const name = text(0, 0, "middle", logarithmic ? "1 − R" : "R");
  name.setAttribute("transform", `translate(10 ${(FRAME.top + FRAME.bottom) / 2}) rotate(-90)`);
  byId("curve").replaceChildren(
    ...across.ticks.flatMap((tick) => [
      line(`M${across.place(tick)} ${FRAME.top}V${FRAME.bottom}`),
      text(across.place(tick), FRAME.bottom + 15, "middle", across.label(tick)),
    ]),
    ...up.ticks.flatMap((tick) => [
      line(`M${FRAME.left} ${up.place(tick)}H${FRAME.right}`),
      text(FRAME.left - 6, up.place(tick) + 4, "end", up.label(tick)),
    ]),
    name,
    text((FRAME.left + FRAME.right) / 2, FRAME.bottom + 32, "middle", logarithmic ? "q = 1 − p" : "p"),
    svg("polyline", {
      class: "trace",
      points: points.map(([x, y]) => `${across.place(x)},${up.place(y)}`).join(" "),
    }),
  );
}

function linearAxis(_, start, end) {
  return {
    ticks: [0, 0.2, 0.4, 0.6, 0.8, 1],
    label: String,
    place: (value) => start + value * (end - start),
  };
}

function logarithmicAxis(values, start, end) {
  const decades = Math.ceil(-Math.log10(Math.min(0.1, ...values)) - 1e-6);
  const step = Math.ceil(decades / 6);
  return {
    ticks: Array.from({ length: Math.floor(decades / step) + 1 }, (_, n) => 10 ** (-n * step)),
    label: (tick) => (tick === 1 ? "1" : tick.toExponential(0)),
    place: (value) => end + (Math.log10(value) / decades) * (end - start),
  };
}
