import { acceptedText, attach, change, isProductFile, keepAccepted, load, markUnneeded } from "./accepted.js";
import { takeDrops } from "./drop.js";
import { announce, ask, download, forget, keepInAddress, offerProducts, showProblem, whileBusy } from "./page.js";
import { approvalFor } from "./pairs.js";
import { followLink, showFirst } from "./panes.js";
import { goTo } from "./unsaved.js";

const form = document.querySelector("#options form");
const list = document.querySelector("#documents");
const picker = document.querySelector("#files");
const whole = document.querySelector("#whole-list");
const loadProduct = offerProducts(form);
const AT_ONCE = 3; // a browser has six connections, and the pages' pictures need some
const NEEDS_AN_OPTION = /password|several_products|variant|basis|no_product/;

const cards = [];
const waiting = [];
let running = 0;
let done = 0;

/** One file's place in the list. It has the file itself or, after a reload, the token of its last result. */
class Card {
  constructor({ name, file, token, id = crypto.randomUUID(), against = "", settled = false }) {
    // `against` is "" for the product, "lint", or the id of the card that is its approval.
    Object.assign(this, { name, file, token, id, against, settled, cameWith: [] });
    this.element = document.querySelector("#document").content.firstElementChild.cloneNode(true);
    this.words = this.element.dataset;
    this.body = this.part(".body");
    this.part(".name").textContent = name;
    this.part(".name").onclick = () => this.open(this.body.hidden);
    this.part(".again").onclick = () => this.enqueue();
    this.part(".remove").onclick = () => this.remove();
    this.part("select").onchange = ({ target }) => this.checkAgainst(target.value);
    this.body.onclick = (event) => this.clicked(event);
    this.body.onsubmit = (event) => {
      event.preventDefault();
      this.review("/accepted/add", event.target, { reason: event.target.elements.reason.value });
    };
  }

  part(selector) {
    return this.element.querySelector(selector);
  }

  get facts() {
    return this.part(".checked")?.dataset ?? {};
  }

  get held() {
    return Boolean(this.file || this.token);
  }

  get problem() {
    return this.body.querySelector(":scope > .banner")?.textContent;
  }

