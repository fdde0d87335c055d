// Links a plan with the tables beside it: a row marks its place, and a place finds its rows.
import { drawWhatIsInView, hideLayer } from "./overlay.js";

let marked = [];

const pointsOf = (row) => JSON.parse(row.dataset.points);
const markedPlaces = (canvas) => marked.map((name) => canvas.places.get(name)).filter(Boolean);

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
  const places = markedPlaces(canvas);
  await drawWhatIsInView(canvas, places);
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
  await mark(canvas, marked);
  if (!isNew) return;
  canvas.on("plotly_relayout", () => drawWhatIsInView(canvas, markedPlaces(canvas)));
  canvas.on("plotly_relayouting", () => hideLayer(canvas));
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
