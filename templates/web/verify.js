import { announce, ask, forget, offerProducts, showProblem } from "./page.js";

const form = document.querySelector("#options form");
const list = document.querySelector("#documents");
const picker = document.querySelector("#files");
const AT_ONCE = 3; // a browser has six connections, and the pages' pictures need some
const NEEDS_AN_OPTION = /password|several_products|variant|basis|no_product/;

const waiting = [];
let running = 0;
let done = 0;

/** One file's place in the list. The browser keeps the file, since the server does not. */
class Card {
  constructor(name, file) {
    this.file = file;
    this.element = document.querySelector("#document").content.firstElementChild.cloneNode(true);
    this.words = this.element.dataset;
    this.name = this.part(".name");
    this.name.textContent = name;
    this.name.onclick = () => this.open(this.part(".body").hidden);
    this.part(".again").hidden = !file;
    this.part(".again").onclick = () => this.enqueue();
    this.part(".remove").onclick = () => this.remove();
    this.part(".body").onclick = (event) => (event.target.matches(".fit") ? this.fit() : followLink(event));
  }

  part(selector) {
    return this.element.querySelector(selector);
  }

  open(shown) {
    this.part(".body").hidden = !shown;
    this.name.ariaExpanded = String(shown);
    // The document opens at its most dangerous finding.
    const first = this.part(".finding .show");
    if (shown && first && !this.part(".chosen")) centreInPane(choose(first));
  }

  /** `share` is from 0 to 1, null where it is unknown, and undefined for no bar. */
  state(text, tone = "", share = undefined) {
    this.part(".state").textContent = text;
    this.element.className = `document ${tone}`;
    const bar = this.part("header progress");
    bar.hidden = share === undefined;
    if (typeof share === "number") bar.value = share;
    else bar.removeAttribute("value");
  }

  clear() {
    this.job?.abort();
    forget(this.part(".checked")?.dataset.token);
    this.part(".body").replaceChildren();
  }

  remove() {
    const next = this.element.nextElementSibling?.querySelector(".name");
    this.clear();
    this.element.remove();
    remember();
    (next ?? picker).focus();
  }

  upload(file) {
    const upload = new FormData(form);
    upload.set("file", file);
    return upload;
  }

  enqueue(alone = true) {
    this.clear();
    const [upload, { signal }] = [this.upload(this.file), (this.job = new AbortController())];
    this.state(this.words.waiting, "", 0);
    waiting.push(() => signal.aborted || this.check(upload, signal, alone));
    remember();
    advance();
  }

  async check(upload, signal, alone) {
    const onProgress = (share) =>
      share < 1 ? this.state(this.words.sending, "", share) : this.state(this.words.reading, "", null);
    try {
      onProgress(0);
      this.show(await ask("/verify", { form: upload, signal, onProgress }), alone);
      announce(`${this.name.textContent}: ${this.part(".state").textContent}`);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  show(markup, opened) {
    this.part(".body").innerHTML = markup;
    const { tone, verdict, tally } = this.part(".checked").dataset;
    this.state(`${verdict} · ${tally}`, tone);
    this.open(opened);
    remember();
  }

  fail(error) {
    this.state(this.words.unchecked, "error");
    showProblem(this.part(".body"), error);
    this.open(true);
    remember();
    if (NEEDS_AN_OPTION.test(error.key)) document.querySelector("#options").open = true;
  }

  async fit(file = this.file) {
    // After a reload the browser no longer has the file.
    const chooser = this.part(".fit-file");
    chooser.onchange = () => chooser.files.length && this.fit(chooser.files[0]);
    if (!file) return chooser.click();
    const [button, place] = [this.part(".fit"), this.part(".draft")];
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    place.replaceChildren(document.createElement("progress"), ` ${button.dataset.busy}`);
    try {
      place.innerHTML = await ask("/fit", { form: this.upload(file), signal: this.job?.signal });
      announce(place.querySelector("h3").textContent);
    } catch (error) {
      showProblem(place, error);
    }
    button.ariaDisabled = "false";
  }
}

function advance() {
  while (running < AT_ONCE && waiting.length) {
    running += 1;
    Promise.resolve(waiting.shift()()).finally(() => {
      running -= 1;
      done += 1;
      advance();
    });
  }
  if (!running) done = 0;
  const total = done + running + waiting.length;
  const overall = document.querySelector("#overall");
  overall.hidden = total < 2;
  Object.assign(overall.querySelector("progress"), { max: total || 1, value: done });
  overall.lastElementChild.textContent = overall.dataset.text.replace("#done", done).replace("#total", total);
}

function addFiles(files) {
  const cards = [...files].map((file) => new Card(file.name, file));
  list.prepend(...cards.map((card) => card.element));
  for (const card of cards) card.enqueue(cards.length === 1);
}

/** A click on a finding leads to its cells, and one on a cell to its finding. Both stay marked. */
function followLink(event) {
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

/** Mark the finding at either end of a link, with all its cells, and return the link's target. */
function choose(link) {
  const target = document.getElementById(link.getAttribute("href").slice(1));
  const { number } = (link.closest(".finding") ?? target).dataset;
  for (const element of link.closest(".panes").querySelectorAll("[data-number], [data-findings]")) {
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

// The list outlasts a reload, a visit to another tab and a change of language. A file that was not checked
// stays in it, so that it is not taken for one that passed.
function remember() {
  const entries = [...list.children].map((card) => ({
    name: card.querySelector(".name").textContent,
    token: card.querySelector(".checked")?.dataset.token ?? card.dataset.token,
    problem: card.querySelector(".body > .banner")?.textContent,
  }));
  sessionStorage.setItem("documents", JSON.stringify(entries));
}

async function restore({ name, token, problem }, alone) {
  const card = new Card(name);
  list.append(card.element);
  if (!token) return card.fail(new Error(problem ?? card.words.interrupted));
  card.element.dataset.token = token;
  card.state(card.words.waiting, "", null);
  try {
    card.show(await ask(`/results/${token}`), alone);
  } catch (error) {
    card.fail(error);
  }
}

picker.addEventListener("change", () => {
  addFiles(picker.files);
  picker.value = "";
});
// The whole window takes a drop: beside the box, the browser would leave the page to show the file.
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.querySelector("#drop").classList.toggle("over", type === "dragover");
    if (type === "drop") addFiles(event.dataTransfer.files);
  });
}
offerProducts(form);
const earlier = JSON.parse(sessionStorage.getItem("documents") ?? "[]");
for (const entry of earlier) restore(entry, earlier.length === 1);
