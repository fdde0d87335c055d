// What a plan draws over its figure: labels and ellipses for the points in view, and the mark.
const MOST_LABELS = 200;
const MOST_ELLIPSES = 400;
const MARK = "#e8590c";

const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const hasWebGL = () => Boolean(document.createElement("canvas").getContext("webgl"));

export function withOverlays(traces) {
  const overlay = { type: "scatter", x: [], y: [], hoverinfo: "skip", showlegend: false };
  const usable = traces.some(({ type }) => type === "scattergl") && !hasWebGL() ? { type: "scatter" } : {};
  return [
    ...traces.map((trace) => ({ ...trace, ...usable })),
    { ...overlay, uid: "mark", mode: "lines+markers", line: { color: MARK, width: 4 }, marker: { symbol: "circle-open", size: 18, color: MARK, line: { width: 3 } } },
    { ...overlay, uid: "labels", mode: "markers+text", marker: { size: 9, opacity: 0 }, textposition: "top right", textfont: { size: 12, shadow: "auto" } },
  ];
}

// Control comes first in the figure, so it wins where labels would collide.
function labelsOf(places, { west, south, perUnit, holds }) {
  const inView = [...places].filter(([, place]) => holds(place));
  const gap = inView.length > MOST_LABELS ? 30 : inView.length > 50 ? 12 : 0;
  const labels = [];
  for (const [name, [x, y]] of inView) {
    const [left, bottom, width] = [(x - west) * perUnit, (y - south) * perUnit, 7 * name.length + 4 + gap];
    const collides = (other) => Math.abs(other.bottom - bottom) < 13 + gap && left < other.left + other.width && other.left < left + width;
    if (!labels.some(collides) && labels.push({ name, x, y, left, bottom, width }) >= MOST_LABELS) break;
  }
  return { x: labels.map((l) => l.x), y: labels.map((l) => l.y), names: labels.map((l) => l.name) };
}

// Where there are too many, the largest are drawn, and the rest appear on zooming in.
function outlinesOf(ellipses, { perUnit, holds }) {
  const visible = ellipses.filter((one) => holds(one) && one[2] * perUnit > 1.5).sort((one, other) => other[2] - one[2]);
  const [x, y] = [[null], [null]];
  for (const [east, north, major, minor, bearing] of visible.slice(0, MOST_ELLIPSES)) {
    for (let step = 0; step <= 36; step++) {
      const [along, across] = [major * Math.cos((step * Math.PI) / 18), minor * Math.sin((step * Math.PI) / 18)];
      x.push(east + along * Math.sin(bearing) + across * Math.cos(bearing));
      y.push(north + along * Math.cos(bearing) - across * Math.sin(bearing));
    }
    x.push(null);
    y.push(null);
  }
  return { x, y };
}

function viewOf(canvas) {
  const [[west, east], [south, north]] = [canvas.layout.xaxis.range, canvas.layout.yaxis.range];
  const holds = ([x, y]) => x >= west && x <= east && y >= south && y <= north;
  return { west, south, holds, perUnit: canvas.querySelector(".nsewdrag").getBoundingClientRect().width / (east - west) };
}

function asTraces(canvas, marked) {
  const view = viewOf(canvas);
  const valuesOf = ({ uid, meta }) => {
    if (uid === "mark") return { x: marked.map(([x]) => x), y: marked.map(([, y]) => y) };
    return meta ? outlinesOf(meta.ellipses, view) : labelsOf(canvas.places, view);
  };
  const drawn = [...canvas.data.entries()].filter(([, { uid, meta }]) => uid === "labels" || uid === "mark" || meta?.ellipses);
  const values = drawn.map(([, trace]) => valuesOf(trace));
  const update = { x: values.map(({ x }) => x), y: values.map(({ y }) => y), text: values.map(({ names }) => names?.map(asText)) };
  return Plotly.restyle(canvas, update, drawn.map(([index]) => index));
}

// WebGL covers all other traces, and changing any trace makes Plotly go through every point again.
function onOwnLayer(canvas, marked) {
  const layer = canvas.querySelector(".layer") ?? canvas.appendChild(Object.assign(document.createElement("canvas"), { className: "layer" }));
  const [box, whole, view] = [canvas.querySelector(".nsewdrag").getBoundingClientRect(), canvas.getBoundingClientRect(), viewOf(canvas)];
  Object.assign(layer, { width: box.width * devicePixelRatio, height: box.height * devicePixelRatio, hidden: false });
  Object.assign(layer.style, { left: `${box.left - whole.left}px`, top: `${box.top - whole.top}px`, width: `${box.width}px`, height: `${box.height}px` });
  const pen = layer.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const at = (x, y) => [(x - view.west) * view.perUnit, box.height - (y - view.south) * view.perUnit];
  const stroke = (strokeStyle, lineWidth, draw) => {
    Object.assign(pen, { strokeStyle, lineWidth }).beginPath();
    draw();
    pen.stroke();
  };
  for (const { meta, line } of canvas.data.filter(({ meta, visible }) => meta?.ellipses && visible !== "legendonly")) {
    const { x, y } = outlinesOf(meta.ellipses, view);
    stroke(line.color, line.width, () => x.forEach((east, i) => east === null || pen[x[i - 1] === null ? "moveTo" : "lineTo"](...at(east, y[i]))));
  }
  stroke(MARK, 4, () => marked.forEach((place) => pen.lineTo(...at(...place))));
  for (const place of marked) stroke(MARK, 3, () => pen.arc(...at(...place), 9, 0, 2 * Math.PI));
  const { x, y, names } = labelsOf(canvas.places, view);
  Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: canvas.layout.font.color, strokeStyle: "white", lineWidth: 3, lineJoin: "round" });
  names.forEach((name, i) => {
    const [left, top] = at(x[i], y[i]);
    for (const write of ["strokeText", "fillText"]) pen[write](name, left + 5, top - 5);
  });
}

// `marked` are the places of the chosen point or line.
export function drawWhatIsInView(canvas, marked) {
  hideLayer(canvas);
  return (canvas.data.some(({ type }) => type === "scattergl") ? onOwnLayer : asTraces)(canvas, marked);
}

export function hideLayer(canvas) {
  for (const layer of canvas.querySelectorAll(".layer")) layer.hidden = true;
}
