// The workbook in hand: one that was dropped, or the one that the server follows.

import { labelZone, onFiles } from "./parts.js";
import { ask, attempt, complain, download, pause } from "./server.js";
import { Viewer } from "./viewer.js";

const view = document.getElementById("view-solution");
const classZone = document.getElementById("class-book");
const viewer = new Viewer(document.getElementById("book-viewer"));
let followed = null;
let isFollowing = Boolean(document.body.dataset.followed);
let inHand = Promise.resolve();

/** It waits for an upload that is still under way. */
export const currentBook = () => inHand.then(() => viewer.book);

async function show(book) {
  await viewer.show(book);
  view.classList.add("has-book");
  labelZone(classZone, [book.name]);
  document.dispatchEvent(new CustomEvent("book", { detail: book }));
}

function setFollowing(value) {
  if (!document.body.dataset.followed) return;
  isFollowing = value;
  document.getElementById("following").hidden = !value;
  document.getElementById("resume").hidden = value;
}

function upload(files, input) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  input.value = ""; // so that the same file can be chosen again after an edit
  if (!files.length) return;
  inHand = inHand.then(() =>
    attempt(async () => {
      const book = await ask("/books", form);
      setFollowing(false);
      await show(book);
    }),
  );
}

async function follow() {
  let hasFailed = false;
  for (;;) {
    try {
      const book = await ask(`/follow?seen=${hasFailed ? "" : (followed?.stamp ?? "")}`);
      followed = book ?? followed;
      if (book && isFollowing) await show(book);
      if (hasFailed) complain("");
      hasFailed = false;
    } catch (error) {
      hasFailed = true;
      complain(error.message);
      if (isFollowing) viewer.outdate();
      await pause(1000);
    }
    document.body.classList.remove("is-busy");
  }
}

onFiles(document.getElementById("book-drop"), upload, view);
onFiles(classZone, upload);
for (const button of document.querySelectorAll("[data-starter]")) {
  button.onclick = () => attempt(() => download(`/starter/${button.dataset.starter}`));
}
if (isFollowing) {
  view.classList.add("has-book");
  document.body.classList.add("is-busy");
  document.querySelector("#resume button").onclick = () => {
    setFollowing(true);
    if (followed) attempt(() => show(followed));
  };
  follow();
}
