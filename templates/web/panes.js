// A result's two panes: the findings, and the document in which they are marked.

/** A click on a finding leads to its cells, and one on a cell to its finding. Both stay marked. */
export function followLink(event) {
  if (event.target.closest(".accept, .taken")) return;
  const finding = event.target.closest(".finding");
  const selecting = finding && !event.target.closest("a") && !getSelection().isCollapsed;
  const link = finding ? finding.querySelector(".show") : event.target.closest("a[href^='#']");
  if (!link || selecting) return;
  event.preventDefault();
  const target = choose(link);
  if (centreInPane(target)) target.scrollIntoView({ block: "nearest", inline: "nearest" });
  else target.scrollIntoView({ block: "center", inline: "center" });
  target.focus({ preventScroll: true });
}

/** A document opens at its most dangerous finding. */
export function showFirst(body) {
  const first = body.querySelector(".finding .show");
  if (first && !body.querySelector(".chosen")) centreInPane(choose(first));
}

/** Mark the finding at either end of a link, with all its cells, and return the link's target. */
function choose(link) {
  const target = document.getElementById(link.getAttribute("href").slice(1));
  const { number } = (link.closest(".finding") ?? target).dataset;
  for (const element of target.closest(".panes").querySelectorAll("[data-number], [data-findings]")) {
    const numbers = (element.dataset.number ?? element.dataset.findings).split(" ");
    element.classList.toggle("chosen", numbers.includes(number));
  }
  return target;
}

/** Side by side, only the other pane moves, so that what was clicked stays under the pointer. */
function centreInPane(target) {
  const pane = target.closest(".findings, .pages");
  if (getComputedStyle(pane).overflowY === "visible") return false;
  const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
  const [top, bottom] = [Math.max(outer.top, 0), Math.min(outer.bottom, innerHeight)];
  const middle = Math.max((top + bottom) / 2, top + outer.height / 4);
  pane.scrollTop += inner.top + inner.height / 2 - middle;
  return true;
}
