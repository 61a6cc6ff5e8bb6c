// A set's tab for the returns, the list for review, and each student's marks.

import { formOf, onSubmit } from "./jobs.js";
import { element, onSent, showNotices, symbolOf } from "./parts.js";
import { ask, attempt, number, say } from "./server.js";
import { change, fullName, opened, pathTo, tell, view } from "./set.js";

const dialog = document.getElementById("student");
const review = document.getElementById("review");
let cards = new Map(); // kept, so that what was typed into one outlasts a decision on another

const shown = (value) => (typeof value === "number" ? number(value) : (value ?? ""));
const changedIn = (form) => [...form.querySelectorAll("input")].filter((input) => input.value !== input.defaultValue);
const score = ({ points, maximum }) => (points === null ? say("web.no_sheet") : `${number(points)} / ${number(maximum)}`);

function comparison({ problem, pieces, description, typed, expected, unit }) {
  const pair = (key, ...value) => element("div", {}, element("dt", {}, key), element("dd", {}, ...value));
  return element(
    "dl",
    { className: "comparison" },
    pair(say("web.problem", { id: problem }), symbolOf(pieces), unit && ` [${unit}]`, " ", element("small", {}, description)),
    pair(say("web.typed"), element("span", { className: "typed" }, shown(typed) || "–")),
    pair(say("web.expected"), shown(expected) || say("web.a_formula")),
  );
}

/** The fields of one decision. Only what was changed is sent, so that a comment alone does not fix a total. */
function decision(item, buttons, show, afterwards = () => {}) {
  const field = (name, label, value, more = {}) =>
    element("label", { className: name }, label, element("input", { name, defaultValue: value, autocomplete: "off", ...more }));
  const label = say(item.symbol ? "web.points_of" : "web.total_of", { maximum: shown(item.maximum) });
  const fields = item.student
    ? [field("points", label, shown(item.points), { inputMode: "decimal" }), field("comment", say("web.comment"), item.comment ?? "")]
    : [];
  const form = element("form", { className: "fields" }, ...fields, ...buttons);
  form.save = async (button) => {
    const data = formOf({ item: item.id, ...Object.fromEntries(changedIn(form).map((input) => [input.name, input.value])) });
    if (button === "accept") data.delete("points");
    if (button && item.symbol) data.set("points", button === "accept" ? item.maximum : form.elements.points.value);
    return (await change(pathTo("decision"), data, undefined, show)).ok;
  };
  onSubmit(form, async (button) => (await form.save(button)) && afterwards());
  return form;
}

function reviewCard(item) {
  const accept = item.symbol ? "web.accept_answer" : item.points === null ? "web.dismiss" : "web.accept";
  const buttons = [
    ...(item.student ? [element("button", { value: "save" }, say("web.save_points"))] : []),
    element("button", { value: "accept", className: "primary" }, say(accept)),
  ];
  const file = item.where === item.student ? "" : element("small", {}, item.where);
  const who = item.student ? fullName({ id: item.student, name: item.name }) : say("web.a_file");
  let next = null; // the card that moves up once this one is settled
  const form = decision(item, buttons, tell, () => next?.querySelector("input, button").focus({ preventScroll: true }));
  form.addEventListener("submit", () => (next = form.parentElement.nextElementSibling));
  return element(
    "div",
    { className: "card item" },
    element("div", { className: "heading" }, element("h3", {}, who), file),
    item.symbol ? comparison(item) : "",
    element("p", {}, item.message),
    form,
  );
}

async function openStudent(id, rows = new Map()) {
  const { total, answers } = await ask(`${pathTo("answers")}?${new URLSearchParams({ id })}`);
  const show = (messages) => showNotices(dialog.querySelector(".notices"), messages);
  const form = (item) => decision(item, [element("button", {}, say("web.save"))], show, () => openStudent(id, rows));
  const row = (item) => {
    const grade = item.points >= item.maximum ? "full" : item.points > 0 ? "some" : "none";
    const about = item.symbol ? [comparison(item), element("p", {}, item.message)] : [];
    return element("div", { className: `answer ${item.symbol ? grade : "total"}` }, element("div", {}, ...about), form(item));
  };
  if (!dialog.open) show([]);
  rows = reused(rows, [...answers, { ...total, student: id }], row);
  dialog.querySelector("h2").textContent = `${fullName(total)}: ${score(total)}`;
  dialog.querySelector(".answers").replaceChildren(...rows.values());
  if (!dialog.open) dialog.showModal();
}

/** An element for each item: the one in `before` if the item is the same. */
function reused(before, items, make) {
  return new Map(items.map((item) => [JSON.stringify(item), item]).map(([key, item]) => [key, before.get(key) ?? make(item)]));
}

function marksRow(student, waiting) {
  const onclick = () => attempt(() => openStudent(student.id));
  const name = element("button", { type: "button", className: "link", onclick }, fullName(student));
  const flag = waiting.has(student.id) ? element("span", { className: "badge", title: say("web.review") }, "?") : "";
  const points = element("td", { className: student.points === null ? "summary" : "" }, score(student));
  return element("tr", {}, element("td", {}, name, " ", flag), points);
}

/** Saves what was typed and not yet saved, and closes. A mark that is refused keeps the dialog open. */
async function saveAndClose(event) {
  const edited = [...dialog.querySelectorAll(".answers form")].filter((form) => changedIn(form).length);
  if (!edited.length) return;
  event.preventDefault();
  await attempt(async () => {
    for (const form of edited) if (!(await form.save())) return;
    dialog.close();
  });
}

// A browser may close the dialog on a second Esc without a "cancel" event, so the key itself is caught.
document.addEventListener("keydown", (event) => event.key === "Escape" && dialog.open && saveAndClose(event));
dialog.querySelector("form").addEventListener("submit", saveAndClose);

view.addEventListener("leave", () => {
  dialog.close();
  cards.clear();
});

view.addEventListener("set", ({ detail: set }) => {
  if (opened.tab !== "marks") return;
  const waiting = new Set(set.items.map((item) => item.student));
  view.querySelector(".marks tbody").replaceChildren(...set.students.map((student) => marksRow(student, waiting)));
  cards = reused(cards, set.items, reviewCard);
  review.querySelector(".items").replaceChildren(...cards.values());
  const placeholder = review.querySelector(".placeholder");
  placeholder.textContent = say(set.marked ? "web.all_settled" : "web.marks_placeholder");
  placeholder.hidden = set.items.length > 0;
  document.getElementById("marks-files").hidden = !set.marked;
});

const marked = () => say("web.marked", { count: opened.set.marked, total: opened.set.count });
const mark = (returned) => change(pathTo("returns"), formOf({ returned }), marked);
onSent(document.getElementById("returned-drop"), mark, document.getElementById("tab-marks"));
