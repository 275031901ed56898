// The datasheet on A4. `view` is tablegen.export.datasheet.view.View, as JSON.
#let data = json(bytes(sys.inputs.data))
#let (view, words) = (data.view, data.words)
#let sheet = view.content
#let colours = (
  ink: rgb("#1c2329"), quiet: rgb("#56626c"), rule: rgb("#c9d1d8"), paper: white, warning: rgb("#8a4b00"),
  ..view.palette.pairs().map(((name, value)) => (name, rgb(value))).to-dict(),
)
#let colour(name) = if name in colours { colours.at(name) } else { rgb(name) }
#let formula-width = 94mm
#let (last-page, whole-page) = (85mm, 250mm)
#let hairline = 0.35pt + colours.rule
#let firm = 0.6pt + colours.accent

#set document(title: sheet.title, author: if sheet.publisher == "" { () } else { sheet.publisher }, date: none)
#set text(font: "Source Sans Pro", size: 9.5pt, lang: data.lang, fill: colours.ink, number-width: "tabular")
#set par(leading: 0.55em, spacing: 0.8em)
#set list(marker: text(fill: colours.accent)[•], spacing: 0.7em)
#set sub(typographic: false, size: 0.75em, baseline: 0.2em)
#show heading: set text(fill: colours.accent, weight: "semibold")
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.7em)
#show heading.where(level: 2): set text(size: 11pt)

#let quiet(body, size: 8pt) = text(size: size, fill: colours.quiet, body)
#let dotted(..parts) = parts.pos().filter(part => part != "").join(" · ")
// Only our own words pass through here, so that a user's stay as typed.
#let subscripts(body) = {
  show regex("σRd|F_Rd"): found => [#found.text.first()#sub[Rd]]
  body
}
// Set at its bounds, a fraction makes its line as high as it needs. A long formula wraps after an operator.
#let wrapping(source) = {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  eval("$display(" + source + ")$")
}
#let maths(source) = box(wrapping(source))
#let symbol(source) = eval("$" + source + "$")
// A formula is kept in one piece while it fits. What cannot wrap, such as a long fraction, is made smaller.
#let fitted(source) = context if measure(maths(source)).width <= formula-width { maths(source) } else {
  show selector(math.frac).or(math.root): piece => context {
    text(size: calc.min(1, 0.85 * formula-width / measure($display(#piece)$).width) * 1em, piece)
  }
  wrapping(source)
}

#set page(
  paper: "a4",
  margin: (x: 15mm, top: 20mm, bottom: 19mm),
  header: context if here().page() > 1 {
    block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 4pt), quiet(
      grid(columns: (1fr, auto), gutter: 2em, dotted(sheet.title, sheet.reference), sheet.basis),
    ))
  },
  footer: context quiet(grid(
    columns: (1fr, auto), gutter: 2em,
    dotted(sheet.publisher, sheet.footer),
    [#words.page #counter(page).display("1 / 1", both: true)],
  )),
)

#let banner(body) = block(
  width: 100%, above: 9pt, breakable: false, fill: colours.tint, stroke: (left: 2pt + colours.accent), inset: 7pt, body,
)

