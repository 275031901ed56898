// A calculation sheet. The data is export/sheet.py's Sheet; only its formulas are evaluated, as mathematics.
#let sheet = json(bytes(sys.inputs.data))
#let words = sheet.words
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
#let prose(sentence) = {
  show regex("σ[RE]d|\b[A-Za-z]_[A-Za-z0-9]{1,3}\b"): it => {
    let letters = it.text.clusters()
    letters.first() + sub(letters.slice(1).join().trim("_"))
  }
  sentence
}
#let banner(tone, body) = block(
  width: 100%, inset: (x: 9pt, y: 7pt), fill: tones.at(tone).last(), stroke: (left: 3pt + tones.at(tone).first()), body,
)
#let small-table(rows, first) = table(
  columns: (first, ..(auto,) * (rows.first().len() - 1)),
  align: (x, _) => if x == 0 { left } else { right },
  inset: (x: 7pt, y: 4.5pt),
  stroke: (_, _) => (bottom: .5pt + rule),
  fill: (_, y) => if y == 0 { tint },
  table.header(..rows.first().map(strong)),
  ..rows.slice(1).flatten().map(prose),
)
#let line-of(left, right) = block(
  breakable: false, spacing: 0pt, inset: (y: 4pt), stroke: (bottom: .5pt + tint),
  grid(columns: (47mm, 1fr), column-gutter: 4mm, align: horizon, left, par(leading: .6em, right)),
)
#let whole(body) = block(width: 100%, above: 12pt, breakable: false, body)
#let gap = h(.35em, weak: true)
#let step(line) = line-of(par(leading: .4em)[#line.title \ #quiet(line.source)], {
  formula(line.symbol)
  for link in (line.formula, line.numbers).filter(link => link != "") { gap + formula("= " + link) }
  gap + box[$=$ #strong(line.result) #line.unit]
  if line.condition != "" [ #h(1em, weak: true) #box[#quiet(words.condition)#gap#formula(line.condition)]]
})

#set document(title: sheet.title + ": " + sheet.product + ", " + sheet.subject)
#set text(font: ("Source Sans Pro", "New Computer Modern Math"), size: 9.5pt, lang: sheet.lang, fill: rgb("#1c2329"))
#set page(
  paper: "a4",
  margin: (left: 22mm, rest: 17mm),
  header: context if here().page() > 1 { quiet[#sheet.title · #sheet.product · #sheet.subject] },
  footer: context quiet[#sheet.origin #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading: set text(fill: accent, weight: "semibold")
#show heading.where(level: 1): set text(size: 18pt)
#show heading.where(level: 2): it => block(
  width: 100%, above: 15pt, below: 4pt, sticky: true, inset: (bottom: 4pt), stroke: (bottom: .6pt + rule), text(size: 11pt, it.body),
)

= #sheet.title
#strong(sheet.product) · #sheet.subject \
#quiet[#words.basis: #sheet.basis]

#if sheet.verdict.len() > 0 {
  banner(sheet.tone, (strong(prose(sheet.verdict.first())), ..sheet.verdict.slice(1).map(prose)).join(linebreak()))
}
#if sheet.summary.len() > 0 { small-table(sheet.summary, 1fr) }
#if sheet.warnings.len() > 0 {
  banner("warning", (strong(words.warnings), ..sheet.warnings.map(prose)).join(linebreak()))
}

== #words.given
#grid(
  columns: (1fr, 1fr), column-gutter: 12mm, inset: (y: 3pt),
  ..sheet.given.map(given => [#given.label #h(1fr) #box[#formula(given.symbol) = #given.value]]),
)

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
    block(width: 100%, above: 6pt, align(right, text(fill: tone.first(), weight: "semibold", section.outcome)))
  }
] }

#if sheet.cells.len() > 0 [
  == #words.cells
  #for each in sheet.cells { block(breakable: false, above: 9pt)[#prose(each.title) #small-table(each.rows, auto)] }
]
#if sheet.notes.len() > 0 [
  == #words.notes
  #list(..sheet.notes.map(prose))
]
#if sheet.to_verify.len() > 0 [
  == #words.to_verify
  #list(..sheet.to_verify.map(prose))
]
