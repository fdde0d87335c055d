// What a plan adds to a figure: labels and ellipses for the points in view, and marks shared with the tables.
const MOST_LABELS = 200;
const MOST_ELLIPSES = 400;
const MARK = "#e8590c";
let marked = [];

const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const pointsOf = (row) => JSON.parse(row.dataset.points);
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

function restyle(canvas, uid, values) {
  const wrapped = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value]]));
  return Plotly.restyle(canvas, wrapped, canvas.data.findIndex((trace) => trace.uid === uid));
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
  return { x: labels.map((l) => l.x), y: labels.map((l) => l.y), text: labels.map((l) => asText(l.name)) };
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

function drawWhatIsInView(canvas) {
  const [[west, east], [south, north]] = [canvas.layout.xaxis.range, canvas.layout.yaxis.range];
  const holds = ([x, y]) => x >= west && x <= east && y >= south && y <= north;
  const view = { west, south, holds, perUnit: (canvas.clientWidth - 60) / (east - west) };
  const drawn = [...canvas.data.entries()].filter(([, trace]) => trace.uid === "labels" || trace.meta?.ellipses);
  const values = drawn.map(([, trace]) => (trace.meta ? outlinesOf(trace.meta.ellipses, view) : labelsOf(canvas.places, view)));
  const update = Object.fromEntries(["x", "y", "text"].map((key) => [key, values.map((one) => one[key])]));
  return Plotly.restyle(canvas, update, drawn.map(([index]) => index));
}

// The place under the pointer, and the point there, if there is one.
export function pointerAt(canvas, { clientX, clientY }) {
  const box = canvas.querySelector(".nsewdrag").getBoundingClientRect();
  const [[west, east], [south]] = [canvas.layout.xaxis.range, canvas.layout.yaxis.range];
  const perPixel = (east - west) / box.width;
  const place = { east: west + (clientX - box.left) * perPixel, north: south + (box.bottom - clientY) * perPixel, point: "" };
  let nearest = 12 * perPixel;
  for (const [name, [x, y]] of canvas.places) {
    const gap = Math.hypot(x - place.east, y - place.north);
    if (gap < nearest) [nearest, place.point] = [gap, name];
  }
  return place;
}

export async function mark(canvas, names) {
  marked = names;
  const places = names.map((name) => canvas.places.get(name)).filter(Boolean);
  await restyle(canvas, "mark", { x: places.map(([x]) => x), y: places.map(([, y]) => y) });
  const ranges = [canvas.layout.xaxis.range, canvas.layout.yaxis.range];
  const isInView = (place) => ranges.every(([low, high], axis) => place[axis] >= low && place[axis] <= high);
  if (!places.length || places.some(isInView)) return;
  const [x, y] = ranges.map(([low, high], axis) => [-0.5, 0.5].map((side) => places[0][axis] + side * (high - low)));
  await Plotly.relayout(canvas, { "xaxis.range": x, "yaxis.range": y });
}

function choose(rows) {
  for (const row of document.querySelectorAll("[data-points].chosen")) row.classList.remove("chosen");
  for (const row of rows) row.classList.add("chosen");
}

function chooseRowsOf(name) {
  const rows = [...document.querySelectorAll("#panel [data-points]")].filter((row) => pointsOf(row).includes(name));
  const own = rows.filter((row) => pointsOf(row).length === 1);
  choose(own.length ? own : rows);
  // On a narrow screen the tables lie far from the map, and scrolling there would lose it.
  if (innerWidth > 1200) (own[0] ?? rows[0])?.scrollIntoView({ block: "nearest" });
  return rows.length > 0;
}

async function findInTables(name) {
  if (chooseRowsOf(name) || document.querySelector("#panel .grid") || !document.getElementById("panel")) return;
  const tab = document.querySelector("#panel .tabs [aria-current]")?.id.slice("tab-".length) ?? "";
  for (const one of new Set([tab, tab && "coordinates"])) {
    const url = `${location.pathname}?${new URLSearchParams({ tab: one, at: name })}`;
    await htmx.ajax("GET", url, { target: "#panel", swap: "outerHTML" });
    history.replaceState(history.state, "", url);
    if (chooseRowsOf(name)) return;
  }
}

export async function decorate(canvas) {
  const isNew = !canvas.places;
  const named = canvas.data.filter((trace) => trace.customdata);
  canvas.places = new Map(named.flatMap((trace) => trace.customdata.map((name, i) => [name, [trace.x[i], trace.y[i]]])));
  await drawWhatIsInView(canvas);
  if (marked.length) await mark(canvas, marked);
  if (!isNew) return;
  canvas.on("plotly_relayout", () => drawWhatIsInView(canvas));
  canvas.on("plotly_click", ({ points: [{ customdata: name }] }) => {
    if (name === undefined || canvas.id !== "map" || document.getElementById("tools")) return;
    mark(canvas, [name]);
    findInTables(name);
  });
}

function markRow(row) {
  const canvas = document.getElementById("map");
  if (!row || !canvas?.places || row.classList.contains("chosen") && String(marked) === String(pointsOf(row))) return;
  choose([row]);
  mark(canvas, pointsOf(row));
}

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => markRow(target.closest?.("[data-points]")));
}

// In a table that has the focus, the arrow keys choose a row.
document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || !event.target.matches(".scroll") || !document.getElementById("map")) return;
  const rows = [...event.target.querySelectorAll("[data-points]")];
  const row = rows[rows.findIndex((one) => one.classList.contains("chosen")) + step];
  if (!row) return;
  event.preventDefault();
  markRow(row);
  row.scrollIntoView({ block: "nearest" });
});
