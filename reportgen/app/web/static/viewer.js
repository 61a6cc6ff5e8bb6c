// Shows a solved workbook: its faults, its pages and its downloads.

import { element, showNotices } from "./parts.js";
import { ask, attempt, download, say } from "./server.js";

export class Viewer {
  constructor(root) {
    this.root = root;
    this.paper = root.querySelector(".paper");
    this.header = element("div", {});
    this.pages = element("div", {});
    this.articles = new Map();
    // The report keeps its own style sheet, apart from that of this page.
    const style = element("link", { rel: "stylesheet", href: "/report.css" });
    this.paper.attachShadow({ mode: "open" }).append(style, this.header, this.pages);
    for (const button of root.querySelectorAll("[data-report]")) {
      button.onclick = () => attempt(() => download(`/books/${this.book.id}/${button.dataset.report}`));
    }
  }

  async show(book) {
    this.latest = book;
    const fetched = async (digest) =>
      this.articles.get(digest) ?? this.parsed(await ask(`/books/${book.id}/articles/${digest}`));
    const articles = await Promise.all(book.articles.map(fetched));
    if (book !== this.latest) return;
    this.book = book;
    this.articles = new Map(book.articles.map((digest, index) => [digest, articles[index]]));
    this.pages.replaceChildren(...articles.filter(Boolean));
    this.describe(book, articles.length);
  }

  parsed({ html }) {
    return element("div", { innerHTML: html }).firstElementChild;
  }

  describe(book, total) {
    const [course, kind, author, date] = book.header.map((text) => element("span", {}, text));
    const byline = book.header[2] || book.header[3] ? element("p", { className: "byline" }, author, date) : "";
    this.header.replaceChildren(element("header", {}, course, kind), byline);
    this.paper.lang = book.language;
    this.paper.hidden = !total;
    this.root.querySelector(".name").textContent = book.name;
    this.root.querySelector(".summary").textContent = total ? say("web.solved", { solved: book.solved, total }) : "";
    for (const button of this.root.querySelectorAll("[data-report]")) {
      button.disabled = !book.solved && button.dataset.report !== "workbook";
    }
    showNotices(this.root.querySelector(".notices"), book.notices);
    this.root.classList.remove("is-stale");
    this.root.hidden = false;
  }

  /** What is shown no longer matches what was typed or dropped. */
  outdate() {
    this.latest = null;
    this.root.classList.add("is-stale");
    for (const button of this.root.querySelectorAll("[data-report]")) button.disabled = true;
  }
}
