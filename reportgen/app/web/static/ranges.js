// Shows what a check of the ranges has found, and the pages of a handout.

import { element, symbolOf } from "./parts.js";
import { language, say } from "./server.js";

const digits = new Intl.NumberFormat(language, { maximumSignificantDigits: 4 });
const whole = new Intl.NumberFormat(language);
const roughly = new Intl.NumberFormat(language, { maximumSignificantDigits: 2, roundingMode: "floor" });
const percent = new Intl.NumberFormat(language, { style: "percent", maximumSignificantDigits: 2 });

function table(answers) {
  const head = ["web.symbol", "web.lowest", "web.median", "web.highest", "web.unit"].map((key) => element("th", {}, say(key)));
  const row = ({ pieces, spread, unit }) => {
    const values = spread.map((value) => digits.format(value).replace("-", "−"));
    return element("tr", {}, ...[symbolOf(pieces), ...values, unit].map((cell) => element("td", {}, cell)));
  };
  const body = element("tbody", {}, ...answers.map(row));
  return element("table", { className: "list spread" }, element("thead", {}, element("tr", {}, ...head)), body);
}

function card({ id, variants, combinations, isEstimate, rejected, answers }) {
  const count = (isEstimate ? roughly : whole).format(variants);
  const summary = say(combinations === 1 ? "web.no_ranges" : isEstimate ? "web.about_variants" : "web.variants", { count });
  const rejection = ({ where, reason, share }) =>
    element("p", { className: "hint" }, say("web.rejected", { share: percent.format(share), reason }), " ", element("code", {}, where));
  const heading = element("h2", {}, say("web.problem", { id }), " ", element("span", { className: "summary" }, summary));
  return element("div", { className: "card" }, heading, answers.length ? table(answers) : "", ...rejected.map(rejection));
}

export const showRanges = (box, ranges = []) => box.replaceChildren(...ranges.map(card));

export function showPages(box, pages = []) {
  const picture = (src, index) => element("img", { src, alt: say("web.handout_page", { number: index + 1 }) });
  box.replaceChildren(...pages.map(picture));
}
