import { takeDrops } from "./drop.js";
import { ask, follow, forget, keepLogo, offerProducts } from "./page.js";

const form = document.querySelector("form");
let token;

const loadProduct = offerProducts(form, (product) => {
  for (const part of form.querySelectorAll("[data-needs]")) {
    part.hidden = !product?.traits.includes(part.dataset.needs);
    for (const input of part.querySelectorAll("input")) input.disabled = part.hidden;
  }
});
keepLogo();
takeDrops("form", ([file]) => loadProduct(file));
follow(
  form,
  400,
  (signal) => ask("/generate", { form: new FormData(form), signal }),
  (place) => {
    forget(token);
    token = place.querySelector("[data-token]")?.dataset.token;
  },
);
