// Draws each [data-figure]: it holds the JSON, or its URL. Plotly is loaded only by pages that need it.
import { decorate } from "./map.js";
import { withOverlays } from "./overlay.js";

const { dataset: texts } = document.getElementById("texts");
// Plotly looks its own English wording up here.
const dictionary = {
  "Zoom in": texts.zoomIn,
  "Zoom out": texts.zoomOut,
  "Reset axes": texts.resetView,
  "Download plot as a PNG": texts.saveImage,
  "Double-click to zoom back out": texts.zoomBack,
  "Double-click on legend to isolate one trace": texts.isolate,
  "Preparing image - this may take a few seconds": texts.preparingImage,
  "Image download succeeded": texts.imageReady,
  "Sorry, there was a problem downloading your image!": texts.imageFailed,
};
let plotly;

function loadPlotly() {
  return (plotly ??= new Promise((onload, onerror) => {
    const script = Object.assign(document.createElement("script"), { src: document.body.dataset.plotly, onload, onerror });
    document.head.append(script);
  }));
}

async function figureOf(holder) {
  if (holder.dataset.figure.startsWith("{")) return JSON.parse(holder.dataset.figure);
  const colour = holder.querySelector("[data-colouring]")?.value;
  const response = await fetch(holder.dataset.figure + (colour ? `?colour=${colour}` : ""), { redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

async function draw(holder) {
  const canvas = holder.querySelector("[role=figure]");
  canvas.setAttribute("aria-busy", "true");
  try {
    const [figure] = await Promise.all([figureOf(holder), loadPlotly()]);
    if (!holder.contains(canvas)) return;
    const isPlan = figure.layout.meta?.plan;
    // The map must not jump under the pointer of someone who is drawing on it.
    if ("keepsView" in holder.dataset && canvas.layout) for (const axis of ["xaxis", "yaxis"]) figure.layout[axis].range = [...canvas.layout[axis].range];
    await Plotly.react(canvas, isPlan ? withOverlays(figure.data) : figure.data, { ...figure.layout, uirevision: holder.dataset.linked }, {
      responsive: true,
      scrollZoom: Boolean(holder.dataset.linked),
      doubleClick: holder.querySelector("#tools") ? false : "reset",
      displaylogo: false,
      locale: "page",
      locales: { page: { dictionary } },
      modeBarButtons: [isPlan ? ["zoomIn2d", "zoomOut2d", "resetScale2d", "toImage"] : ["toImage"]],
    });
    if (isPlan) await decorate(canvas);
    else followLinks(canvas);
  } catch (error) {
    // An earlier figure must not stand in for this one.
    holder.textContent = texts.notDrawn;
    throw error;
  }
  canvas.removeAttribute("aria-busy");
  canvas.dispatchEvent(new Event("drawn", { bubbles: true }));
}

function followLinks(canvas) {
  canvas.removeAllListeners("plotly_click");
  canvas.on("plotly_click", ({ points: [{ data, pointIndex }] }) => data.meta?.links && location.assign(data.meta.links[pointIndex]));
}

document.addEventListener("change", ({ target }) => target.matches("[data-colouring]") && draw(target.closest("[data-figure]")));

function drawWithin(content) {
  for (const holder of content.querySelectorAll?.("[data-figure]") ?? []) draw(holder);
}

htmx.onLoad(drawWithin);
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.matches?.(".js-plotly-plot:not([hx-preserve])")) Plotly.purge(target);
});
