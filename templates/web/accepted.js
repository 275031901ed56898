// The file of accepted findings. The browser holds its text, so that no expiry on the server can lose a review.
import { announce, ask, showProblem } from "./page.js";
import { markUnsaved } from "./unsaved.js";

const panel = document.querySelector("#accepted");
const [entries, problem, picker] = ["details", ".outcome", "input"].map((each) => panel.querySelector(each));
const KEPT = "accepted-findings";
let { file, unsaved } = JSON.parse(sessionStorage.getItem(KEPT)) ?? { file: null, unsaved: false };
let onChange;
let last = Promise.resolve();

/** Adds the file to a request, and returns its text. */
export function attach(form) {
  if (file) form.set("accepted", new Blob([file.text]), file.name);
  return acceptedText();
}

export function acceptedText() {
  return file?.text;
}

/** One change at a time, each to the text that the one before has left. */
function inTurn(work) {
  const done = last.then(work);
  last = done.catch(() => {});
  return done;
}

export function change(path, fields) {
  return inTurn(async () => {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.set(name, value);
    attach(form);
    await take(JSON.parse(await ask(path, { form })), true);
  });
}

function take(listed, changed) {
  [file, unsaved] = [listed && { name: listed.name, text: listed.text }, changed];
  entries.innerHTML = listed?.markup ?? "";
  problem.replaceChildren();
  showState();
  return onChange();
}

function showState() {
  sessionStorage.setItem(KEPT, JSON.stringify({ file, unsaved }));
  markUnsaved(unsaved);
  for (const part of panel.querySelectorAll(".with-file")) part.hidden = !file;
  panel.querySelector(".unsaved").hidden = !unsaved;
  panel.querySelector(".file").textContent = file?.name ?? "";
}

/** Say which entries apply to none of the documents in the list. */
export function markUnneeded(list) {
  for (const entry of entries.querySelectorAll("li")) {
    const needed = list.querySelector(`.undo[data-key="${entry.dataset.key}"]`);
    entry.querySelector(".unneeded").hidden = Boolean(needed) || !list.querySelector(".checked");
  }
}

async function attempt(work) {
  try {
    await work();
    announce(entries.querySelector("summary")?.textContent ?? "");
  } catch (error) {
    showProblem(problem, error);
  }
}

const mayDiscard = () => !unsaved || confirm(panel.dataset.discard);

/** Both kinds end in .toml, and only a product has an id. */
export async function isProductFile(chosen) {
  return /^\s*id\s*=/m.test(await chosen.text().catch(() => ""));
}

export function load(chosen) {
  const form = new FormData();
  form.set("accepted", chosen);
  if (mayDiscard()) attempt(() => inTurn(async () => take(JSON.parse(await ask("/accepted", { form })), false)));
}

panel.querySelector("#save-accepted").addEventListener("click", () =>
  inTurn(() => {
    const href = URL.createObjectURL(new Blob([file.text], { type: "application/toml" }));
    Object.assign(document.createElement("a"), { href, download: file.name }).click();
    unsaved = false;
    showState();
  }),
);
panel.querySelector("#close-accepted").addEventListener("click", () => {
  if (mayDiscard()) inTurn(() => take(null, false)).then(() => picker.focus());
});
entries.addEventListener("click", async ({ target }) => {
  if (!target.matches(".undo")) return;
  await attempt(() => change("/accepted/undo", { key: target.dataset.key }));
  entries.querySelector("summary").focus();
});

/** `listener` brings the documents up to date after each change. */
export function keepAccepted(listener) {
  onChange = listener;
  showState();
  if (!file) return;
  const form = new FormData();
  attach(form);
  attempt(() => inTurn(async () => take(JSON.parse(await ask("/accepted", { form })), unsaved)));
}
