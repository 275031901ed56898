import { answer, form, work } from "./design.js";
import { takeDrops } from "./drop.js";
import { ask, forget, showProblem } from "./page.js";

const [picker, drop, bench, columns, room] = ["file", "drop", "schedule-bench", "columns", "room"].map((id) =>
  document.getElementById(id),
);
const token = form.querySelector("[name=schedule]");
let fileName, uploads = 0;

function adapt() {
  bench.hidden = !token.value;
  room.hidden = room.disabled = !form.querySelector("#size_missing").checked;
}

async function open(file) {
  if (!file) return;
  const number = ++uploads;
  const upload = new FormData();
  upload.set("file", file);
  // A corrected file keeps the choices for its headings. A column known only by its number may have moved.
  const kept = [...new FormData(form)].filter(([name]) => file.name === fileName && /^(column|unit):(?!#\d+$)/.test(name));
  columns.replaceChildren(...kept.map(([name, value]) => Object.assign(document.createElement("input"), { type: "hidden", name, value })));
  // The last file's results must not stand beside this one, even if it is refused.
  forget(token.value);
  token.value = "";
  drop.nextElementSibling.replaceChildren();
  form.dispatchEvent(new Event("input"));
  try {
    const name = await ask("/schedule", { form: upload });
    if (number !== uploads) return forget(name);
    [token.value, fileName] = [name, file.name];
    form.dispatchEvent(new Event("input"));
  } catch (error) {
    showProblem(drop.nextElementSibling, error);
  }
}

/** The columns come with each answer. The control in use is left alone, so that it keeps the focus. */
function showColumns(place) {
  const fresh = place.querySelector("template")?.content;
  if (!fresh) return;
  const [shown, wanted] = [columns, fresh].map((each) => [...each.querySelectorAll(".column")]);
  if (!shown.length) return columns.replaceChildren(fresh);
  shown.forEach((column, at) => {
    column.className = wanted[at].className;
    column.querySelector("option").text = wanted[at].querySelector("option").text;
    const [now, next] = [column, wanted[at]].map((each) => each.querySelector(".settle"));
    if (!now.contains(document.activeElement) && !now.isEqualNode(next)) now.replaceWith(next);
  });
}

columns.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  const select = target.closest(".column").querySelector("select");
  select.value = target.value;
  select.focus();
  form.dispatchEvent(new Event("input"));
});
picker.addEventListener("change", () => {
  open(picker.files[0]);
  picker.value = "";
});
takeDrops("#drop", ([file]) => open(file));
form.addEventListener("input", adapt);
adapt();
work({ pause: 300, request: (signal) => (token.value ? answer(signal) : ""), onAnswer: showColumns });
