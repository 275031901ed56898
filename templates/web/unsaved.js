// Work that lives in this tab alone. Its page is marked in the navigation, and the browser asks before the tab goes.

const KEPT = "unsaved";
const OWN_LINK_TAKES = 1000; // milliseconds, at most, from a click to the leaving of the page
let leftAt = -Infinity;

const pages = () => new Set(JSON.parse(sessionStorage.getItem(KEPT)));

export function markUnsaved(unsaved) {
  const marked = pages();
  marked[unsaved ? "add" : "delete"](location.pathname);
  sessionStorage.setItem(KEPT, JSON.stringify([...marked]));
  showMarks();
}

function showMarks() {
  for (const tab of document.querySelectorAll(".top nav a")) {
    const unsaved = pages().has(tab.pathname);
    tab.classList.toggle("unsaved", unsaved);
    tab.title = unsaved ? document.body.dataset.unsaved : "";
  }
}

/** To another of our pages, which loses nothing. */
export function goTo(path, query) {
  leftAt = performance.now();
  location.assign(`${path}?${new URLSearchParams({ ...query, lang: document.documentElement.lang })}`);
}

/** Who ends tablegen has been asked already. */
export function ending() {
  leftAt = Infinity;
}

addEventListener("click", ({ target }) => {
  const link = target.closest?.("a[href]:not([href^='#'])");
  if (link?.origin === location.origin) leftAt = performance.now();
});
addEventListener("beforeunload", (event) => {
  if (pages().size && performance.now() > leftAt + OWN_LINK_TAKES) event.preventDefault();
});
showMarks();
