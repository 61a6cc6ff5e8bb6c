// The class set that is open. Its tabs listen for "set" events on the view, and act through `change`.

import { runJob } from "./jobs.js";
import { showNotices } from "./parts.js";
import { ask, attempt, download, number, say } from "./server.js";

export const view = document.getElementById("view-set");
export const opened = { name: null, tab: null, set: null };
const notices = view.querySelector(".notices");
let greeting = [];

export const linkTo = (name, tab) => `#set/${encodeURIComponent(name)}/${tab}`;
export const pathTo = (rest) => `/sets/${encodeURIComponent(opened.name)}${rest && `/${rest}`}`;
export const fullName = ({ id, name }) => (name ? `${name} (${id})` : id);

export function tell(messages) {
  showNotices(notices, messages);
  if (messages.length) notices.scrollIntoView({ block: "nearest" });
}

export function goToSet(name, messages = []) {
  greeting = messages;
  location.hash = linkTo(name, "handouts");
}

async function refresh() {
  const set = await ask(pathTo(""));
  if (set.name !== opened.name) return [];
  opened.set = set;
  const counts = [say("web.student_count", set), say("web.maximum", { points: number(set.maximum) })];
  view.querySelector(".heading .summary").textContent = [set.title, ...counts].filter(Boolean).join(" · ");
  view.querySelector(".folder").textContent = set.folder;
  Object.assign(view.querySelector(".tabs .badge"), { textContent: set.open, hidden: !set.open });
  view.querySelector(".loaded").hidden = false;
  view.dispatchEvent(new CustomEvent("set", { detail: set }));
  return set.notices;
}

export async function openSet(name, tab) {
  if (name !== opened.name) {
    view.querySelector(".loaded").hidden = true;
    view.querySelector(".heading .summary").textContent = "";
  }
  view.dispatchEvent(new CustomEvent("leave"));
  Object.assign(opened, { name, tab: document.getElementById(`tab-${tab}`) ? tab : "handouts" });
  view.querySelector("h1").textContent = name;
  for (const link of view.querySelectorAll("[data-tab]")) {
    link.href = linkTo(name, link.dataset.tab);
    link.ariaCurrent = link.dataset.tab === opened.tab ? "page" : null;
    document.getElementById(`tab-${link.dataset.tab}`).hidden = !link.ariaCurrent;
  }
  tell([]);
  tell([...greeting.splice(0), ...(await refresh())]);
}

/** Runs a job on the set, and shows the set as it then is. `success` words what went well. */
export async function change(path, data, success = () => "", show = tell) {
  const name = opened.name;
  const result = await runJob(path, data);
  if (name !== opened.name) return { ...result, ok: false };
  await refresh();
  const message = result.ok && success(result);
  show([...(message ? [{ kind: "done", message }] : []), ...result.notices]);
  return result;
}

for (const button of view.querySelectorAll("[data-file^='files/']")) {
  button.onclick = () => attempt(() => download(pathTo(button.dataset.file)));
}
