// The Product page. It holds a file's text and what was typed since; the server makes a new text of the two.
import { takeDrops } from "./drop.js";
import { announce, ask, download, keepLogo, reveal, showProblem } from "./page.js";
import { goTo, markUnsaved } from "./unsaved.js";

const [form, answer, trouble, start] = ["#editor", "#answer", "#trouble", ".start"].map((each) =>
  document.querySelector(each),
);
const [documents, password] = ["#documents", "#password"].map((each) => document.querySelector(each));
const KEPT = "product-file";
const PAUSE = 350; // milliseconds
let state = { text: "", file: "", edits: {} };
let unsaved = false;
let newest, timer, rebuilding;

function body(fields = {}, sent = state) {
  const data = new FormData();
  data.set("file", new Blob([JSON.stringify(sent)]), "state.json");
  for (const [name, value] of Object.entries(fields)) data.set(name, value);
  return data;
}

// Another tab of the page, the other language or a reload finds the work as it was left.
function keep() {
  sessionStorage.setItem(KEPT, JSON.stringify({ state, unsaved }));
  markUnsaved(unsaved);
}

/** Runs a request that gives a new form. Until it has, nothing can be typed, and so nothing is lost. */
async function rebuild(path, data) {
  const opened = new Map([...form.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part.open]));
  form.inert = true;
  rebuilding?.abort();
  const { signal } = (rebuilding = new AbortController());
  try {
    const made = JSON.parse(await ask(path, { form: data, signal }));
    state = { text: made.text, file: made.file, edits: {} };
    form.innerHTML = made.markup;
    form.querySelector("#text").value = made.text;
    if (path === "/product/form") {
      for (const part of form.querySelectorAll("[data-part]")) part.open = opened.get(part.dataset.part) ?? part.open;
    } else unsaved = false;
    trouble.replaceChildren();
    changed(0);
    return made;
  } catch (error) {
    if (signal.aborted) return null;
    showProblem(trouble, error);
    if (/password/.test(error.key)) document.querySelector("#options").hidden = false;
    trouble.scrollIntoView({ block: "nearest" });
    return null;
  } finally {
    form.inert = signal.aborted;
  }
}

function changed(delay) {
  keep();
  newest?.abort();
  newest = new AbortController();
  answer.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(preview, delay, newest);
}

async function preview({ signal }) {
  try {
    const shown = JSON.parse(await ask("/product/preview", { form: body(), signal }));
    if (signal.aborted) return;
    answer.innerHTML = shown.markup;
    const text = form.querySelector("#text");
    if (!text.dataset.typed) text.value = shown.text;
    for (const place of form.querySelectorAll("[data-name]")) annotate(place, shown);
    const gist = answer.querySelector("[data-gist]");
    announce(gist.dataset.gist || gist.firstChild.textContent);
  } catch (error) {
    if (signal.aborted) return;
    showProblem(answer, error);
  }
  answer.ariaBusy = "false";
}

function annotate(place, { formulas, mistakes }) {
  const mistake = mistakes[place.dataset.name];
  place.querySelector(":scope > .mistake").innerHTML = mistake ?? "";
  place.querySelector(":scope > :is(input, select, textarea)")?.setAttribute("aria-invalid", Boolean(mistake));
  const typeset = place.querySelector(":scope > .typeset");
  if (typeset) typeset.innerHTML = formulas[place.dataset.name] ?? "";
  if (mistake) reveal(place);
}

function focusIn(place) {
  if (!place) return;
  reveal(place);
  place.querySelector("input, select, textarea")?.focus();
}

/** Until an id is typed, it follows the name. */
function suggestId(name) {
  const id = form.querySelector("[name=id]");
  if (id.value && id.value !== id.dataset.suggested) return;
  const words = name.toLowerCase().replace(/ß/g, "ss").normalize("NFD").replace(/\u0308/g, "e").replace(/\p{M}/gu, "");
  state.edits.id = id.value = id.dataset.suggested = words.match(/[a-z0-9]+/g)?.join("-") ?? "";
}