  open(shown) {
    this.body.hidden = !shown;
    this.part(".name").ariaExpanded = String(shown);
    if (shown) showFirst(this.body);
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

  remove() {
    const next = this.element.nextElementSibling?.querySelector(".name");
    this.job?.abort();
    forget(this.token);
    this.element.remove();
    cards.splice(cards.indexOf(this), 1);
    listChanged();
    (next ?? picker).focus();
  }

  addTo(upload, name) {
    if (this.file) upload.set(name, this.file);
    else upload.set(`${name}_token`, this.token ?? this.id);
  }

  request() {
    const upload = new FormData(form);
    this.addTo(upload, "file");
    if (this.against === "lint") upload.set("lint", "yes");
    else if (this.against) {
      const approval = cards.find((card) => card.id === this.against);
      if (!approval) throw new Error(this.words.approvalGone);
      approval.addTo(upload, "approval");
      upload.delete("product");
    }
    return upload;
  }

  checkAgainst(against) {
    Object.assign(this, { against, settled: true });
    this.enqueue();
  }

  enqueue(opened = true) {
    this.job?.abort();
    this.body.replaceChildren();
    const { signal } = (this.job = new AbortController());
    try {
      const upload = this.request();
      this.settled ||= Boolean(upload.get("product"));
      this.state(this.words.waiting, "", 0);
      waiting.push(() => signal.aborted || this.check(upload, signal, opened));
    } catch (error) {
      this.fail(error);
    }
    listChanged();
    advance();
  }

  async check(upload, signal, opened) {
    const onProgress = (share) =>
      share < 1 ? this.state(this.words.sending, "", share) : this.state(this.words.reading, "", null);
    try {
      onProgress(0);
      this.applied = attach(upload);
      this.show(await ask("/verify", { form: upload, signal, onProgress }), opened);
      await this.followAccepted();
      announce(`${this.name}: ${this.part(".state").textContent}`);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  /** Until the result is that of the accepted findings as they now are, it is out of reach. */
  followAccepted() {
    // In turn, or the server might be left with the reports of the earlier text.
    const stale = () => this.facts.token && this.applied !== acceptedText();
    return (this.following = Promise.resolve(this.following).then(() => stale() && this.refresh(!this.body.hidden)));
  }

  async refresh(opened) {
    const [upload, { signal }] = [new FormData(), (this.job ??= new AbortController())];
    upload.set("token", this.token);
    this.applied = attach(upload);
    this.body.inert = true;
    try {
      this.show(await ask("/accepted/apply", { form: upload, signal }), opened);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
    this.body.inert = false;
  }

  show(markup, opened) {
    if (markup !== this.markup || !this.facts.token) this.body.innerHTML = this.markup = markup;
    const { token, tone, verdict, tally } = this.facts;
    if (this.token !== token) forget(this.token);
    this.token = token;
    this.state(`${verdict} · ${tally}`, tone);
    this.open(opened);
    listChanged();
  }

  fail(error) {
    this.state(this.words.unchecked, "error");
    showProblem(this.body, error);
    this.open(true);
    listChanged();
    if (NEEDS_AN_OPTION.test(error.key)) document.querySelector("#options").open = true;
  }

  clicked(event) {
    const { target } = event;
    if (target.matches(".fit")) this.fit(target);
    else if (target.matches(".transcribe")) this.transcribe(target);
    else if (target.matches(".undo")) this.review("/accepted/undo", target);
    else followLink(event);
  }

  /** Accepting moves a finding down the list, so the keyboard goes on to the one that takes its place. */
  review(path, control, fields = {}) {
    const { key } = control.dataset;
    const number = control.closest(".accept") && control.closest(".finding").dataset.number;
    const holder = control.closest(".reason, .taken");
    const inStatements = control.closest(".understood");
    return whileBusy(holder.querySelector("button"), holder.querySelector(".outcome"), async () => {
      await change(path, { token: this.token, key, ...fields });
      const finding = number ? `.finding[data-number="${number}"]` : `.finding:has([data-key="${key}"])`;
      this.part(inStatements ? ".understood > summary" : finding)?.focus();
      announce(`${this.name}: ${this.part(".state").textContent}`);
    });
  }

  fit(button) {
    const [place, upload] = [this.part(".draft"), new FormData(form)];
    upload.set("file_token", this.token);
    return whileBusy(button, place, async () => {
      place.innerHTML = await ask("/fit", { form: upload, signal: this.job?.signal });
      announce(place.querySelector("h3").textContent);
    });
  }

  transcribe(button) {
    const [place, upload] = [this.part(".onward .outcome"), new FormData()];
    upload.set("token", this.token);
    return whileBusy(button, place, async () => {
      const { product } = JSON.parse(await ask("/draft", { form: upload, signal: this.job?.signal }));
      place.replaceChildren();
      goTo("/product", { product });
    });
  }

  offerApprovals() {
    const select = this.part("select");
    const others = cards.filter((card) => card !== this);
    const options = others.map((card) => new Option(this.words.asApproval.replace("#name", () => card.name), card.id));
    if (!["", "lint", ...others.map((card) => card.id)].includes(this.against)) {
      options.push(new Option(this.words.removed, this.against));
    }
    const values = (each) => [...each].map((option) => option.value).join();
    // A list that is open would close if it were rebuilt.
    if (values(options) !== values([...select.options].slice(2))) {
      select.replaceChildren(select.options[0], select.options[1], ...options);
    }
    // It says what the result was held to, and that is nothing but itself where no product was recognised.
    select.value = this.against || (this.facts.command === "lint" ? "lint" : "");
    for (const control of [select.parentElement, this.part(".again")]) control.hidden = !this.held;
  }
}

function advance() {
  while (running < AT_ONCE && waiting.length) {
    running += 1;
    Promise.resolve(waiting.shift()()).finally(() => {
      running -= 1;
      done += 1;
      if (!running && !waiting.length) pairUp();
      advance();
    });
  }
  if (!running) done = 0;
  const total = done + running + waiting.length;
  offerWhole();
  const overall = document.querySelector("#overall");
  overall.hidden = total < 2;
  Object.assign(overall.querySelector("progress"), { max: total || 1, value: done });
  overall.lastElementChild.textContent = overall.dataset.text.replace("#done", done).replace("#total", total);
}

/** Only its content shows that a file is an approval, so its datasheet is then checked once more. */
function pairUp() {
  const open = cards.filter((card) => !card.settled && card.held);
  for (const [card, approval] of open.map((each) => [each, approvalFor(each, cards)])) {
    if (!approval) continue;
    approval.open(false);
    Object.assign(card, { against: approval.id, settled: true });
    card.enqueue(card.cameWith.length <= 2);
  }
}

function offerWhole() {
  whole.hidden = cards.length < 2;
  whole.inert = running > 0 || cards.some((card) => card.restoring);
}

function downloadReports(button, place) {
  return whileBusy(button, place, async () => {
    await Promise.all(cards.map((card) => card.followAccepted()));
    const upload = new FormData();
    for (const { name, facts, problem, words } of cards) {
      const fields = facts.token ? { token: facts.token } : { name, problem: problem ?? words.interrupted };
      for (const field of Object.entries(fields)) upload.append(...field);
    }
    await download("/reports", upload);
    place.replaceChildren();
  });
}

/** Returns false for a faulty product file: the documents that came with it must not be held to another. */
async function loadSettings(file) {
  if (await isProductFile(file)) return loadProduct(file);
  load(file);
  return true;
}

async function addFiles(files) {
  const settings = files.filter((file) => /\.toml$/i.test(file.name));
  for (const file of settings) if (!(await loadSettings(file))) return;
  const added = files.filter((file) => !settings.includes(file)).map((file) => new Card({ name: file.name, file }));
  cards.unshift(...added);
  list.prepend(...added.map((card) => card.element));
  for (const card of added) {
    card.cameWith = added;
    card.enqueue(added.length === 1);
  }
}

// The list outlasts a reload, a visit to another tab and a change of language. A file that was not checked
// stays in it, so that it is not taken for one that passed.
function listChanged() {
  for (const card of cards) card.offerApprovals();
  markUnneeded(list);
  offerWhole();
  const entries = cards.map(({ name, token, id, against, settled, facts, problem, restoring }) => ({
    ...{ name, token, id, against, settled, problem },
    checked: Boolean(facts.token || restoring),
  }));
  sessionStorage.setItem("documents", JSON.stringify(entries));
}

async function restore(card, { checked, problem }, opened) {
  if (!checked) return card.fail(new Error(problem ?? card.words.interrupted));
  card.state(card.words.waiting, "", null);
  await card.refresh(opened);
  card.restoring = false;
  await card.followAccepted();
  listChanged();
}

picker.addEventListener("change", () => {
  addFiles([...picker.files]);
  picker.value = "";
});
document.querySelector("#accepted-file").addEventListener("change", ({ target }) => {
  if (target.files.length) loadSettings(target.files[0]);
  target.value = "";
});
takeDrops("#drop", addFiles);
keepInAddress(form);
whole.querySelector("#all-again").onclick = () => {
  for (const card of cards) if (card.held) card.enqueue(!card.body.hidden);
};
whole.querySelector("#all-reports").onclick = ({ target }) => downloadReports(target, whole.lastElementChild);
keepAccepted(async () => {
  await Promise.all(cards.map((card) => card.followAccepted()));
  listChanged();
});
const earlier = JSON.parse(sessionStorage.getItem("documents") ?? "[]");
cards.push(...earlier.map((entry) => Object.assign(new Card(entry), { restoring: entry.checked })));
list.append(...cards.map((card) => card.element));
const datasheets = cards.filter((card) => !cards.some((other) => other.against === card.id));
cards.forEach((card, at) => restore(card, earlier[at], datasheets.length === 1 && datasheets[0] === card));
