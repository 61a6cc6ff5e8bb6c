// The form of one type of the catalogue.

import { ask, attempt, say } from "./server.js";
import { Viewer } from "./viewer.js";

const view = document.getElementById("view-type");
const form = view.querySelector("form");
const table = form.querySelector("table");
const viewer = new Viewer(document.getElementById("type-viewer"));
let typeName = null;
let edition = 0; // of the form; an answer to an earlier one is dropped

function rowOf(entry, index) {
  const row = view.querySelector("template").content.firstElementChild.cloneNode(true);
  row.querySelector("i").textContent = entry.letter;
  row.querySelector("sub").textContent = entry.index;
  row.querySelector(".description").textContent = entry.description;
  const [role, value, unit] = row.querySelectorAll("[data-field]");
  for (const [input, label] of [[role, "web.role"], [value, "web.value"], [unit, "web.unit"]]) {
    const field = input.dataset.field;
    input.name = `${field}:${entry.symbol}`;
    input.value = entry[field];
    input.ariaLabel = `${say(label)}: ${entry.symbol}, ${entry.description}`;
  }
  const units = row.querySelector("datalist");
  units.id = `units-${index}`;
  units.append(...entry.units.map((text) => new Option(text)));
  unit.setAttribute("list", units.id);
  role.onchange = () => {
    value.disabled = role.value !== "given";
    unit.disabled = role.value === "unused";
  };
  role.onchange();
  return row;
}

async function solve() {
  const asked = ++edition;
  const book = await ask(`/types/${typeName}`, new FormData(form));
  if (asked !== edition) return;
  for (const input of form.elements) input.ariaInvalid = null;
  for (const notice of book.notices) {
    const cell = book.cells[notice.where];
    notice.where = cell?.symbol ?? "";
    if (cell && notice.kind === "error") form.elements[`${cell.field}:${cell.symbol}`].ariaInvalid = "true";
  }
  await viewer.show(book);
}

export async function openType(name) {
  if (name === typeName) return;
  typeName = null;
  const asked = ++edition;
  form.hidden = viewer.root.hidden = true;
  view.querySelector("h1").textContent = "";
  const type = await ask(`/types/${name}`);
  if (asked !== edition) return;
  typeName = name;
  view.querySelector("h1").textContent = type.title;
  table.replaceChildren(table.tHead, ...type.symbols.map(rowOf));
  form.hidden = false;
  await solve();
}

form.oninput = () => {
  edition++;
  viewer.outdate();
};
form.onsubmit = (event) => {
  event.preventDefault();
  attempt(solve);
};
