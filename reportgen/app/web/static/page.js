// Shows the view that the address names.

import "./class.js";
import { attempt, complain } from "./server.js";
import { openType } from "./type.js";

function route(event) {
  const [name, typeName] = location.hash.slice(1).split("/");
  const view = document.getElementById(`view-${name}`) ?? document.getElementById("view-solution");
  const tab = view.id === "view-type" ? "catalogue" : view.id.slice("view-".length);
  for (const section of document.querySelectorAll("main > section")) section.hidden = section !== view;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${tab}` ? "page" : null;
  for (const link of document.querySelectorAll(".languages a")) link.hash = location.hash;
  complain("");
  if (view.id === "view-type") attempt(() => openType(typeName));
  if (event) {
    view.querySelector("h1").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

// A file that misses its zone must not replace the page.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());
addEventListener("hashchange", route);
route();