/** What is typed into the file's text counts only once it is applied, and would be lost without a word. */
function textIsPending() {
  const text = form.querySelector("#text");
  if (!text?.dataset.typed) return false;
  showProblem(text.nextElementSibling, new Error(text.dataset.pending));
  reveal(text);
  form.querySelector("#apply").focus();
  return true;
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", ({ target }) => {
  if (target.id === "text") {
    target.dataset.typed = "yes";
    markUnsaved(true);
  }
  if (!target.name) return;
  if (target.name === "name") suggestId(target.value);
  const ticked = [...target.closest(".field").querySelectorAll(":checked")].map((each) => each.value);
  state.edits[target.name] = target.type === "checkbox" ? ticked.join(";") : target.value;
  unsaved = true;
  changed(PAUSE);
});

form.addEventListener("click", async ({ target }) => {
  const part = target.closest("[data-part]")?.dataset.part;
  const inPart = (selector) => form.querySelector(`[data-part=${part}] ${selector}`);
  if (target.matches("[data-add], [data-remove]") && textIsPending()) return;
  if (target.matches("[data-add], [data-remove], #apply")) unsaved = true;
  if (target.matches("[data-add]")) {
    const fields = { add: inPart(".adder select").value, name: inPart(".adder input")?.value ?? "" };
    const made = await rebuild("/product/form", body(fields));
    focusIn(made?.added ? form.querySelector(`.entry[data-name="${CSS.escape(made.added)}"]`) : inPart(".adder"));
  } else if (target.matches("[data-remove]")) {
    await rebuild("/product/form", body({ remove: target.dataset.remove }));
    focusIn(inPart(".adder"));
  } else if (target.matches("#apply")) {
    await rebuild("/product/form", body({}, { ...state, text: form.querySelector("#text").value, edits: {} }));
    form.querySelector("#apply").focus();
  }
});

answer.addEventListener("click", ({ target }) => {
  if (target.id === "to-mistake") focusIn(form.querySelector(".mistake:not(:empty)")?.parentElement);
});

function begin(name, ...values) {
  if (unsaved && !confirm(start.dataset.discard)) return Promise.resolve(null);
  const data = new FormData();
  for (const value of values) data.append(name, value);
  if (name === "documents") {
    data.set("password", password.value);
    trouble.replaceChildren(document.createElement("progress"), ` ${documents.dataset.busy}`);
  }
  return rebuild("/product/start", data);
}

function transcribe(files) {
  password.onchange = () => transcribe(files);
  return begin("documents", ...files);
}

documents.addEventListener("change", () => {
  if (documents.files.length) transcribe([...documents.files]);
  documents.value = "";
});

function open(files) {
  return files.length === 1 && /\.toml$/i.test(files[0].name) ? begin("file", files[0]) : transcribe(files);
}

takeDrops(".start", open);

document.querySelector("#begin").addEventListener("click", () => begin("product", start.querySelector("select").value));
document.querySelector("#open").addEventListener("change", ({ target }) => {
  if (target.files.length) open([...target.files]).finally(() => (target.value = ""));
});

async function attempt(work) {
  if (textIsPending()) return;
  try {
    await work();
    trouble.replaceChildren();
  } catch (error) {
    showProblem(trouble, error);
    trouble.scrollIntoView({ block: "nearest" });
  }
}

document.querySelector("#save").addEventListener("click", () =>
  attempt(async () => {
    await download("/product/file", body());
    unsaved = false;
    keep();
  }),
);
for (const button of document.querySelectorAll("[data-page]")) {
  button.addEventListener("click", () =>
    attempt(async () => {
      const { value } = JSON.parse(await ask("/product/use", { form: body() }));
      goTo(button.dataset.page, { product: value });
    }),
  );
}

// A long form lies between the keyboard and that button.
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  document.querySelector("#save").click();
});

keepLogo();
const kept = JSON.parse(sessionStorage.getItem(KEPT));
if (kept) ({ state, unsaved } = kept);
history.replaceState(null, "", `?lang=${document.documentElement.lang}`);
const linked = start.dataset.given && (await begin("product", start.dataset.given));
if (!linked) {
  const problem = [...trouble.childNodes];
  await (kept ? rebuild("/product/form", body()) : begin("product", ""));
  trouble.append(...problem);
}
