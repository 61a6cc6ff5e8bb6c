// A set's tabs for its handouts and its workbook.

import { formOf, onSubmit } from "./jobs.js";
import { element, onSent } from "./parts.js";
import { showPages, showRanges } from "./ranges.js";
import { ask, attempt, download, say } from "./server.js";
import { change, fullName, opened, pathTo, tell, view } from "./set.js";

const part = (id) => document.getElementById(id);
const previewed = part("previewed");
const ranges = view.querySelector(".ranges");
const ofPreviewed = (rest) => `${pathTo(rest)}?${new URLSearchParams({ id: previewed.value })}`;

async function preview() {
  const [path, box] = [ofPreviewed("handout"), view.querySelector(".pages")];
  showPages(box);
  const { pages } = await ask(path);
  if (path === ofPreviewed("handout")) showPages(box, pages);
}

function showBeside(found = [], hasProposal = false) {
  showRanges(ranges, found);
  part("tab-workbook").querySelector(".placeholder").hidden = hasProposal || found.length > 0;
}

/** Shows whom a change would affect, and makes it once that is confirmed. */
function propose(form, { id, affected }, heading, success) {
  const row = (student) => element("tr", {}, ...[fullName(student), student.text].map((text) => element("td", {}, text)));
  form.querySelector("h2").textContent = heading;
  form.querySelector("tbody").replaceChildren(...affected.map(row));
  form.hidden = false;
  form.onreset = () => {
    form.hidden = true;
    showBeside();
    tell([]);
  };
  onSubmit(form, async () => {
    await change("/sets/confirmed", formOf({ job: id }), success);
    form.hidden = true;
    showBeside();
  });
}

function reissued({ affected }) {
  const names = affected.filter((student) => student.change === "sheet").map(fullName);
  return names.length ? say("web.reissued_sheets", { count: names.length, names: names.join(", ") }) : say("web.reissued");
}

view.addEventListener("leave", () => {
  for (const form of view.querySelectorAll(".proposal")) form.hidden = true;
  showBeside();
});

view.addEventListener("set", ({ detail: set }) => {
  const chosen = previewed.value;
  previewed.replaceChildren(...set.students.map((student) => new Option(fullName(student), student.id, false, student.id === chosen)));
  part("unwritten").hidden = !set.unwritten;
  part("unwritten").querySelector("p").textContent = say("web.unwritten", set);
  part("moodle-ready").hidden = view.querySelector("[data-file$='moodle.zip']").hidden = !set.hasMoodleZip;
  part("kept-book").textContent = set.book ? say("web.edit_text", set) : say("web.no_kept_book");
  for (const box of view.querySelectorAll(".needs-book")) box.hidden = !set.book;
  if (opened.tab === "handouts" && set.unwritten < set.count) attempt(preview);
  else showPages(view.querySelector(".pages"));
});

previewed.onchange = () => attempt(preview);
for (const button of view.querySelectorAll("[data-file^='student/']")) {
  button.onclick = () => attempt(() => download(ofPreviewed(button.dataset.file)));
}

onSubmit(part("unwritten"), () => change(pathTo("students")));
onSubmit(part("late"), async () => {
  const added = ({ affected: [student] }) => say("web.added", { student: fullName(student) });
  const { ok, affected } = await change(pathTo("students"), new FormData(part("late")), added);
  if (!ok) return;
  part("late").reset();
  previewed.value = affected[0].id;
  await preview();
});

onSent(part("late-drop"), async ([roster]) => {
  part("roster-proposal").hidden = true;
  const result = await change(pathTo("roster"), formOf({ roster }));
  if (!result.ok) return;
  propose(part("roster-proposal"), result, say("web.new_students", { count: result.affected.length }), () => say("web.roster_used"));
});

onSent(part("link-drop"), ([roster]) => change(pathTo("link"), formOf({ roster }), () => say("web.linked")));

/** With no files, the set's own workbook is worked out again. */
async function tryWorkbook(files) {
  part("book-proposal").hidden = true;
  const result = await change(pathTo("workbook"), formOf({ files }), ({ isUnchanged }) => isUnchanged && say("web.unchanged"));
  const isProposed = result.ok && !result.isUnchanged;
  showBeside([], isProposed);
  if (!isProposed) return;
  const count = result.affected.length;
  propose(part("book-proposal"), result, say(count ? "web.affected" : "web.nobody_affected", { count }), reissued);
}

onSent(part("edited-drop"), tryWorkbook);
part("recheck").onclick = () => attempt(() => tryWorkbook([]));

part("check").onclick = () =>
  attempt(async () => showBeside((await change(pathTo("check"))).ranges, !part("book-proposal").hidden));

onSubmit(part("bank"), async (to) => {
  const { id, files } = await change(pathTo("bank"), formOf({ to, count: part("bank").elements.count.value }));
  for (const file of files) await download(`/jobs/${id}/${encodeURIComponent(file)}`);
});
