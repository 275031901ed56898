// Row and column highlighting, and the calculator. The two HTML templates define the names in capitals.

const MARK = document.documentElement.lang === "de" ? "," : ".";
const DASH = "–";
const form = document.querySelector("#calculator form");
const byId = (id) => document.getElementById(id);

function parse(text) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  return /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

// 1.200 is twelve hundred to a German, and 1,200 to an Englishman.
const hasThousands = (text) => /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text.trim()) && !text.includes(MARK);

const figure = (value, decimals) => roundPrinted(value, decimals).toFixed(decimals).replace(".", MARK);
const placesOf = (value, { decimals, significant }) =>
  Math.min(Math.max(decimals ?? 0, significant && value ? significant - 1 - Math.floor(Math.log10(Math.abs(value))) : 0), 15);
const plainly = (size) => String(size).replace(".", MARK);

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

// Highlighting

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

// Each quantity's cells, in families that have the same inputs. Derived tables come last.
function readTables() {
  const families = new Map();
  for (const table of document.querySelectorAll('table.values[data-shape]:not([data-kind="elements"])')) {
    const { variant, shape } = table.dataset;
    const columns = [...table.querySelectorAll("col")].map((column) => column.dataset);
    const cap = table.querySelector("td b")?.textContent;
    for (const cell of table.querySelectorAll("tbody td")) {
      const { quantity, factor, place: ofColumn } = columns[cell.cellIndex];
      const ofRow = JSON.parse(cell.parentElement.dataset.place);
      const { thickness, ...place } = { ...JSON.parse(ofColumn), ...ofRow };
      // A list has only its rows, and nothing between them.
      const listed = Object.keys(ofRow).length > 1 ? Object.keys(ofRow).filter((name) => name !== "rotation") : [];
      const inputs = Object.keys(place).sort();
      const derived = "derived" in table.dataset;
      const key = JSON.stringify([variant, shape, quantity, thickness, inputs, listed, derived]);
      if (!families.has(key)) families.set(key, { variant, shape, quantity, thickness, inputs, listed, derived, cells: [] });
      const text = cell.textContent || cap;
      families.get(key).cells.push({ cell, quantity, place, text, factor: Number(factor), value: parse(text) / factor });
    }
  }
  return [...families.values()].sort((first, second) => first.derived - second.derived);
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
function reading({ inputs, listed, cells }, at) {
  let corners = [{ cells, weight: 1 }];
  for (const name of inputs) {
    const steps = listed.includes(name) ? [[at[name], 1]] : around([...new Set(cells.map((cell) => cell.place[name]))], at[name]);
    corners = corners.flatMap((corner) => steps.map(([value, weight]) =>
      ({ cells: corner.cells.filter((cell) => cell.place[name] === value), weight: corner.weight * weight })));
    if (corners.some((corner) => !corner.cells.length)) return null;
  }
  const used = corners.map((corner) => ({ ...corner.cells[0], weight: corner.weight }));
  const value = used.reduce((sum, cell) => sum + cell.value * cell.weight, 0);
  return used.length && !Number.isNaN(value) ? { value, used } : null;
}

function read(quantity, given) {
  const { variant, shape, thickness, width, length } = given;
  for (const family of PRINTED) {
    if (family.quantity !== quantity || family.variant !== variant || family.shape !== shape || family.thickness !== thickness) continue;
    // A rotation belongs to the width. All else stands by the shorter side, or with the sides either way round.
    const eitherWay = IS_BEARING && shape === "rectangle" && quantity !== "alpha" && !(given.rotation && quantity !== "u");
    const byShorterSide = shape === "rectangle" && quantity !== "alpha" && !family.inputs.includes("length");
    if (byShorterSide && given.rotation && quantity !== "u" && width > length) continue;
    const at = { ...given, diameter: width, width: byShorterSide ? Math.min(width, length) : width };
    const found = reading(family, at) ?? (eitherWay && !byShorterSide ? reading(family, { ...at, width: length, length: width }) : null);
    if (found) return found;
  }
  return null;
}

function interpolate(given, exact) {
  if (given.shape === "strip" && given.elements < TABULATED_ELEMENTS) return { used: [] };
  const found = Object.fromEntries(Object.keys(RESULTS).map((name) => [name, read(name, given)]));
  if (given.elements < TABULATED_ELEMENTS) found.F_Rd = null;
  const values = Object.fromEntries(Object.entries(found).map(([name, each]) => [name, each?.value]));
  const area = exact.area / 1000;
  // A stress and a load follow from one another.
  if (found.sigma_Rd) values.F_Rd ??= values.sigma_Rd * area;
  if (found.F_Rd) values.sigma_Rd ??= values.F_Rd / area;
  return { ...values, used: Object.values(found).flatMap((each) => each?.used ?? []) };
}

// The calculator

const ENTRIES = {
  positive: (value) => value > 0,
  whole_number: (value) => value > 0 && Number.isInteger(value),
  not_negative: (value) => value >= 0,
  any_number: () => true,
};

// The case in the form, and the faults of its fields.
function readForm() {
  const field = (name) => document.querySelector(`#calculator [name="${name}"]`);
  const given = { variant: field("variant").value, shape: field("shape").value };
  if (IS_BEARING) {
    given.thickness = Number(field("thickness").value);
    if (field("length")) byId("length-field").hidden = given.shape !== "rectangle";
    byId("width-field").querySelector("span span").textContent = given.shape === "round" ? WORDS.diameter : WORDS.width;
  }
  const faults = [];
  for (const input of document.querySelectorAll("#calculator label:not([hidden]) input")) {
    const [value, { entry }] = [parse(input.value), input.dataset];
    const valid = Number.isFinite(value) && !hasThousands(input.value) && ENTRIES[entry](value);
    input.setAttribute("aria-invalid", !valid);
    if (!valid) faults.push(`${input.parentElement.querySelector("span span").textContent}: ${WORDS[entry]}`);
    given[input.name] = value;
  }
  return { given, faults };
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

const unitOf = (name, shape) => (name === "F_Rd" && shape === "strip" ? "kN/m" : RESULTS[name].unit);

// Returns whether a value from the table is the higher.
function showResults({ shape }, exact, read) {
  let anyAbove = false;
  for (const [name, precision] of Object.entries(RESULTS)) {
    const row = document.querySelector(`[data-result="${name}"]`);
    const above = read[name] > exact[name] + TOLERANCE;
    anyAbove ||= above;
    row.hidden = (name === "S" && Number.isNaN(exact.S)) || (name === "alpha_length" && shape !== "rectangle");
    for (const [kind, value, otherwise, sign] of [
      ["exact", exact[name], WORDS.not_stated, ""],
      ["interpolated", read[name], DASH, above ? "▲ " : ""],
    ]) {
      const output = row.querySelector(`.${kind}`);
      output.textContent = Number.isFinite(value) ? `${sign}${figure(value, placesOf(value, precision))} ${unitOf(name, shape)}`.trim() : otherwise;
      output.dataset.value = Number.isFinite(value) ? value : "";
    }
  }
  return anyAbove;
}

function showCells(used, shape) {
  const items = used.map(({ place: { width, length, diameter, ...others }, text, value, factor, quantity, weight }) => {
    const sides = [width, length, diameter].filter(Boolean).map(plainly).join(" × ");
    const where = [sides && `${sides} mm`, ...Object.entries(others).map(([name, each]) =>
      (name === "rotation" ? `α = ${plainly(each)} ‰` : `${name} = ${plainly(each)}`))].filter(Boolean).join("; ");
    const shown = factor === 1 ? text : plainly(Number(value.toPrecision(12)));
    return element("li", where && `${where}: `, element("strong", `${shown} ${unitOf(quantity, shape)}`), ` × ${figure(weight, 3)}`);
  });
  byId("cells-used").replaceChildren(element("p", used.length ? WORDS.cells_used : WORDS.no_cells), element("ul", ...items));
  mark("used", used.map((each) => each.cell));
}

// Whether a cell is the formula's own value, at the digits that it shows.
function isRounded({ weight, text, quantity, factor }, exact) {
  const decimals = text.split(MARK)[1]?.length ?? -Math.max(text.length - (RESULTS[quantity].significant ?? Infinity) + 1, 0);
  return weight === 1 && parse(text) <= roundPrinted(exact[quantity] * factor, decimals) + TOLERANCE;
}

function calculate() {
  const { given, faults } = readForm();
  const rules = CASES.find((each) => each.variant === given.variant && each.shape === given.shape);
  const variables = { t: given.thickness, width: given.width, length: given.length, n: given.elements, given };
  const broken = faults.length ? [] : brokenLimits(rules, variables);
  const refusal = broken.length ? [WORDS.refused, ...broken] : faults;
  showLines("refusal", refusal);
  byId("answer").hidden = refusal.length > 0;
  if (refusal.length) return mark("used", []);
  const exact = rules.values(variables);
  const interpolated = interpolate(given, exact);
  const above = showResults(given, exact, interpolated);
  const onlyRounded = interpolated.used.every((cell) => isRounded(cell, exact));
  const cautions = [UNAPPROVED.includes(given.thickness) && WORDS.no_approval, above && !onlyRounded && WORDS.above];
  showLines("cautions", cautions.filter(Boolean));
  byId("rounded").hidden = !(above && onlyRounded);
  showCells(interpolated.used, given.shape);
}

form.addEventListener("input", calculate);
form.addEventListener("submit", (event) => event.preventDefault());
// A browser that restores a form on going back does so after this script has run.
window.addEventListener("pageshow", calculate);
byId("calculator").hidden = false;
calculate();
