// The layout of n2post's report. "n2post template DIR" copies it into a job's folder, where it
// replaces the standard one. For a company's title block, edit `title-block` below; a logo in
// the same folder goes in with image("logo.png", height: 12mm).
#let report = json(bytes(sys.inputs.report))
#let navy = rgb("1F3A5F")
#let red = rgb("B2182B")
#let grey = luma(90)

#let title-block = {
  let cell(label, value) = [#text(7.5pt, fill: grey, label) \ #value]
  table(
    columns: (1.3fr, 1.3fr, 1fr, 1fr),
    stroke: 0.5pt + navy,
    inset: 6pt,
    table.cell(colspan: 4, cell("Project", text(15pt, weight: "bold", fill: navy, report.title))),
    table.cell(colspan: 4, cell("Pushover assessment by the N2 method", report.action)),
    cell("Author", report.author),
    cell("Checker", report.checker),
    cell("Date", report.date),
    cell("Version", "n2post " + report.version),
  )
}

#set document(title: report.title)
#set page(paper: "a4", margin: (x: 20mm, top: 18mm, bottom: 20mm), footer: context {
  set text(8pt, fill: grey)
  grid(columns: (1fr, auto), report.title, counter(page).display("1 / 1", both: true))
})
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, ligatures: false)
#set heading(numbering: "1.1")
#show heading: set text(fill: navy)
#show heading: set block(above: 1.3em, below: 0.8em)

#let caption(title) = block(sticky: true, above: 1.2em, below: 0.55em, strong(title))

// A long word, such as a path, may break anywhere rather than run into the next column.
#let breakable(value) = value.replace(
  regex("\S{41,}"),
  found => if found.text.match(regex("^[0-9a-f]{64}$")) != none { found.text } else {
    found.text.clusters().chunks(20).map(part => part.join()).join("\u{200B}")
  },
)

#let data-table(part) = {
  let count = part.headers.len()
  let longest = range(count).map(i => calc.max(..part.rows.map(row => row.at(i).len())))
  let wide = longest.any(length => length > 45)
  caption(part.title)
  set table.cell(breakable: false)
  set text(if count > 10 or wide { 8pt } else { 9pt })
  block(breakable: part.rows.len() > 14, above: 0pt, below: 0.6em, table(
    columns: longest.map(length => if not wide { auto } else if length > 24 and length != 64 {
      calc.min(length, 90) * 1fr
    } else { auto }),
    align: (x, y) => if part.numeric.at(x) { right } else { left } + if y == 0 { bottom } else { top },
    inset: (x: if count > 10 { 3.5pt } else { 5pt }, y: 3pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt + navy } else { 0.25pt + luma(200) }),
    fill: (x, y) => if y == 0 { rgb("E8EDF4") },
    table.header(..part.headers.map(strong)),
    ..part
      .rows
      .flatten()
      .zip(part.alarms.flatten())
      .map(((value, alarm)) => if alarm { text(fill: red, strong(value)) } else { breakable(value) }),
  ))
  if part.note != "" { block(above: 0pt, text(8pt, fill: grey, part.note)) }
}

// Only n2post's own formulas are evaluated; names and notes are always set as text.
#let equation(source) = {
  set par(leading: 0pt) // else a tall formula is let run into the lines around it
  eval("display(" + source + ")", mode: "math")
}

#let step(row) = {
  let sides = (row.formula, row.numbers).filter(side => side != "")
  let pieces = sides.map(side => box(equation("= " + side))) + (box(equation("= bold(" + row.result + ")")),)
  par(leading: 0.5em, hanging-indent: 1.6em, (box(equation(row.symbol)), ..pieces).join(" "))
}

#let steps(part) = if part.rows.len() > 0 {
  set text(9pt)
  table(
    columns: (34mm, 1fr, 21mm),
    align: (left + horizon, left + horizon, right + horizon),
    inset: (x: 3pt, y: 3.5pt),
    stroke: (x, y) => (bottom: 0.25pt + luma(200)),
    ..part
      .rows
      .map(row => (text(8.5pt, row.label), step(row), text(8pt, fill: grey, row.clause)))
      .flatten()
      .map(cell => table.cell(breakable: false, cell)),
  )
}

#let render(part) = if part.kind == "heading" {
  if part.at("new_page", default: false) { pagebreak(weak: true) }
  heading(level: part.level, part.text)
} else if part.kind == "table" {
  data-table(part)
} else if part.kind == "steps" {
  steps(part)
} else if part.kind == "figure" {
  block(above: 1.2em, width: 100%, align(center, image(bytes(part.svg), format: "svg", width: 90%)))
} else if part.kind == "list" {
  if "title" in part { caption(part.title) }
  set text(9pt)
  list(..part.items.map(breakable))
}

#let first-page = block(width: 100%, {
  title-block
  grid(
    columns: report.answer.map(_ => auto),
    column-gutter: 1fr,
    inset: (y: 4pt, right: 6pt),
    ..report.answer.map(item => [
      #text(8pt, fill: grey, item.label) \
      #text(11.5pt, weight: "bold", fill: if item.alarm { red } else { navy }, breakable(item.value))
    ])
  )
  report.first_page.map(render).join()
})

// Page one stays one page: if it would run over, it is set a little smaller.
#layout(size => {
  let page-one = block(width: size.width, first-page)
  let share = calc.min(1, 0.99 * size.height / measure(page-one).height)
  scale(share * 100%, origin: top + left, reflow: true, page-one)
})
#pagebreak(weak: true)
#outline(depth: 1)
#for part in report.body { render(part) }
