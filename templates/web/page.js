// What all pages share: talking to the server, the product's choices, and answers that follow a form.
import { ending } from "./unsaved.js";

export const words = document.body.dataset;

export class Refusal extends Error {
  constructor(text, key = "", field = "") {
    super(text);
    Object.assign(this, { key, field });
  }
}

/** The server's answer as text. A refusal carries the server's own explanation. */
export function ask(path, { method, query, form, signal, onProgress } = {}) {
  return new Promise((resolve, reject) => {
    const files = [...(form?.values() ?? [])].filter((value) => value instanceof File);
    if (files.some((file) => file.size > words.uploadBytes)) throw new Refusal(words.tooLarge);
    const search = new URLSearchParams(query);
    search.set("lang", document.documentElement.lang);
    // Unlike fetch, this reports an upload's progress.
    const request = new XMLHttpRequest();
    request.open(method ?? (form ? "POST" : "GET"), `${path}?${search}`);
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    const header = (name) => request.getResponseHeader(`Tablegen-${name}`);
    request.onload = () =>
      request.status < 300
        ? resolve(request.responseText)
        : reject(new Refusal(request.responseText, header("Error"), header("Field")));
    request.onerror = async () => {
      // A folder, or a file that was saved again since it was chosen, fails as a stopped server does.
      const reads = await Promise.allSettled(files.map((file) => file.slice(0, 1).arrayBuffer()));
      reject(new Refusal(reads.some((read) => read.reason) ? words.unreadable : words.offline));
    };
    request.onabort = () => reject(signal.reason);
    signal?.addEventListener("abort", () => request.abort());
    request.send(form);
  });
}

/** For a route that answers with the address of a file. */
export async function download(path, form) {
  const { address } = JSON.parse(await ask(path, { form }));
  Object.assign(document.createElement("a"), { href: address, download: "" }).click();
}

export function forget(token) {
  if (token) ask(`/results/${token}`, { method: "DELETE" }).catch(() => {}); // it expires anyway
}

export function announce(text) {
  document.querySelector("#announcer").textContent = text;
}

export function showProblem(place, error) {
  const banner = Object.assign(document.createElement("p"), { className: "banner error" });
  banner.textContent = error.message;
  banner.dataset.gist = "";
  if (error.field) [banner.id, banner.dataset.field] = [`${error.field}-fault`, error.field];
  place.replaceChildren(banner);
  announce(error.message);
}

export async function whileBusy(button, place, work) {
  if (button.ariaDisabled === "true") return;
  button.ariaDisabled = "true";
  place.replaceChildren(document.createElement("progress"), ` ${button.dataset.busy ?? ""}`);
  try {
    await work();
  } catch (error) {
    showProblem(place, error);
  }
  button.ariaDisabled = "false";
}