#let title-block() = {
  grid(
    columns: (1fr, auto), gutter: 8mm, align: bottom,
    {
      if sheet.publisher != "" { block(below: 11pt, text(size: 11pt, weight: "semibold", sheet.publisher)) }
      block(below: 11pt, par(leading: 10pt, text(size: 23pt, weight: "semibold", fill: colours.accent, sheet.title)))
      quiet(size: 12pt, sheet.subtitle)
    },
    if data.logo != none {
      context {
        let size = measure(image(data.logo))
        image(data.logo, height: calc.min(18mm, 50mm * (size.height / size.width)))
      }
    },
  )
  block(above: 9pt, below: 8pt, line(length: 100%, stroke: 2pt + colours.brand))
  strong(delta: 200, sheet.basis)
  for fact in sheet.facts {
    context block(above: 0.6em, par(hanging-indent: 21mm, box(width: calc.max(21mm, measure[#fact.label:].width + 2mm), quiet(size: 1em)[#fact.label:]) + fact.text))
  }
  for notice in sheet.notices { banner(notice) }
}

// One line of a list of formulas, limits or steps.
#let entry(label, body, source, sticky: false, ruled: true) = block(
  breakable: false, sticky: sticky, spacing: 0pt, inset: (y: 3.2pt), stroke: if ruled { (bottom: hairline) },
  grid(
    columns: (49mm, formula-width, 1fr), column-gutter: 3mm, align: horizon,
    par(leading: 0.4em, text(8.5pt, label)), body, par(leading: 0.4em, quiet(size: 7.5pt, source)),
  ),
)

#let statement(formula) = {
  let conditions = (formula.scope, if formula.when != "" { fitted(formula.when) }).filter(part => part not in ("", none))
  par(leading: 0.7em, {
    fitted(formula.math)
    if formula.unit != "" [ #h(0.6em, weak: true) #box(quiet[\[#formula.unit\]])]
    if conditions.len() > 0 [ #h(1em, weak: true) #box[#quiet(size: 1em, words.at("for")) #conditions.join(", ")]]
  })
  if formula.warning != "" {
    block(above: 5pt, stroke: (left: 2pt + colours.warning), inset: (left: 5pt, y: 2pt), par(
      leading: 0.4em, text(8pt, weight: "semibold", fill: colours.warning, formula.warning),
    ))
  }
}

// Each of these gives a list of pieces, between which a page may break.
#let statements(formulas) = formulas.enumerate(start: 1).map(((number, each)) => {
  let labelled-alike(other) = other in range(formulas.len()) and formulas.at(other).label == each.label
  let (repeats, goes-on) = (labelled-alike(number - 2), labelled-alike(number))
  // Neither the first line nor the last stands alone on a page, and no line without its label.
  let sticky = (goes-on or number in (1, formulas.len() - 1)) and number < formulas.len()
  entry(if not repeats { each.label }, statement(each), each.source, sticky: sticky, ruled: not goes-on)
})

#let titled(title, pieces) = if pieces.len() > 0 { (heading(title) + pieces.first(), ..pieces.slice(1)) } else { () }

#let working(line) = par(leading: 0.7em, {
  maths(line.symbol)
  for link in (line.formula, line.numbers).filter(link => link != "") [ #fitted("= " + link)]
  [ #box[$=$ #strong(delta: 200, line.result) #line.unit]]
  if line.condition != "" [ #h(1em, weak: true) #box[#quiet(size: 1em, words.at("for")) #fitted(line.condition)]]
})

#let worked-example(example) = {
  let check = example.sheet
  let given = block(sticky: true, example.lead) + block(sticky: true, breakable: false, grid(
    columns: (1fr, 1fr), column-gutter: 12mm, row-gutter: 6pt,
    ..check.given.map(given => [#text(8.5pt, given.label) #h(1fr) #symbol(given.symbol) = #given.value]),
  ))
  let sections = check.sections.map(section => block(breakable: false, above: 1.2em, {
    block(below: 4pt, text(weight: "semibold")[#section.title #h(1fr) #section.outcome])
    for line in section.lines { entry(line.title, working(line), line.source) }
  }))
  let verdict = block(breakable: false, above: 9pt, {
    banner(check.verdict.join(" "))
    for remark in check.warnings + check.notes { block(above: 0.6em, text(8.5pt, subscripts(remark))) }
  })
  let pieces = (given + sections.first(), ..sections.slice(1))
  titled(example.title, (..pieces.slice(0, -1), block(sticky: true, above: 1.2em, pieces.last()) + verdict))
}

#let drawing(figure) = box(width: figure.width * 1pt, height: figure.height * 1pt, {
  for path in figure.lines {
    let points = path.points.map(point => (point.at(0) * 1pt, point.at(1) * 1pt))
    place(curve(
      fill: if path.fill != none { colour(path.fill) },
      stroke: (paint: colour(path.colour), thickness: path.width * 1pt, join: "round", dash: path.dash.map(x => x * 1pt)),
      curve.move(points.first()), ..points.slice(1).map(point => curve.line(point)),
    ))
  }
  for label in figure.labels {
    let (side, shift) = (start: (left, 0pt), middle: (center, 100pt), end: (right, 200pt)).at(label.anchor)
    let body = if label.italic { symbol(label.text) } else { text(8pt, subscripts(label.text)) }
    place(dx: label.x * 1pt - shift, dy: label.y * 1pt - 6pt, box(width: 200pt, height: 12pt, align(side + horizon, body)))
  }
})

// Every second run is a subscript. A unit stays in one piece.
#let headed(runs) = {
  show regex("\\[[^\\]]*\\]"): box
  runs.enumerate().map(((index, run)) => if calc.odd(index) { sub(run) } else [#run]).join()
}

#let design-table(part) = {
  let (depth, stubs) = (part.head.len(), part.stubs)
  let in-staircase(x, y) = (
    x >= 0 and y >= 0 and part.body.at(y, default: ()).at(x, default: (kind: none)).kind in ("cap", "label")
  )
  let has-label = part.body.any(row => row.any(cell => cell.kind == "label"))
  // Figures stand flush right, so that the marks align, and each column of them stands in the middle.
  let insets = part.sizes.zip(part.figures).map(((size, figures)) => (size - figures) / 2 * 1mm)
  let starts-group(x) = x == stubs or (x > stubs and part.columns.at(x).group != part.columns.at(x - 1).group)
  let edge(inside, other, plain) = if inside != other { firm } else if not (inside and has-label) { plain }
  // A grid that only holds the cap needs no more room than its headings.
  let only-cap = has-label and part.body.all(row => row.slice(stubs).all(cell => cell.kind in ("cap", "label")))
  set text(size: 8pt)
  table(
    columns: part.sizes.map(size => size * 1mm),
    inset: (x, y) => if y < depth { (x: 1pt, y: 3pt) } else { (left: 0pt, right: insets.at(x), y: if only-cap { 1.4pt } else { 2.9pt }) },
    align: (x, y) => horizon + if y < depth { center } else { right },
    fill: (x, y) => if y < depth or part.columns.at(x).is_input { colours.tint } else if in-staircase(x, y - depth) { colours.cap },
    stroke: (x, y) => {
      let (row, here) = (y - depth, in-staircase(x, y - depth))
      (
        top: if y in (0, depth) { firm } else { edge(here, in-staircase(x, row - 1), hairline) },
        left: edge(here, in-staircase(x - 1, row), if starts-group(x) { hairline }),
        bottom: if row == part.body.len() - 1 { firm },
      )
    },
    table.header(..part.head.flatten().map(heading => table.cell(
      colspan: heading.columns, rowspan: heading.rows, text(weight: "semibold", headed(heading.runs)),
    ))),
    ..part.body.flatten().map(cell => if cell.kind == "width" {
      text(weight: "semibold", cell.text)
    } else if cell.kind == "label" {
      place(center + horizon, box(width: 30mm, align(center, text(15pt, weight: "semibold", fill: colours.accent, cell.text))))
      hide[#box(height: 0.66em)]
    } else { cell.text }),
  )
}

// What is short stays on one page.
#let together(pieces) = if pieces.len() == 0 { () } else {
  let whole = pieces.join()
  (context block(breakable: measure(whole, width: 180mm).height > 0.7 * whole-page, above: 1.8em, width: 100%, whole),)
}

#let remarks(title, entries) = together(titled(title, entries.map(entry => block(breakable: false, above: 0.7em, list(
  [#entry.text #if entry.source != "" { quiet[(#entry.source)] }],
)))))

