// The editable tables. Typing never waits for the server: requests queue up, and answers never overwrite newer typing.
const cellsOf = (row) => [...row.querySelectorAll(".cell")];
const isDraft = (row) => row.classList.contains("draft");
const isTyped = (cell) => cell.tagName === "INPUT" && cell.value !== cell.defaultValue;
const holdsTyping = (row) => "refused" in row.dataset || cellsOf(row).some(isTyped);

function focus(cell) {
  cell?.focus();
  cell?.select?.();
}

function newDraft(table, before) {
  const row = table.querySelector("template").content.firstElementChild.cloneNode(true);
  table.tBodies[0].insertBefore(row, before);
  htmx.process(row);
  // In a field book, the next sight is mostly from the same station.
  const previous = row.previousElementSibling?.querySelector(".station .cell");
  if (previous && row.querySelector(".target")) cellsOf(row)[0].defaultValue = previous.value;
  return row;
}

function saveDraft(row) {
  if ("sending" in row.dataset || !holdsTyping(row)) return;
  row.dataset.sending = "";
  for (const cell of cellsOf(row)) cell.readOnly = true;
  htmx.trigger(row, "save-row");
  const table = row.closest("table");
  if (!row.nextElementSibling && "lastPage" in table.dataset) newDraft(table, null);
}

function discard(row) {
  const table = row.closest("table");
  const next = row.nextElementSibling ?? newDraft(table, null);
  row.dataset.sending = "";
  focus(cellsOf(next)[0]);
  row.remove();
}

function undoTyping(cell) {
  const state = cell.parentElement.querySelector(".state");
  cell.value = cell.defaultValue = state.firstElementChild.value;
  cell.removeAttribute("aria-invalid");
  if ("error" in state.dataset) state.replaceChildren(state.firstElementChild);
  delete state.dataset.error;
}

document.addEventListener("keydown", (event) => {
  const cell = event.target.closest?.(".grid .cell");
  if (!cell || event.isComposing) return;
  const row = cell.closest("tr");
  const column = cellsOf(row).indexOf(cell);
  const moveTo = (other, index) => other && focus(cellsOf(other)[index]);
  const leavesRow = event.key === "Tab" && !event.shiftKey && cell === cellsOf(row).at(-1);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    row.querySelector("[data-insert]")?.click();
  } else if (isDraft(row) && (event.key === "Enter" || (leavesRow && holdsTyping(row)))) {
    saveDraft(row);
    moveTo(row.nextElementSibling, 0);
  } else if (event.key === "Enter") {
    cell.blur();
    moveTo(row.nextElementSibling ?? row, column);
  } else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && cell.tagName === "INPUT") {
    moveTo(event.key === "ArrowUp" ? row.previousElementSibling : row.nextElementSibling, column);
  } else if (event.key === "Escape" && !("sending" in row.dataset)) {
    if (isDraft(row)) discard(row);
    else if (cell.tagName === "INPUT") undoTyping(cell);
  } else if (event.key === "Delete" && event.altKey) {
    row.querySelector("[data-delete], [data-discard]").click();
  } else {
    return;
  }
  event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  const row = target.closest(".grid tbody tr");
  if (!row) return;
  if (target.matches("[data-insert]")) focus(cellsOf(newDraft(row.closest("table"), row))[0]);
  if (target.matches("[data-discard]") && !("sending" in row.dataset)) discard(row);
});
// Discarding must not first save the row by taking the focus from it.
document.addEventListener("mousedown", (event) => event.target.matches("[data-discard]") && event.preventDefault());

document.addEventListener("change", ({ target }) => {
  if (target.matches(".grid tr:not(.draft) select.cell")) htmx.trigger(target.parentElement, "save-cell");
});

document.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = target.matches?.(".grid .cell") && target.closest("tr");
  // A glance at another window does not end a row.
  if (!row || !document.hasFocus()) return;
  if (isDraft(row)) {
    if (!row.contains(relatedTarget) && cellsOf(row).some(isTyped)) saveDraft(row);
  } else if (isTyped(target) || target.hasAttribute("aria-invalid")) {
    htmx.trigger(target.parentElement, "save-cell");
  }
});

document.addEventListener("htmx:configRequest", ({ target, detail }) => {
  if (target.matches(".grid td")) target.querySelector(".cell").dataset.sent = detail.parameters.value;
  if (target.matches(".grid .draft")) {
    let next = target;
    while (next && !next.dataset.row) next = next.nextElementSibling;
    detail.parameters.before = next?.dataset.row ?? "";
  }
});

// A row that is replaced or deleted hands the focus on.
document.addEventListener("htmx:beforeSwap", ({ detail: { target, isError } }) => {
  const column = target.matches(".grid tr") ? cellsOf(target).indexOf(document.activeElement) : -1;
  if (column < 0 || isError) return;
  const [body, index] = [target.parentElement, target.sectionRowIndex];
  setTimeout(() => body.rows.length && focus(cellsOf(body.rows[Math.min(index, body.rows.length - 1)])[column]));
});

function showStored(state) {
  const cell = state.parentElement.querySelector(".cell");
  const stored = state.firstElementChild.value;
  const untouched = cell.value === (cell.dataset.sent ?? cell.defaultValue);
  const hadAll = cell === document.activeElement && cell.selectionEnd - cell.selectionStart === cell.value.length;
  delete cell.dataset.sent;
  if ("error" in state.dataset) return cell.setAttribute("aria-invalid", "true");
  cell.removeAttribute("aria-invalid");
  cell.defaultValue = stored;
  if (untouched) cell.value = stored;
  if (untouched && hadAll) cell.select?.();
}

document.addEventListener("htmx:afterRequest", ({ detail: { requestConfig, successful } }) => {
  const sender = requestConfig.elt;
  if (!sender.closest(".grid")) return;
  if (successful && sender.matches("td")) {
    // The answer may renew other cells of the row too.
    for (const state of sender.parentElement.querySelectorAll(".state")) {
      const cell = state.parentElement.querySelector("input.cell");
      if (state.parentElement === sender || (cell && !isTyped(cell))) showStored(state);
    }
  } else if (!successful) {
    // It shows as unsaved, and is sent again when it is next left.
    if (sender.matches("td")) cellsOf(sender)[0].setAttribute("aria-invalid", "true");
    delete sender.dataset.sending;
    for (const cell of cellsOf(sender)) cell.readOnly = false;
  }
});

function unsavedCell() {
  const cells = [...document.querySelectorAll(".grid .cell")];
  return cells.find((cell) => cell.hasAttribute("aria-invalid")) ?? cells.find(isTyped);
}

// A result must never seem to hold a value that was typed but not saved.
document.addEventListener("htmx:beforeRequest", (event) => {
  const cell = event.detail.elt.matches("[data-needs-saved], .pager a") && unsavedCell();
  if (!cell) return;
  event.preventDefault();
  focus(cell);
});
// Nor may a tab or a page that arrives late wipe what has been typed meanwhile.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.requestConfig.verb === "get" && detail.target.contains(unsavedCell() ?? null)) detail.shouldSwap = false;
});
addEventListener("beforeunload", (event) => unsavedCell() && event.preventDefault());

htmx.onLoad((content) => {
  const opened = content.querySelector?.(".grid [data-opened]");
  opened?.scrollIntoView({ block: "center" });
  focus(opened?.querySelector(".number .cell:not([value=''])"));
});
focus(document.querySelector("[data-type-here] tbody > .draft:only-child .cell"));
