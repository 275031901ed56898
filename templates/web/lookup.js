import { work } from "./design.js";

function scrollToCellsRead(place) {
  const cell = [...place.querySelectorAll("td.read")].at(-1);
  const frame = cell?.closest(".scroll");
  if (cell) frame.scrollLeft = cell.offsetLeft + 2 * cell.offsetWidth - frame.clientWidth;
}

work({ onAnswer: scrollToCellsRead });
