// The words of the page, and its talk with the server.

export const language = document.documentElement.lang;
// Under their full keys, so that a search for a key of the wording files finds its use.
const entries = Object.entries(JSON.parse(document.body.dataset.words));
const words = Object.fromEntries(entries.map(([name, text]) => [`web.${name}`, text]));
const alertBox = document.getElementById("alert");
let running = 0;

export const say = (key, values = {}) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

const numbers = new Intl.NumberFormat(language, { maximumSignificantDigits: 10, useGrouping: false });
export const number = (value) => numbers.format(value);

export function complain(message) {
  (document.querySelector("dialog[open]") ?? document.querySelector("main")).prepend(alertBox);
  alertBox.textContent = message;
  alertBox.hidden = !message;
}

export function address(path) {
  const url = new URL(`.${path}`, location.href); // behind the secret, if the page is
  url.searchParams.set("language", language);
  return url;
}

async function send(path, form) {
  const files = [...(form?.values() ?? [])].filter((value) => value instanceof File && value.name);
  const limit = Number(document.body.dataset.mostMegabytes);
  if (files.reduce((sum, file) => sum + file.size, 0) > limit * 2 ** 20) throw new Error(say("web.too_large", { limit }));
  // A folder, or a file that has changed since it was chosen, would fail like a lost connection.
  for (const file of files) {
    await file.slice(0, 1).arrayBuffer().catch(() => Promise.reject(new Error(say("web.unreadable", file))));
  }
  const response = await fetch(address(path), form && { method: "POST", body: form }).catch(() => null);
  if (!response) throw new Error(say("web.offline"));
  if (!response.ok) throw new Error((await response.json()).message);
  return response;
}

export async function ask(path, form) {
  const response = await send(path, form);
  return response.status === 204 ? null : response.json();
}

export async function download(path) {
  const response = await send(path);
  const header = response.headers.get("Content-Disposition");
  const encoded = /filename\*=UTF-8''(.+)/.exec(header);
  const link = document.createElement("a");
  link.download = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^"]+)/.exec(header)[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** Runs something that the user asked for: shows that it is under way, and why if it fails. */
export async function attempt(action) {
  complain("");
  document.body.classList.toggle("is-busy", ++running > 0);
  try {
    await action();
  } catch (error) {
    complain(error.message);
  } finally {
    document.body.classList.toggle("is-busy", --running > 0);
  }
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Names the problem that the server is on, once the page has waited for it for a few seconds. */
async function tellOfSlowProblems() {
  const box = document.getElementById("activity");
  for (let waited = 0; ; await pause(1000)) {
    // A workbook that is followed may be saved at any time.
    const mayBeWorking = document.body.classList.contains("is-busy") || document.body.dataset.followed;
    const { text } = mayBeWorking ? await ask("/activity").catch(() => ({})) : {};
    waited = text ? waited + 1 : 0;
    box.textContent = waited > 2 ? text : "";
  }
}

tellOfSlowProblems();
