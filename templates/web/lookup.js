import { announce, ask, follow, offerProducts, showField, typed } from "./page.js";

const form = document.querySelector("form");
const glance = document.querySelector("#glance");

function adaptToShape() {
  const shape = new FormData(form).get("shape");
  for (const field of form.querySelectorAll("[data-shapes]")) {
    showField(field.querySelector("input"), field.dataset.shapes.split(" ").includes(shape));
  }
  for (const unit of form.querySelectorAll("[data-force]")) unit.textContent = shape === "strip" ? "kN/m" : "kN";
}

function afterAnswer(place, gist) {
  for (const input of form.querySelectorAll("input[inputmode]")) {
    const fault = place.querySelector(`[data-field="${input.name}"]`);
    input.ariaInvalid = String(Boolean(fault));
    input.setAttribute("aria-describedby", `${input.name}-unit ${fault?.id ?? ""}`.trim());
  }
  // On a phone the answer lies below the form, so its gist stays in sight.
  glance.textContent = gist;
  glance.hidden = !gist;
  glance.className = place.querySelector(".banner.error") ? "error" : place.querySelector(".banner.pass") ? "pass" : "note";
  const cell = [...place.querySelectorAll("td.read")].at(-1);
  const frame = cell?.closest(".scroll");
  if (cell) frame.scrollLeft = cell.offsetLeft + 2 * cell.offsetWidth - frame.clientWidth;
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

offerProducts(form, (product) => showField(form.querySelector("#elements"), product?.traits.includes("elements")));
form.addEventListener("input", adaptToShape);
adaptToShape();
follow(form, 120, (signal) => ask("/lookup/answer", { query: typed(form), signal }), afterAnswer);
