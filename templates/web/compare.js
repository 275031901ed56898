import { takeDrops } from "./drop.js";
import { announce, ask, forget, offerProducts, showProblem } from "./page.js";

const form = document.querySelector("#options form");
const answer = document.querySelector("#answer");
const swap = document.querySelector("#swap");
const KEPT = "comparison";
const files = { old: null, new: null };
let newest;

function say(text, ...before) {
  const line = Object.assign(document.createElement("p"), { className: "empty" });
  line.append(...before, ` ${text}`);
  answer.replaceChildren(line);
}

async function show(request) {
  newest?.abort();
  const { signal } = (newest = new AbortController());
  say(answer.dataset.working, document.createElement("progress"));
  try {
    answer.innerHTML = await request(signal);
    const { gist, token } = answer.querySelector("[data-token]").dataset;
    sessionStorage.setItem(KEPT, token);
    announce(gist);
  } catch (error) {
    if (signal.aborted) return;
    sessionStorage.removeItem(KEPT);
    showProblem(answer, error);
    if (/password/.test(error.key)) document.querySelector("#options").open = true;
  }
}

function compare() {
  forget(sessionStorage.getItem(KEPT));
  sessionStorage.removeItem(KEPT);
  newest?.abort();
  const upload = new FormData(form);
  for (const [name, file] of Object.entries(files)) {
    const label = document.getElementById(name).parentElement.querySelector(".file");
    label.textContent = file?.name ?? label.dataset.none;
    label.classList.toggle("given", Boolean(file));
    upload.set(name, file);
  }
  swap.disabled = false;
  if (files.old && files.new) show((signal) => ask("/compare", { form: upload, signal }));
  else say(answer.dataset.waiting);
}

for (const name of Object.keys(files)) {
  document.getElementById(name).addEventListener("change", ({ target }) => {
    files[name] = target.files[0] ?? files[name];
    target.value = "";
    compare();
  });
}
swap.addEventListener("click", () => {
  [files.old, files.new] = [files.new, files.old];
  compare();
});
takeDrops(".edition", (dropped, zone) => {
  if (dropped.length > 1) [files.old, files.new] = dropped.sort((a, b) => a.lastModified - b.lastModified);
  else files[zone?.querySelector("input").id ?? (files.old ? "new" : "old")] = dropped[0];
  compare();
});
offerProducts(form);
form.addEventListener("input", ({ target }) => target.id === "product" && compare());
form.addEventListener("change", ({ target }) => target.id === "password" && compare());
const kept = sessionStorage.getItem(KEPT);
swap.disabled = Boolean(kept); // the browser no longer has the files
if (kept) show((signal) => ask(`/results/${kept}`, { signal }));
else compare();
