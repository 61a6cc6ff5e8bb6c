// The list of class sets, and the form that makes a new one.

import { formOf, onSubmit, runJob } from "./jobs.js";
import { element, labelZone, onFiles, onSent, showNotices } from "./parts.js";
import { showPages, showRanges } from "./ranges.js";
import { ask, language, say } from "./server.js";
import { goToSet, linkTo } from "./set.js";
import { currentBook } from "./solution.js";

const list = document.getElementById("view-class");
const view = document.getElementById("view-new");
const form = view.querySelector("form");
const rosterZone = document.getElementById("roster-drop");
const day = new Intl.DateTimeFormat(language, { dateStyle: "medium" });

function card(set) {
  const progress = set.marked ? say("web.marked", { count: set.marked, total: set.count }) : say("web.student_count", set);
  const state = element("small", {}, set.ok ? progress : set.notices[0].message);
  const badge = set.open ? element("span", { className: "badge" }, say("web.open_count", set)) : "";
  const name = element("span", {}, element("strong", {}, set.name), state);
  const href = linkTo(set.name, set.marked || set.open ? "marks" : "handouts");
  return element("a", { className: "card", href }, name, badge, element("small", {}, day.format(set.changed * 1000)));
}

export async function openList() {
  const { folder, sets } = await ask("/sets");
  list.querySelector(".sets").replaceChildren(...sets.map(card));
  list.querySelector(".placeholder").hidden = sets.length > 0;
  list.querySelector(".folder").textContent = folder;
  list.querySelector(".loaded").hidden = false;
}

function showTrial({ notices = [], ranges = [], pages = [] }) {
  view.querySelector(".placeholder").hidden = notices.length + ranges.length > 0;
  view.querySelector(".sample").hidden = !pages.length;
  showNotices(view.querySelector(".notices"), notices);
  showRanges(view.querySelector(".ranges"), ranges);
  showPages(view.querySelector(".pages"), pages);
}

onSubmit(form, async (button) => {
  const book = await currentBook();
  if (!book) throw new Error(say("web.no_book"));
  const data = new FormData(form);
  data.set("book", book.id);
  const result = await runJob(button === "make" ? "/sets" : "/sets/trial", data);
  showTrial(result.name ? {} : result);
  if (!result.name) return;
  form.elements.name.value = "";
  goToSet(result.name, [...(result.ok ? [{ kind: "done", message: say("web.set_ready") }] : []), ...result.notices]);
});

document.addEventListener("book", ({ detail: book }) => {
  form.elements.name.placeholder = book.name.replace(/\.\w+$/, "");
  showTrial({});
});
form.elements.count.oninput = () => (form.elements.source.value = "count");
onFiles(rosterZone, (files) => {
  labelZone(rosterZone, files.slice(0, 1).map((file) => file.name));
  form.elements.source.value = "file";
});
onSent(document.getElementById("set-drop"), async ([set]) => goToSet((await ask("/sets/imported", formOf({ set }))).name));
