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
  const sizes = new Map([...files.values(), ...chosen].map(({ name, size }) => [name, size]));
  if ([...sizes.values()].reduce((sum, size) => sum + size, 0) > Number(input.dataset.largest)) {
    input.value = "";
    return form.dispatchEvent(new CustomEvent("trouble", { bubbles: true, detail: input.dataset.tooLarge }));
  }
  for (const file of [...chosen]) files.set(file.name, new File([await file.arrayBuffer()], file.name));
  preview();
}

// A correction takes two fields, and is previewed when it has both or neither.
function isHalfTyped(field) {
  const halves = [...(field.closest("tr")?.querySelectorAll("[data-half]") ?? [])];
  return new Set(halves.map(({ value }) => value.trim() === "")).size > 1;
}

form.addEventListener("change", ({ target }) => {
  if (target === input) add(input.files);
  else if (target.closest("#preview") && !("quiet" in target.dataset) && !isHalfTyped(target)) preview();
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("#preview input")) return;
  event.preventDefault();
  preview();
});

// The answer to one correction must not wipe the next, which is being typed meanwhile.
const entries = () => new Map([...form.querySelectorAll("#preview input[id]")].map((field) => [field.id, stateOf(field)]));
const stateOf = (field) => (field.type === "checkbox" ? field.checked : field.value);
let sent, typedSince;
form.addEventListener("htmx:beforeSend", () => (sent = entries()));
form.addEventListener("htmx:beforeSwap", () => (typedSince = [...entries()].filter(([id, state]) => sent.get(id) !== state)));
form.addEventListener("htmx:afterSwap", () => {
  for (const [id, state] of typedSince) {
    const field = document.getElementById(id);
    if (field) field[field.type === "checkbox" ? "checked" : "value"] = state;
  }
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
  importing = !detail.failed && detail.xhr.getResponseHeader("HX-Redirect") !== null;
});

document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  add(event.dataTransfer.files);
});