export function reveal(place) {
  for (let part = place.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
}

export function showField(input, shown) {
  input.closest(".field").hidden = !shown;
  input.disabled = !shown;
}

/**
 * Fill the product's select, and keep basis, variant and thickness to what the chosen product has.
 * Returns the function that loads a product file and chooses it. That tells whether it could.
 */
export function offerProducts(form, onProduct = () => {}) {
  const names = ["product", "basis", "variant", "thickness"];
  const [product, basis, variant, thickness] = names.map((name) => document.getElementById(name));
  const products = new Map();
  const automatic = form.dataset.automatic ? [["", form.dataset.automatic]] : [];

  let lastThickness = thickness?.dataset.given; // outlasts a look at a product that lacks it
  thickness?.addEventListener("input", () => (lastThickness = thickness.value));

  function add(described) {
    products.set(described.value, described);
    [...product.options].find((option) => option.text === described.name)?.remove();
    product.add(new Option(described.name, described.value));
  }

  function fill(select, choices) {
    if (!select) return;
    const given = select.dataset.given;
    const wanted = given || (select === thickness && lastThickness) || select.value;
    const options = choices.map(([value, text]) => new Option(text, value));
    // What a link asks for is never swapped for something else: the server says what is wrong with it.
    if (given && !options.some((option) => option.value === given)) options.push(new Option(given, given));
    select.replaceChildren(...options);
    if (options.some((option) => option.value === wanted)) select.value = wanted;
    select.dataset.given = "";
    showField(select, options.length > automatic.length);
  }

  function adapt() {
    const chosen = products.get(product.value);
    const bases = chosen?.basis ?? products.values().next().value.basis;
    fill(basis, [...automatic, ...bases]);
    fill(variant, [...automatic, ...(chosen?.variant ?? [])]);
    fill(thickness, chosen?.thickness[variant?.value ?? ""] ?? []);
    onProduct(chosen);
  }

  JSON.parse(product.dataset.products).forEach(add);
  const given = product.dataset.given;
  if (given && !products.has(given)) product.add(new Option(product.dataset.unknown, given));
  if (given) product.value = given;
  product.addEventListener("input", () => {
    // Each product starts from its own default, and not from the last one's basis or variant.
    for (const select of [basis, variant]) select?.replaceChildren();
    adapt();
  });
  variant?.addEventListener("input", adapt);
  adapt();

  const picker = form.querySelector("#product-file");
  const problem = form.querySelector("#product-problem");
  picker.addEventListener("input", (event) => event.stopPropagation());
  product.addEventListener("input", () => problem.replaceChildren());
  picker.addEventListener("change", () => {
    if (picker.files.length) load(picker.files[0]);
    picker.value = "";
  });
  form.addEventListener("submit", (event) => event.preventDefault());

  async function load(file) {
    const upload = new FormData();
    upload.set("file", file);
    reveal(product);
    try {
      const described = JSON.parse(await ask("/products", { form: upload }));
      add(described);
      product.value = described.value;
      product.dispatchEvent(new Event("input", { bubbles: true }));
      return true;
    } catch (error) {
      showProblem(problem, error);
      return false;
    }
  }
  return load;
}

/** The server keeps the logo for this visit. A form around its field hears of each change. */
export function keepLogo() {
  const field = document.querySelector("#logo-field");
  const [picker, kept, problem] = field.querySelectorAll("input, .kept, div");

  async function change(request) {
    try {
      const name = await ask("/logo", request);
      kept.querySelector("b").textContent = name;
      kept.hidden = !name;
      problem.replaceChildren();
      field.dispatchEvent(new Event("input", { bubbles: true }));
    } catch (error) {
      showProblem(problem, error);
    }
    picker.value = "";
  }

  picker.addEventListener("input", (event) => event.stopPropagation());
  picker.addEventListener("change", () => {
    const form = new FormData();
    form.set("file", picker.files[0]);
    if (picker.files.length) change({ form });
  });
  kept.querySelector("button").addEventListener("click", () => change({ method: "DELETE" }).then(() => picker.focus()));
}

/** The form's filled fields, as far as an address may hold them. */
export function typed(form) {
  const kept = ([name, value]) => name !== "password" && typeof value === "string" && value;
  return new URLSearchParams([...new FormData(form)].filter(kept));
}

/** A reload, the other language and a visit to another page then find the form as it was left. */
export function keepInAddress(form) {
  form.addEventListener("input", () => {
    history.replaceState(null, "", `?${typed(form)}`);
    linkOtherLanguage(typed(form));
  });
  linkOtherLanguage(typed(form));
}

/**
 * Keep #answer and the address in step with the form. From the first keystroke the old answer is greyed and
 * out of reach, and only the answer to the newest inputs is ever shown.
 */
export function follow(form, pause, request, onAnswer) {
  const place = document.querySelector("#answer");
  let newest, timer;

  async function refresh({ signal }) {
    history.replaceState(null, "", `?${typed(form)}`);
    try {
      const markup = await request(signal);
      if (signal.aborted) return;
      place.innerHTML = markup;
    } catch (error) {
      if (signal.aborted) return;
      showProblem(place, error);
    }
    place.inert = false;
    place.ariaBusy = "false";
    const gist = place.querySelector("[data-gist]");
    const text = gist ? gist.dataset.gist || gist.textContent : "";
    announce(text);
    onAnswer(place, text);
  }

  function changed(delay) {
    newest?.abort();
    newest = new AbortController();
    place.inert = true;
    place.ariaBusy = "true";
    clearTimeout(timer);
    timer = setTimeout(refresh, delay, newest);
    linkOtherLanguage(typed(form));
  }

  form.addEventListener("input", () => changed(pause));
  changed(0);
}

function linkOtherLanguage(search) {
  const link = document.querySelector("#language");
  search.set("lang", link.hreflang);
  link.search = search;
}

// Each tab leads back to what was typed there.
addEventListener("pagehide", () => {
  const search = new URLSearchParams(location.search);
  search.delete("lang");
  sessionStorage.setItem(location.pathname, search);
});
for (const tab of document.querySelectorAll(".top nav a:not([aria-current])")) {
  tab.search = sessionStorage.getItem(tab.pathname) ?? "";
}

const end = document.querySelector("#end");
end.addEventListener("click", async () => {
  if (!confirm(end.dataset.question)) return;
  const place = document.querySelector("#ended");
  try {
    const text = await ask("/end", { method: "POST" });
    ending();
    place.replaceChildren(Object.assign(document.createElement("p"), { className: "banner pass", textContent: text }));
  } catch (error) {
    showProblem(place, error);
  }
  place.hidden = false;
  place.focus();
});
