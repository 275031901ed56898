import { takeDrops } from "./drop.js";
import { ask, follow, forget, offerProducts } from "./page.js";

const form = document.querySelector("#audit");
let token;

const loadProduct = offerProducts(form);
takeDrops("form", ([file]) => loadProduct(file));
follow(
  form,
  400,
  (signal) => ask("/audit", { form: new FormData(form), signal }),
  (place) => {
    forget(token);
    token = place.querySelector("[data-token]")?.dataset.token;
  },
);
