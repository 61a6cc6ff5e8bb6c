// Shows the view that the address names.

import "./issuing.js";
import "./marks.js";
import { attempt, complain } from "./server.js";
import { openSet } from "./set.js";
import { openList } from "./sets.js";
import { openType } from "./type.js";

const TABS = { type: "catalogue", new: "class", set: "class" };
const OPENERS = { type: openType, class: openList, set: (name, tab) => openSet(decodeURIComponent(name), tab) };

function route(event) {
  const [name, ...rest] = location.hash.slice(1).replace(/^marks$/, "class").split("/");
  const view = document.getElementById(`view-${name}`) ?? document.getElementById("view-solution");
  const tab = TABS[name] ?? view.id.slice("view-".length);
  for (const section of document.querySelectorAll("main > section")) section.hidden = section !== view;
  for (const link of document.querySelectorAll("header nav a")) link.ariaCurrent = link.hash === `#${tab}` ? "page" : null;
  for (const link of document.querySelectorAll(".languages a")) link.hash = location.hash;
  complain("");
  if (Object.hasOwn(OPENERS, name)) attempt(() => OPENERS[name](...rest));
  if (event) {
    view.querySelector("h1").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

// A file that misses its zone must not replace the page.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());
addEventListener("hashchange", route);
route();
