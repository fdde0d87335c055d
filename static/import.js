// Collects the files of an import, one choice after another, and asks for a preview after each change.
const form = document.getElementById("import");
const input = form.elements.files;
const files = new Map();
let typing;

function preview() {
  const all = new DataTransfer();
  for (const file of files.values()) all.items.add(file);
  input.files = all.files;
  htmx.trigger(form, "preview");
}

// Copies are sent, so that what is imported is what was previewed even if the file is saved again meanwhile.
async function add(chosen) {
  for (const file of [...chosen]) files.set(file.name, new File([await file.arrayBuffer()], file.name));
  preview();
}

form.addEventListener("change", ({ target }) => {
  if (target === input) add(input.files);
  else if (target.tagName === "SELECT") preview();
});
form.elements.pasted.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(preview, 400);
});
form.addEventListener("click", ({ target }) => {
  if (files.delete(target.dataset.remove)) preview();
});

// A second click while the first is under way would import everything twice.
let importing = false;
form.addEventListener("htmx:beforeRequest", (event) => {
  if (importing) event.preventDefault();
  else importing = event.detail.requestConfig.triggeringEvent?.type === "submit";
});
form.addEventListener("htmx:afterRequest", ({ detail }) => {
  importing = detail.xhr.getResponseHeader("HX-Redirect") !== null;
});

document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  add(event.dataTransfer.files);
});