#let legend(symbols) = if symbols.len() == 0 { () } else {
  let half = calc.ceil(symbols.len() / 2)
  let entries(symbols) = grid(
    row-gutter: 5pt,
    ..symbols.map(each => par(hanging-indent: 15mm, box(width: 15mm, symbol(each.math)) + text(8.5pt, each.meaning))),
  )
  let columns = grid(columns: (1fr, 1fr), gutter: 6mm, entries(symbols.slice(0, half)), entries(symbols.slice(half)))
  (block(breakable: symbols.len() > 60, above: 9pt, width: 100%, columns),)
}

#let chart(figure) = block(breakable: false, above: 1.5em, {
  heading(figure.caption)
  block(below: 4pt, drawing(figure))
  align(center, figure.key.map(sample => box[#drawing(sample) #text(8pt, sample.caption)]).join(h(1.6em, weak: true)))
})

#let tables(section) = {
  let shown = section.blocks.filter(part => not part.constant).map(part => {
    block(above: 1.1em, below: 5pt, text(weight: "semibold", part.caption))
    design-table(part)
    if part.footnotes.len() > 0 { block(above: 6pt, quiet(size: 7.5pt, part.footnotes.join(linebreak()))) }
  })
  let lead = if section.title != "" { heading(level: 2, section.title) } + if section.constant != "" {
    block(subscripts(section.constant))
  }
  (lead + shown.at(0, default: []), ..shown.slice(calc.min(1, shown.len())))
}

