// Making a class set, and marking what comes back.

import { element, labelZone, onFiles, showNotices } from "./parts.js";
import { address, ask, attempt, language, pause, say } from "./server.js";
import { currentBook } from "./solution.js";

const zone = (id) => document.getElementById(id);
const number = new Intl.NumberFormat(language, { maximumFractionDigits: 2 });
let made = { id: "", names: [] }; // the last set made on this page

/** Submitting the view's form starts a job. `finish` fills in the result, and returns its heading. */
function runsJobs(view, path, complete, finish) {
  const part = (selector) => view.querySelector(selector);
  const form = part("form");

  async function run() {
    const data = new FormData(form);
    await complete(data);
    const { id } = await ask(path, data);
    part(".placeholder").hidden = part(".finished").hidden = true;
    showNotices(part(".notices"), []);
    part("progress").removeAttribute("value");
    part(".working span").textContent = "";
    part(".working").hidden = false;
    let job;
    while (!(job = await ask(`/jobs/${id}`)).result) {
      if (job.total) {
        part("progress").value = job.done / job.total;
        part(".working span").textContent = `${Math.floor((100 * job.done) / job.total)} %`;
      }
      await pause(150);
    }
    showNotices(part(".notices"), job.result.notices);
    if (!job.files.length) return;
    const link = (name, index) => {
      const href = address(`/jobs/${id}/${encodeURIComponent(name)}`);
      return element("a", { href, download: name, className: index ? "button" : "button primary" }, say("download", { name }));
    };
    part(".files").replaceChildren(...job.files.map(link));
    part(".finished").hidden = false;
    part(".finished h2").textContent = finish(job, id);
    part(".files a").focus();
  }

  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await attempt(run);
    form.ariaBusy = null;
    part(".working").hidden = true;
  };
}

async function addBook(data) {
  const book = await currentBook();
  if (!book) throw new Error(say("no_book"));
  data.set("book", book.id);
}

function setMade(job, id) {
  made = { id, names: job.files };
  zone("set-drop").querySelector("input").value = "";
  labelZone(zone("set-drop"), made.names);
  return say("set_ready", job.result);
}

function marked({ result: { students } }) {
  const row = ({ id, name, points, maximum }) => {
    const score = points === null ? say("no_sheet") : `${number.format(points)} / ${number.format(maximum)}`;
    return element("tr", {}, ...[id, name, score].map((text) => element("td", {}, text)));
  };
  document.querySelector(".marks tbody").replaceChildren(...students.map(row));
  return say("marked", { count: students.filter(({ points }) => points !== null).length, total: students.length });
}

const namesOf = (files) => files.map((file) => file.name);
const classForm = document.querySelector("#view-class form");
classForm.elements.count.oninput = () => (classForm.elements.source.value = "count");
onFiles(zone("roster-drop"), (files) => {
  labelZone(zone("roster-drop"), namesOf(files).slice(0, 1));
  classForm.elements.source.value = "file";
});
onFiles(zone("set-drop"), (files) => labelZone(zone("set-drop"), files.length ? [files[0].name] : made.names));
onFiles(zone("returned-drop"), (files) => labelZone(zone("returned-drop"), namesOf(files)));
runsJobs(zone("view-class"), "/class-sets", addBook, setMade);
runsJobs(zone("view-marks"), "/marks", (data) => data.set("made", made.id), marked);
