// What the engineers' pages share: fields that follow the product and the shape, and the answer beside them.
import { announce, ask, follow, offerProducts, reveal, showField, typed } from "./page.js";

export const form = document.querySelector("form");
const glance = document.querySelector("#glance");
// Where no product is chosen, any of those shipped may be meant.
const ANY = ["design", "elements"];
let traits = ANY;

function adapt() {
  const given = new FormData(form);
  const shape = given.get("strip") ? "strip" : (given.get("shape") ?? "rectangle");
  for (const part of form.querySelectorAll("[data-shapes], [data-needs]")) {
    const { shapes, needs } = part.dataset;
    const shown = (!shapes || shapes.split(" ").includes(shape)) && (!needs || traits.includes(needs));
    if (part.matches(".field")) showField(part.querySelector("input"), shown);
    else part.hidden = !shown;
  }
  for (const unit of form.querySelectorAll("[data-force]")) unit.textContent = shape === "strip" ? "kN/m" : "kN";
  for (const label of form.querySelectorAll("[data-permissible]")) {
    label.textContent = label.dataset[traits.includes("permissible") ? "permissible" : "design"];
  }
}

function afterAnswer(place, gist) {
  for (const input of form.querySelectorAll(".with-unit input")) {
    const fault = place.querySelector(`[data-field="${input.name}"]`);
    if (fault) reveal(input);
    input.ariaInvalid = String(Boolean(fault));
    input.setAttribute("aria-describedby", `${input.name}-unit ${fault?.id ?? ""}`.trim());
  }
  // On a phone the answer lies below the form, so its gist stays in sight.
  glance.textContent = gist;
  glance.hidden = !gist;
  const banner = place.querySelector(".banner.verdict, .banner.error");
  glance.className = ["error", "warning", "pass"].find((tone) => banner?.classList.contains(tone)) ?? "note";
}

/** Answers follow the form, from the page's own /answer unless `request` is given. */
export function work({ pause = 120, request, onAnswer } = {}) {
  offerProducts(form, (product) => (traits = product?.traits ?? ANY));
  form.addEventListener("input", adapt);
  adapt();
  follow(form, pause, request ?? answer, (place, gist) => {
    afterAnswer(place, gist);
    onAnswer?.(place);
  });
}

export function answer(signal) {
  return ask(`${location.pathname}/answer`, { query: typed(form), signal });
}

document.querySelector("#answer").addEventListener("click", async ({ target }) => {
  if (target.dataset.fill) {
    const values = Object.entries(JSON.parse(target.dataset.fill));
    for (const [name, value] of values) document.getElementById(name).value = value;
    form.querySelector("[data-shapes] input:enabled").focus();
    form.dispatchEvent(new Event("input"));
  } else if (target.dataset.copied) {
    const [copy] = await Promise.allSettled([navigator.clipboard.writeText(location.href)]);
    target.textContent = copy.reason ? target.dataset.uncopied : target.dataset.copied;
    announce(target.textContent);
  }
});
