import { ask, follow, forget, keepLogo, offerProducts } from "./page.js";

const form = document.querySelector("form");
let token;

offerProducts(form);
keepLogo();
follow(
  form,
  400,
  (signal) => ask("/generate", { form: new FormData(form), signal }),
  (place) => {
    forget(token);
    token = place.querySelector("[data-token]")?.dataset.token;
  },
);
