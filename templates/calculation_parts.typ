// The parts of a calculation sheet: export/sheet.py's Sheet with export/filing.py's Filing.
// Only its formulas are evaluated, as mathematics.
#let data = json(bytes(sys.inputs.data))
#let words = data.words
#let (accent, muted, rule, tint) = (rgb("#1f4e6b"), rgb("#56626c"), rgb("#c9d1d8"), rgb("#edf2f6"))
#let tones = (
  pass: (rgb("#1e6b3a"), rgb("#e2f1e5")),
  error: (rgb("#a82419"), rgb("#fbe3e0")),
  warning: (rgb("#7d5200"), rgb("#fdf0cf")),
)

#let quiet(body) = text(fill: muted, size: 8pt, body)
// Measured by its ink, so that a fraction makes its line taller.
#let formula(source) = box(text(top-edge: "bounds", bottom-edge: "bounds", $display(#eval(source, mode: "math"))$))
// σRd and F_Rd in running text.
#let subscripted = regex("σ(?:[RE]d|perm|zul)|\b[A-Za-z]_(?:perm|[A-Za-z0-9]{1,3})\b")
#let prose(sentence) = if not sentence.contains(subscripted) { sentence } else {
  show subscripted: it => {
    let letters = it.text.clusters()
    letters.first() + sub(letters.slice(1).join().trim("_"))
  }
  sentence
}
#let banner(tone, body) = block(
  width: 100%, inset: (x: 9pt, y: 7pt), fill: tones.at(tone).last(), stroke: (left: 3pt + tones.at(tone).first()), body,
)
#let warnings(texts) = banner("warning", stack(spacing: 7pt, strong(words.warnings), ..texts.map(each => par(prose(each)))))
#let ruled(columns, flush-right, headings, cells) = table(
  columns: columns,
  align: (x, _) => if x in flush-right { right } else { left },
  inset: (x: 6pt, y: 4.5pt),
  stroke: (_, _) => (bottom: .5pt + rule),
  fill: (_, y) => if y == 0 { tint },
  table.header(..headings.map(strong)),
  ..cells,
)
#let small-table(rows, first) = {
  let count = rows.first().len()
  ruled((first, ..(auto,) * (count - 1)), range(1, count), rows.first(), rows.slice(1).flatten().map(prose))
}
#let line-of(left, right) = block(
  breakable: false, spacing: 0pt, inset: (y: 3.5pt), stroke: (bottom: .5pt + tint),
  grid(columns: (52mm, 1fr), column-gutter: 4mm, align: horizon, left, par(leading: .6em, right)),
)
#let remarks(texts) = text(size: 8.5pt, list(..texts.map(prose)))
#let whole(body) = block(width: 100%, above: 12pt, breakable: false, body)
#let gap = h(.35em, weak: true)
#let step(line) = line-of(par(leading: .4em)[#line.title \ #quiet(line.source)], {
  formula(line.symbol)
  for link in (line.formula, line.numbers).filter(link => link != "") { gap + formula("= " + link) }
  gap + box[$=$ #strong(line.result) #line.unit]
  if line.condition != "" [ #h(1em, weak: true) #box[#quiet(words.condition)#gap#formula(line.condition)]]
})

#let title-block(fields) = grid(
  columns: (5fr, 3fr, 3fr, 24mm), inset: 5pt, stroke: .5pt + muted,
  ..fields.map(((name, value)) => par(leading: .5em)[#quiet(name) \ #strong(value)#sym.zws]),
)
#let signatures = block(breakable: false, above: 16pt, grid(
  columns: (1fr, 1fr), rows: 19mm, inset: 5pt, stroke: .5pt + muted,
  ..(words.prepared, words.checked).map(role => quiet[#role #v(1fr) #words.signature]),
))

#let styled(body) = {
  set text(font: ("Source Sans Pro", "New Computer Modern Math"), size: 9.5pt, lang: data.lang, fill: rgb("#1c2329"))
  set page(paper: "a4", margin: (left: 22mm, rest: 17mm))
  show heading: set text(fill: accent, weight: "semibold")
  show heading.where(level: 1): set text(size: 16pt)
  show heading.where(level: 2): set heading(bookmarked: false)
  show heading.where(level: 2): it => block(
    width: 100%, above: 15pt, below: 4pt, sticky: true, inset: (bottom: 4pt), stroke: (bottom: .6pt + rule), text(size: 11pt, it.body),
  )
  body
}
#let footer(origin) = quiet[#origin #h(1fr) #context [#words.page #here().page() / #counter(page).final().first()]]
// Each page names its project and position, so that a loose one finds its way back.
#let pages(fields, subject, origin, body, numbered: true) = page(
  header: quiet((..fields.slice(0, 2).map(array.last), subject).filter(part => part != "").join(" · ")),
  footer: if numbered { footer(origin) } else { quiet(origin) },
  body,
)

#let calculation(sheet, alone: true) = pages(
  sheet.title_block, sheet.product + " · " + sheet.subject, sheet.origin, numbered: alone,
)[
  #let position = sheet.title_block.at(1).last()
  #heading(if alone { sheet.title } else [#position: #sheet.title])
  #title-block(sheet.title_block)
  #strong(sheet.product) · #sheet.subject \
  #quiet[#words.basis: #sheet.basis]

  #if sheet.verdict.len() > 0 {
    banner(sheet.tone, (strong(prose(sheet.verdict.first())), ..sheet.verdict.slice(1).map(prose)).join(linebreak()))
  }
  #if sheet.summary.len() > 0 { small-table(sheet.summary, 1fr) }
  #if sheet.warnings.len() > 0 { warnings(sheet.warnings) }
  #for cases in sheet.cases [
    == #cases.title
    #text(size: 8.5pt, small-table(cases.rows, 1fr))
  ]

  == #words.given
  #image(bytes(sheet.sketch), format: "svg", width: 100%, alt: words.sketch)
  #grid(
    columns: (1fr, 1fr), column-gutter: 10mm, inset: (y: 3pt),
    ..sheet.given.map(given => [#given.label #h(1fr) #box[#formula(given.symbol) = #given.value]]),
  )

  == #words.sources
  #for (name, source) in sheet.sources { line-of(name, prose(source)) }

  #if sheet.conditions.len() > 0 [
    == #words.conditions
    #for each in sheet.conditions {
      line-of(quiet(each.source), [#formula(each.rule) #h(2.5em, weak: true) #formula(each.numbers)])
    }
  ]

  #for section in sheet.sections { whole[
    == #prose(section.title)
    #for line in section.lines { step(line) }
    #if section.outcome != "" {
      let tone = if section.status == "passed" { tones.pass } else { tones.error }
      let outcome = text(fill: tone.first(), weight: "semibold", section.outcome)
    // Beside the utilisation, where there is one.
    if section.status == "not_verified" { block(above: 6pt, outcome) } else { place(bottom + right, dy: -9pt, outcome) }
    }
  ] }

  #if sheet.cells.len() > 0 [
    == #words.cells
    #for each in sheet.cells { block(breakable: false, above: 9pt)[#prose(each.title) #small-table(each.rows, auto)] }
  ]
  #if sheet.notes.len() > 0 [
    == #words.notes
    #remarks(sheet.notes)
  ]
  // Signatures never stand on a page by themselves.
  #if sheet.to_verify.len() > 0 { block(sticky: true, breakable: false, width: 100%, above: 15pt)[
    == #words.to_verify
    #remarks(sheet.to_verify)
  ] }
  #signatures
]
