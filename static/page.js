// What every page has: form parts that depend on a choice, menus and dialogs.
import "./figures.js";
import "./grid.js";
import "./trouble.js";

function showDependentParts() {
  for (const part of document.querySelectorAll("[data-when], [data-unless]")) {
    const [name, values] = (part.dataset.when ?? part.dataset.unless).split("=");
    const matches = values.split("|").includes(part.closest("form").elements[name].value);
    part.hidden = matches !== ("when" in part.dataset) && !part.querySelector(".errorlist");
  }
}
document.addEventListener("change", showDependentParts);
showDependentParts();

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu.contains(target);
});
document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector("details.menu[open]");
  if (key !== "Escape" || !menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

htmx.onLoad((content) => content.matches?.("dialog") && content.showModal());
document.addEventListener("click", async (event) => {
  const { target } = event;
  if (target.matches("dialog [data-close]")) {
    event.preventDefault();
    target.closest("dialog").close();
  } else if ("print" in target.dataset) {
    print();
  } else if (target.dataset.copy) {
    const field = document.getElementById(target.dataset.copy);
    field.select();
    // The clipboard needs HTTPS, which an office's own network often lacks.
    await (navigator.clipboard?.writeText(field.value) ?? document.execCommand("copy"));
    target.textContent = target.dataset.copied;
  }
});
