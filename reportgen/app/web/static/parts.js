// Parts that several views use. Text from a file is only ever set as text.

import { attempt, say } from "./server.js";

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const HEADINGS = { error: "web.error", warning: "web.warning", review: "web.review", done: "web.done" };

export function showNotices(list, notices) {
  const item = ({ kind, where, message }) => {
    const place = where ? element("code", {}, where) : "";
    return element("li", { className: kind }, element("strong", {}, say(HEADINGS[kind])), " ", place, " ", message);
  };
  list.replaceChildren(...notices.map(item));
}

/** Lets files be dropped anywhere on `area`, as if they had been chosen in the zone's own input. */
export function onFiles(zone, handle, area = zone) {
  const input = zone.querySelector("input");
  area.addEventListener("dragover", () => zone.classList.add("is-over"));
  area.addEventListener("dragleave", () => zone.classList.remove("is-over"));
  area.addEventListener("drop", ({ dataTransfer: { files } }) => {
    zone.classList.remove("is-over");
    if (!files.length) return;
    input.files = files;
    handle([...files], input);
  });
  input.addEventListener("change", () => handle([...input.files], input));
}

/** For a zone whose files are sent at once. */
export function onSent(zone, send, area = zone) {
  const handle = (files, input) => {
    input.value = ""; // so that the same file can be chosen again
    if (files.length) attempt(() => send(files));
  };
  onFiles(zone, handle, area);
}

export function symbolOf(pieces) {
  const run = ([text, level, isItalic]) =>
    element({ above: "sup", below: "sub" }[level] ?? "span", {}, isItalic ? element("i", {}, text) : text);
  return element("span", { className: "symbol" }, ...pieces.map(run));
}

export function labelZone(zone, names) {
  const title = zone.querySelector("strong");
  title.textContent = names.length > 2 ? say("web.files", { count: names.length }) : names.join(", ") || title.dataset.empty;
  zone.classList.toggle("is-filled", names.length > 0);
}
