// Draws a plan: each click, form and button is one step, and steps reach the server in the order they were taken.
import { mark, pointerAt } from "./map.js";

const DRAG = 5;
const planning = () => document.getElementById("planning");
let steps = Promise.resolve();
let pressedAt;

// `values` is asked for only when its turn has come: a click goes on from the point that the last one made.
function take(values, focusAfter) {
  steps = steps.catch(reportError).then(async () => {
    const request = { source: document.querySelector("main"), target: "#planning", swap: "outerHTML", values: values() };
    // The page says so itself when the server does not answer.
    await htmx.ajax("POST", location.pathname + location.search, request).catch(() => {});
    if (focusAfter) (document.querySelector("#planning [aria-invalid]") ?? document.getElementById(focusAfter))?.focus();
  });
}

function letGo() {
  const point = planning().dataset.current;
  if (point) take(() => ({ action: "click", tool: "station", east: 0, north: 0, point, current: point }));
}

// Plotly covers the page while a button is down, so no click ever reaches the map.
document.addEventListener("pointerdown", (event) => {
  pressedAt = event.button === 0 && event.target.matches("#map .nsewdrag") ? event : undefined;
}, true);
document.addEventListener("pointerup", (event) => {
  const tool = document.querySelector("#tools :checked")?.value;
  const isClick = pressedAt && Math.hypot(event.clientX - pressedAt.clientX, event.clientY - pressedAt.clientY) < DRAG;
  pressedAt = undefined;
  if (!isClick || !tool) return;
  const clicked = pointerAt(document.getElementById("map"), event);
  take(() => ({ action: "click", tool, ...clicked, current: planning().dataset.current }));
}, true);

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-step]")) return;
  event.preventDefault();
  const values = Object.fromEntries(new FormData(event.target));
  take(() => values, event.target.querySelector("input:not([type=hidden])").id);
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("button[data-step]")) take(() => Object.fromEntries(new URLSearchParams(target.dataset.step)));
});
document.addEventListener("change", ({ target }) => target.name === "tool" && letGo());
document.addEventListener("keydown", ({ key }) => key === "Escape" && letGo());
document.addEventListener("drawn", ({ target }) => mark(target, [planning().dataset.current].filter(Boolean)));
