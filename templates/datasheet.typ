// The datasheet on A4. `view` is tablegen.export.datasheet.view.View, as JSON.
#let data = json(bytes(sys.inputs.data))
#let (view, words) = (data.view, data.words)
#let sheet = view.content
#let colours = (
  ink: rgb("#1c2329"), quiet: rgb("#56626c"), rule: rgb("#c9d1d8"), paper: white,
  ..view.palette.pairs().map(((name, value)) => (name, rgb(value))).to-dict(),
)
#let colour(name) = if name in colours { colours.at(name) } else { rgb(name) }
#let formula-width = 94mm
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

// What is too long for one page at least starts on a new one.
#let on-one-page(body) = context {
  let whole = block(breakable: false, above: 2em, width: 100%, body)
  if measure(whole, width: 180mm).height < 258mm { whole } else { pagebreak(weak: true) + body }
}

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
    block(above: 0.6em, par(hanging-indent: 21mm, box(width: 21mm, quiet(size: 1em)[#fact.label:]) + fact.text))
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
}

#let statements(formulas) = for (number, each) in formulas.enumerate(start: 1) {
  let labelled-alike(other) = other in range(formulas.len()) and formulas.at(other).label == each.label
  let (repeats, goes-on) = (labelled-alike(number - 2), labelled-alike(number))
  // Neither the first line nor the last stands alone on a page, and no line without its label.
  let sticky = (goes-on or number in (1, formulas.len() - 1)) and number < formulas.len()
  entry(if not repeats { each.label }, statement(each), each.source, sticky: sticky, ruled: not goes-on)
}

#let working(line) = par(leading: 0.7em, {
  maths(line.symbol)
  for link in (line.formula, line.numbers).filter(link => link != "") [ #fitted("= " + link)]
  [ #box[$=$ #strong(delta: 200, line.result) #line.unit]]
  if line.condition != "" [ #h(1em, weak: true) #box[#quiet(size: 1em, words.at("for")) #fitted(line.condition)]]
})

#let worked-example(example) = {
  let check = example.sheet
  heading(example.title)
  block(sticky: true, example.lead)
  block(sticky: true, breakable: false, grid(
    columns: (1fr, 1fr), column-gutter: 12mm, row-gutter: 6pt,
    ..check.given.map(given => [#text(8.5pt, given.label) #h(1fr) #symbol(given.symbol) = #given.value]),
  ))
  for section in check.sections {
    block(breakable: false, above: 1.2em, {
      block(below: 4pt, text(weight: "semibold")[#section.title #h(1fr) #section.outcome])
      for line in section.lines { entry(line.title, working(line), line.source) }
    })
  }
  banner(check.verdict.join(" "))
  for remark in check.warnings + check.notes { block(above: 0.6em, text(8.5pt, subscripts(remark))) }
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

#let design-table(part) = {
  let (depth, stubs) = (part.head.len(), part.stubs)
  let in-staircase(x, y) = (
    x >= 0 and y >= 0 and part.body.at(y, default: ()).at(x, default: (kind: none)).kind in ("cap", "label")
  )
  let has-label = part.body.any(row => row.any(cell => cell.kind == "label"))
  // Figures stand flush right, so that the marks align, and each column of them stands in the middle.
  let insets = part.sizes.zip(part.figures).map(((size, figures)) => (size - figures) / 2 * 1mm)
  let starts-group(x) = x == stubs or (x > stubs and part.columns.at(x).thickness != part.columns.at(x - 1).thickness)
  let edge(inside, other, plain) = if inside != other { firm } else if not (inside and has-label) { plain }
  set text(size: 8pt)
  table(
    columns: part.sizes.map(size => size * 1mm),
    inset: (x, y) => if y < depth { (x: 1pt, y: 3pt) } else { (left: 0pt, right: insets.at(x), y: 2.9pt) },
    align: (x, y) => horizon + if y < depth { center } else { right },
    fill: (x, y) => if y < depth or x == stubs - 1 { colours.tint } else if in-staircase(x, y - depth) { colours.cap },
    stroke: (x, y) => {
      let (row, here) = (y - depth, in-staircase(x, y - depth))
      (
        top: if y in (0, depth) { firm } else { edge(here, in-staircase(x, row - 1), hairline) },
        left: edge(here, in-staircase(x - 1, row), if starts-group(x) { hairline }),
        bottom: if row == part.body.len() - 1 { firm },
      )
    },
    table.header(..part.head.flatten().map(heading => table.cell(
      colspan: heading.columns, rowspan: heading.rows, text(weight: "semibold", subscripts(heading.text)),
    ))),
    ..part.body.flatten().map(cell => if cell.kind == "width" {
      text(weight: "semibold", cell.text)
    } else if cell.kind == "label" {
      place(center + horizon, box(width: 30mm, align(center, text(15pt, weight: "semibold", fill: colours.accent, cell.text))))
      hide[#box(height: 0.66em)]
    } else { cell.text }),
  )
}

#let remarks(title, entries) = if entries.len() > 0 {
  let body = heading(title) + list(..entries.map(entry => [#entry.text #if entry.source != "" { quiet[(#entry.source)] }]))
  // A short list stays on one page.
  context block(breakable: measure(body, width: 180mm).height > 60mm, above: 1.8em, width: 100%, body)
}

#title-block()

= #words.formulas
#statements(sheet.formulas)
#block(above: 7pt, text(8.5pt, (sheet.units, ..sheet.not_stated).join(" ")))

#block(breakable: false, above: 1.5em, width: 100%)[
  = #words.legend
  #let half = calc.ceil(sheet.legend.len() / 2)
  #let entries(symbols) = grid(
    row-gutter: 5pt,
    ..symbols.map(each => par(hanging-indent: 13mm, box(width: 13mm, symbol(each.math)) + text(8.5pt, each.meaning))),
  )
  #grid(columns: (1fr, 1fr), gutter: 6mm, entries(sheet.legend.slice(0, half)), entries(sheet.legend.slice(half)))
]

#block(breakable: false, above: 1.5em, width: 100%)[
  = #words.shapes
  #grid(
    columns: (1fr,) * 3, align: center, row-gutter: 2pt,
    ..view.sketches.map(figure => stack(spacing: 3pt, drawing(figure), quiet(size: 8.5pt, figure.caption))),
  )
  #if view.sketch_note != "" { text(8.5pt, view.sketch_note) }
]

#if sheet.limits.len() > 0 [
  = #words.limits
  #statements(sheet.limits)
]

#remarks(words.notes, sheet.notes.map(note => (text: note, source: "")))
#remarks(words.duties, sheet.duties)

#for figure in view.charts {
  block(breakable: false, above: 1.5em, {
    heading(figure.caption)
    block(below: 4pt, drawing(figure))
    align(center, figure.key.map(sample => box[#drawing(sample) #text(8pt, sample.caption)]).join(h(1.6em, weak: true)))
  })
}

#for (number, section) in view.sections.enumerate() {
  for (index, part) in section.blocks.enumerate() {
    block(breakable: false, above: 1.7em, width: 100%, {
      if number + index == 0 [= #words.tables
        #text(8.5pt, sheet.guide)]
      if index == 0 and section.title != "" { heading(level: 2, section.title) }
      block(above: 1.1em, below: 5pt, text(weight: "semibold", part.caption))
      design-table(part)
      if part.footnotes.len() > 0 { block(above: 6pt, quiet(size: 7.5pt, part.footnotes.join(linebreak()))) }
    })
  }
}

#if view.example != none { on-one-page(worked-example(view.example)) }

#remarks(words.errata, sheet.errata)
