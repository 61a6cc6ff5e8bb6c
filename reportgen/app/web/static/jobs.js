// Runs long work on the server, one job after the other, and shows how far it is.

import { ask, attempt, pause } from "./server.js";

const box = document.getElementById("working");
const news = box.appendChild(Object.assign(document.createElement("p"), { role: "status" }));
let last = Promise.resolve();

async function run(path, data) {
  const [bar, percent] = [box.querySelector("progress"), box.querySelector("span")];
  bar.removeAttribute("value");
  percent.textContent = news.textContent = "";
  box.hidden = false;
  try {
    const { id } = await ask(path, data);
    let job;
    while (!(job = await ask(`/jobs/${id}`)).result) {
      if (job.done) {
        bar.value = job.done / job.total;
        percent.textContent = `${Math.floor(100 * bar.value)} %`;
      }
      if (job.news && !news.textContent) news.textContent = job.news;
      await pause(150);
    }
    return { ...job.result, id, files: job.files };
  } finally {
    box.hidden = true;
  }
}

/** Resolves to the job's result, with its `id` and its `files`. */
export function runJob(path, data = new FormData()) {
  const start = () => run(path, data);
  return (last = last.then(start, start));
}

export function formOf(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) for (const each of [value].flat()) data.append(name, each);
  return data;
}

/** `action` gets the value of the button that was pressed. Pressing it again meanwhile does nothing. */
export function onSubmit(form, action) {
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    await attempt(() => action(event.submitter?.value));
    form.ariaBusy = null;
  };
}