// The last pieces stay together until they fill a good part of a page, so that the last page is never nearly empty.
#let flowing(pieces) = context {
  let height(start) = measure(pieces.slice(start).join(), width: 180mm).height
  let start = pieces.len() - 1
  while start > 0 and height(start) < last-page and height(start - 1) < whole-page { start -= 1 }
  pieces.slice(0, start).join()
  block(breakable: height(start) > whole-page, above: 1.7em, width: 100%, pieces.slice(start).join())
}

#let governing(formulas, wanted) = statements(formulas.filter(each => each.governing == wanted))

// Page 1: the product, the governing formulas and the permitted sizes.

#title-block()

#for note in sheet.notes { block(above: 0.8em, note) }

#if view.sketches.len() > 0 {
  block(breakable: false, above: 1.2em, width: 100%, align(center, {
    grid(
      columns: (60mm,) * view.sketches.len(),
      ..view.sketches.map(figure => stack(spacing: 3pt, drawing(figure), quiet(size: 8.5pt, figure.caption))),
    )
    if view.sketch_note != "" { block(above: 6pt, quiet(view.sketch_note)) }
  }))
}

#titled(words.formulas, governing(sheet.formulas, true)).join()
#block(above: 7pt, text(8.5pt, (sheet.units, ..sheet.not_stated).join(" ")))
#titled(words.limits, governing(sheet.limits, true)).join()
// Without a sketch, only the symbols say what the formulas are about.
#let symbols = titled(words.legend, legend(sheet.legend))
#if view.sketches.len() == 0 { symbols.join() }

// The tables, and then the rest.

#flowing({
  view.charts.map(chart)
  let parts = view.sections.map(tables).join()
  parts.at(0) = heading(words.tables) + text(8.5pt, sheet.guide) + parts.at(0)
  parts.map(part => block(breakable: false, above: 1.7em, width: 100%, part))
  view.curves.map(chart)
  if view.example != none { worked-example(view.example) }
  together(titled(words.further, governing(sheet.formulas, false)))
  together(titled(words.holes, governing(sheet.limits, false)))
  if view.sketches.len() > 0 { symbols }
  if sheet.end_plate.len() > 0 {
    let lines = statements(sheet.end_plate.map(each => (..each, source: if each == sheet.end_plate.first() { each.source } else { "" })))
    lines.at(0) = block(sticky: true, below: 6pt, sheet.end_plate_lead) + lines.at(0)
    together(titled(words.end_plate, lines + legend(sheet.end_plate_legend)))
  }
  remarks(words.duties, sheet.duties)
  remarks(words.errata, sheet.errata)
})
