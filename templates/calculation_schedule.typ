// A schedule's overview, its sheets and its parts list. The data is from export/schedule/report.py.
#import "calculation_parts.typ": *
#set document(title: words.title + ": " + data.title_block.at(1).last())
#show: styled

#let overview-row(number, position) = {
  let (name, bearing, .., result) = position.cells
  let target = label("position-" + str(number))
  let colour = tones.at(if position.passed { "pass" } else { "error" }).first()
  let cells = (
    name,
    // A size stays in one piece.
    { show regex("[\\d,.]+( × [\\d,.]+)+ mm"): box; bearing },
    ..position.cells.slice(2, -1),
    text(fill: colour, weight: "semibold", result),
    if position.sheet == none [–] else { link(target, context locate(target).page()) },
  )
  if position.remarks.len() == 0 { return cells }
  // The remarks belong to the row above them, so neither a rule nor a page break parts the two.
  let remarks = text(fill: tones.at(if position.passed { "warning" } else { "error" }).first(), size: 8pt, position.remarks.map(prose).join(linebreak()))
  (
    table.cell(rowspan: 2, breakable: position.remarks.len() > 20, name),
    ..cells.slice(1).map(table.cell.with(stroke: (bottom: none))),
    table.cell(colspan: 6, inset: (top: 0pt), remarks),
  )
}

#pages(data.title_block, words.title, data.origin)[
  = #words.title
  #title-block(data.title_block)
  #banner(data.tone, strong(prose(data.verdict)))
  #if data.warnings.len() > 0 { warnings(data.warnings) }
  == #words.overview
  #text(size: 8.5pt, ruled(
    (auto, 1fr, auto, auto, auto, auto, auto), (4, 6), data.headings,
    data.positions.enumerate().map(((number, position)) => overview-row(number, position)).flatten(),
  ))
  == #words.reading
  #text(size: 8.5pt, list(..data.reading))
  #signatures
]

// The sheets were set a few at a time, by calculation_sheets.typ. Here they get their page numbers.
#for (number, position) in data.positions.enumerate() {
  if position.sheet == none { continue }
  for each in position.sheet.pages {
    page(background: image(position.sheet.file, page: each, width: 100%), footer: footer(""), {
      if each == position.sheet.pages.first() {
        show heading: none
        [#heading(position.cells.first()) #label("position-" + str(number))]
      }
    })
  }
}

#pages(data.title_block, words.parts, data.origin)[
  = #words.parts
  #title-block(data.title_block)
  #ruled((4fr, 3fr, 3fr, auto), (3,), data.parts.first(), data.parts.slice(1).flatten())
  #list(..data.parts_notes)
]
