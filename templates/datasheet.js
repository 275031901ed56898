// Row and column highlighting, and the calculator. datasheet.html defines the names in capitals.

const MARK = document.documentElement.lang === "de" ? "," : ".";
const DASH = "–";
const form = document.querySelector("#calculator form");
const byId = (id) => document.getElementById(id);

function parse(text) {
  const plain = text.trim().replace(",", ".");
  return /^(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

// 1.200 is twelve hundred to a German, and 1,200 to an Englishman.
const hasThousands = (text) => /^[1-9]\d{0,2}[.,]\d{3}$/.test(text.trim()) && !text.includes(MARK);

const figure = (value, decimals) => roundPrinted(value, decimals).toFixed(decimals).replace(".", MARK);
const plainly = (size) => String(size).replace(".", MARK);

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

// Highlighting

const lengthHeadings = (table) => [...(table.tHead.rows[2]?.cells ?? [])];

function mark(name, cells) {
  for (const cell of document.querySelectorAll(`.${name}`)) cell.classList.remove(name);
  for (const cell of cells) cell.classList.add(name);
}

function crosshair(cell) {
  const table = cell.closest("table");
  const row = cell.parentElement;
  const column = [...table.tBodies[0].rows].map((each) => each.cells[cell.cellIndex]);
  const heading = [...table.tHead.rows].at(-1).cells;
  const above = heading[heading.length - (row.cells.length - cell.cellIndex)];
  return [...row.cells, ...column, ...(above ? [above] : [])];
}

document.addEventListener("pointerover", (event) => {
  const cell = event.target.closest("table.values tbody td");
  mark("lit", cell ? crosshair(cell) : []);
});

// Interpolation reads the tables on this page, as an engineer would.

function readTables() {
  const printed = [];
  for (const table of document.querySelectorAll('table.values:not([data-kind="elements"])')) {
    const columns = [...table.querySelectorAll("col")].map((column) => column.dataset);
    const lengths = lengthHeadings(table).map((heading) => parse(heading.textContent));
    const cap = table.querySelector("td b")?.textContent;
    for (const row of table.tBodies[0].rows) {
      const axis = row.querySelector("th");
      for (const cell of row.querySelectorAll("td")) {
        const { quantity, thickness } = columns[cell.cellIndex];
        const text = cell.textContent || cap;
        printed.push({
          cell, quantity, text,
          variant: table.dataset.variant,
          isStrip: table.dataset.kind === "strip",
          t: Number(thickness),
          width: parse(axis.textContent),
          length: quantity === "sigma_Rd" ? lengths[cell.cellIndex - axis.cellIndex - 1] : null,
        });
      }
    }
  }
  return printed;
}

const PRINTED = readTables();

// The one or two values of an axis that enclose a position, each with its weight; none beyond the axis.
function around(axis, position) {
  if (axis.includes(position)) return [[position, 1]];
  const below = Math.max(...axis.filter((value) => value < position));
  const above = Math.min(...axis.filter((value) => value > position));
  const share = (position - below) / (above - below);
  return Number.isFinite(above - below) ? [[below, 1 - share], [above, share]] : [];
}

// Null where a cell that is needed lies outside the table or is a dash.
function reading(table, quantity, width, length = null) {
  const cells = table.filter((cell) => cell.quantity === quantity);
  const axis = (name) => [...new Set(cells.map((cell) => cell[name]))];
  const used = around(axis("width"), width).flatMap(([row, rowWeight]) =>
    around(axis("length"), length).map(([column, columnWeight]) => ({
      ...cells.find((cell) => cell.width === row && cell.length === column),
      weight: rowWeight * columnWeight,
    })));
  const value = used.reduce((sum, cell) => sum + parse(cell.text) * cell.weight, 0);
  return used.length && !Number.isNaN(value) ? { value, used } : null;
}

function interpolate({ variant, shape, t, width, length, n }) {
  const isStrip = shape === "strip";
  if (shape === "round" || (isStrip && n < STRIP_ELEMENTS)) return { used: [] };
  const table = PRINTED.filter((cell) => cell.variant === variant && cell.t === t && cell.isStrip === isStrip);
  const rotation = reading(table, "alpha", width);
  const load = isStrip
    ? reading(table, "F_Rd", width)
    : reading(table, "sigma_Rd", width, length) ?? reading(table, "sigma_Rd", length, width);
  return {
    sigma_Rd: load ? load.value / (isStrip ? width : 1) : undefined,
    F_Rd: load ? load.value * (isStrip ? 1 : (width * length) / 1000) : undefined,
    alpha: rotation?.value,
    used: [load, rotation].flatMap((each) => each?.used ?? []),
  };
}

// The calculator

// The bearing in the form, and the faults of its fields.
function readForm() {
  const field = (name) => form.querySelector(`[name="${name}"]`);
  const bearing = { variant: field("variant").value, shape: field("shape").value, t: Number(field("thickness").value) };
  byId("length-field").hidden = bearing.shape !== "rectangle";
  byId("width-field").querySelector("span span").textContent = bearing.shape === "round" ? WORDS.diameter : WORDS.width;
  const faults = [];
  for (const input of form.querySelectorAll("label:not([hidden]) input")) {
    const [value, isCount] = [parse(input.value), input.name === "elements"];
    const valid = value > 0 && Number.isFinite(value) && !hasThousands(input.value) && (!isCount || Number.isInteger(value));
    input.setAttribute("aria-invalid", !valid);
    const label = input.parentElement.querySelector("span span").textContent;
    if (!valid) faults.push(`${label}: ${isCount ? WORDS.whole_number : WORDS.positive}`);
    bearing[isCount ? "n" : input.name] = value;
  }
  return { bearing, faults };
}

function brokenLimits(rules, bearing) {
  const broken = rules.limits(bearing).filter((limit) => !limit.met);
  // A formula's range adds nothing once a stated limit has said what is wrong.
  return broken.filter((limit, index) => !(index && limit.isRange)).map((limit) => limit.text);
}

function showLines(id, lines) {
  byId(id).hidden = !lines.length;
  byId(id).replaceChildren(...lines.map((line) => element("p", line)));
}

// Returns whether a value from the table is the higher.
function showResults(bearing, exact, read) {
  const force = bearing.shape === "strip" ? "kN/m" : "kN";
  const rotation = [DECIMALS.alpha + 1, "‰"];
  const formats = { S: [2, ""], sigma_Rd: [DECIMALS.sigma_Rd + 1, "N/mm²"], F_Rd: [1, force], alpha: rotation, alpha_length: rotation };
  let anyAbove = false;
  for (const [name, [decimals, unit]] of Object.entries(formats)) {
    const row = document.querySelector(`[data-result="${name}"]`);
    const above = read[name] > exact[name] + TOLERANCE;
    anyAbove ||= above;
    row.hidden = (name === "S" && Number.isNaN(exact.S)) || (name === "alpha_length" && bearing.shape !== "rectangle");
    for (const [kind, value, otherwise, sign] of [
      ["exact", exact[name], WORDS.not_stated, ""],
      ["interpolated", read[name], DASH, above ? "▲ " : ""],
    ]) {
      const output = row.querySelector(`.${kind}`);
      output.textContent = Number.isFinite(value) ? `${sign}${figure(value, decimals)} ${unit}`.trim() : otherwise;
      output.dataset.value = Number.isFinite(value) ? value : "";
    }
  }
  return anyAbove;
}

function showCells(used) {
  const units = { sigma_Rd: "N/mm²", F_Rd: "kN/m", alpha: "‰" };
  const items = used.map(({ width, length, text, quantity, weight }) => {
    const size = length === null ? plainly(width) : `${plainly(width)} × ${plainly(length)}`;
    return element("li", `${size} mm: `, element("strong", `${text} ${units[quantity]}`), ` × ${figure(weight, 3)}`);
  });
  byId("cells-used").replaceChildren(element("p", used.length ? WORDS.cells_used : WORDS.no_cells), element("ul", ...items));
  mark("used", used.map((each) => each.cell));
}

function calculate() {
  const { bearing, faults } = readForm();
  const rules = CASES.find((each) => each.variant === bearing.variant && each.shape === bearing.shape);
  const broken = faults.length ? [] : brokenLimits(rules, bearing);
  const refusal = broken.length ? [WORDS.refused, ...broken] : faults;
  showLines("refusal", refusal);
  byId("answer").hidden = refusal.length > 0;
  if (refusal.length) return mark("used", []);
  const exact = rules.values(bearing);
  exact.F_Rd = (exact.sigma_Rd * exact.area) / 1000;
  const read = interpolate(bearing);
  const above = showResults(bearing, exact, read);
  const onlyRounded = read.used.every(({ weight, text, quantity }) =>
    weight === 1 && parse(text) <= roundPrinted(exact[quantity], DECIMALS[quantity]));
  const cautions = [UNAPPROVED.includes(bearing.t) && WORDS.no_approval, above && !onlyRounded && WORDS.above];
  showLines("cautions", cautions.filter(Boolean));
  byId("rounded").hidden = !(above && onlyRounded);
  showCells(read.used);
}

form.addEventListener("input", calculate);
form.addEventListener("submit", (event) => event.preventDefault());
// A browser that restores a form on going back does so after this script has run.
window.addEventListener("pageshow", calculate);
byId("calculator").hidden = false;
calculate();
