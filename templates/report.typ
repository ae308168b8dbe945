// The layout of n2post's report. "n2post template DIR" copies it into a job's folder, where it
// replaces the standard one. For a company's title block, edit `title-block` below; a logo in
// the same folder goes in with image("logo.png", height: 12mm).
#let report = json(bytes(sys.inputs.report))
#let navy = rgb("1F3A5F")
#let red = rgb("B2182B")
#let amber = rgb("8A5A00")
#let grey = luma(90)

#let title-block = {
  set par(leading: 0.45em)
  let cell(label, value) = [#text(7.5pt, fill: grey, label) \ #value]
  table(
    columns: (1.3fr, 1.3fr, 1fr, 1fr),
    stroke: 0.5pt + navy,
    inset: 5pt,
    table.cell(colspan: 4, cell("Project", text(15pt, weight: "bold", fill: navy, report.title))),
    table.cell(colspan: 4, cell("Pushover assessment by " + report.method, report.spectrum)),
    cell("Author", report.author),
    cell("Checker", report.checker),
    cell("Date", report.date),
    cell("Version", "n2post " + report.version),
  )
}

#set document(title: report.title)
#set page(paper: "a4", margin: (x: 20mm, top: 15mm, bottom: 18mm), footer: context {
  set text(8pt, fill: grey)
  grid(columns: (1fr, auto), report.title, counter(page).display("1 / 1", both: true))
})
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, ligatures: false)
#set par(leading: 0.55em)
#set heading(numbering: "1.1")
#show heading: set text(fill: navy)
#show heading: set block(above: 1.3em, below: 0.8em)

#let caption(title) = block(sticky: true, above: 1.1em, below: 0.55em, strong(title))

// A long word, such as a path, may break anywhere rather than run into the next column.
#let long-word = regex("\S{41,}")
#let breakable(value) = value.replace(
  long-word,
  found => if found.text.match(regex("^[0-9a-f]{64}$")) != none { found.text } else {
    found.text.clusters().chunks(20).map(part => part.join()).join("\u{200B}")
  },
)

// The upright line is a utilisation of 1. A bar is pale if it passes, dark if it fails, and hollow
// if it is open, so that black and white will do. An arrow ends one that is off the scale.
#let bar(check) = {
  let (most, height) = (1.5, 6.5pt)
  let value = if check.value == none { 2 * most } else { check.value }
  let look = if check.verdict == "pass" { (fill: rgb("86ABD8")) } else if check.verdict == "open" {
    (stroke: 0.7pt + amber)
  } else { (fill: red) }
  box(width: 100%, height: height, {
    place(rect(width: calc.min(value, most) / most * 94%, height: height, ..look))
    if value > most { place(dx: 95%, polygon((0pt, 0pt), (4pt, height / 2), (0pt, height), ..look)) }
    place(dx: 94% / most, dy: -3pt, line(angle: 90deg, length: height + 6pt, stroke: 0.7pt))
  })
}

#let data-table(part) = {
  let count = part.headers.len()
  let longest = range(count).map(i => calc.max(..part.rows.map(row => row.at(i).clusters().len())))
  let wide = longest.any(length => length > 45)
  let columns = longest.map(length => if wide and length > 24 and length != 64 {
    calc.min(length, 110) * 1fr
  } else { auto })
  let headers = part.headers.map(strong)
  let rows = part.rows.zip(part.alarms).map(((row, alarms)) => row.zip(alarms).map(
    ((value, alarm)) => if alarm { text(fill: red, strong(value)) } else { breakable(value) },
  ))
  if "bars" in part {
    columns.push(if longest.sum() > 75 { 24mm } else { 1fr })
    headers.push(box(width: 94% / 1.5 + 2pt, align(right, [1])))
    rows = rows.zip(part.bars).map(((row, check)) => row + (bar(check),))
  }
  let is-number = part.numeric + (false,)
  let padding = if columns.len() > 8 { 3.5pt } else { 4.5pt }
  block(breakable: part.rows.len() > 14, above: 1.1em, below: 0.8em, {
    if part.title != "" { caption(part.title) }
    set text(if count > 10 or wide { 8pt } else { 9pt })
    set table.cell(breakable: false)
    block(above: 0pt, below: 0.5em, table(
      columns: columns,
      align: (x, y) => if is-number.at(x) { right } else { left } + if y == 0 { bottom } else { top },
      inset: (x: padding, y: 3pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.6pt + navy } else { 0.25pt + luma(200) }),
      fill: (x, y) => if y == 0 { rgb("E8EDF4") },
      table.header(..headers),
      ..rows.flatten(),
    ))
    if part.note != "" { block(above: 0pt, text(8pt, fill: grey, breakable(part.note))) }
  })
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
    columns: (42mm, 1fr, 21mm),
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

#let verdict(part) = {
  let colour = (pass: navy, fail: red, open: amber).at(part.verdict)
  block(width: 100%, above: 0.8em, inset: 7pt, fill: colour.lighten(90%), stroke: (left: 3pt + colour), {
    text(12pt, weight: "bold", fill: colour, part.title)
  })
}

#let render(part) = if part.kind == "heading" {
  if part.at("new_page", default: false) { pagebreak(weak: true) }
  heading(level: part.level, part.text)
} else if part.kind == "table" {
  data-table(part)
} else if part.kind == "steps" {
  steps(part)
} else if part.kind == "figure" {
  block(above: 1.1em, below: 0.6em, width: 100%, align(center, image(bytes(part.svg), format: "svg", width: 98%)))
} else if "verdict" in part {
  verdict(part)
} else if part.kind == "list" {
  if "title" in part { caption(part.title) }
  set text(9pt)
  list(..part.items.map(breakable))
}

// The second may be squeezed a little; where that is not enough, it goes below.
#let side-by-side(first, second) = context {
  if measure(first).width + 0.8 * measure(second).width + 5mm < 170mm {
    block(above: 1.1em, grid(columns: (auto, 1fr), column-gutter: 5mm, first, second))
  } else { first + second }
}

#let first-page = block(width: 100%, title-block + report.first_page.map(render).join())

// Page one stays one page: if it would run over, it is set a little smaller.
#layout(size => {
  let page-one = block(width: size.width, first-page)
  let share = calc.min(1, 0.99 * size.height / measure(page-one).height)
  scale(share * 100%, origin: top + left, reflow: true, page-one)
})
#pagebreak(weak: true)

#context {
  let entries = query(heading.where(level: 1)).map(each => block(link(each.location(), grid(
    columns: (6mm, 1fr),
    str(counter(heading).at(each.location()).first()),
    [#each.body #box(width: 1fr, repeat(gap: 2pt)[.]) #each.location().page()],
  ))))
  caption("Contents")
  set text(9pt)
  set par(spacing: 0.55em)
  let halves = entries.chunks(calc.ceil(entries.len() / 2))
  grid(columns: (1fr, 1fr), column-gutter: 8mm, ..halves.map(half => half.join()))
}

#let waiting = none
#for part in report.body {
  if part.at("beside_next", default: false) {
    waiting = render(part)
  } else if waiting != none {
    side-by-side(waiting, render(part))
    waiting = none
  } else if part.at("with_next", default: false) {
    block(width: 100%, breakable: false, sticky: true, above: 0.8em, below: 0.8em, render(part))
  } else {
    render(part)
  }
}
