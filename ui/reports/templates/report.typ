#let tones = (good: good, caution: caution, bad: bad, neutral: primary)
#let wash(colour) = color.mix((colour, 8%), (white, 92%), space: rgb)
#let small(body) = text(size: 8pt, fill: muted, body)
#let brief(words, most) = if words.clusters().len() > most { words.clusters().slice(0, most).join() + "…" } else { words }

#set document(title: data.title, author: "gaugewise")
#set par(leading: 0.6em, spacing: 0.9em)
#set block(spacing: 10pt)
#set page(
  margin: (x: 16mm, top: 20mm, bottom: 20mm),
  header: context if here().page() > 1 { small(brief(data.title, 100)) },
  footer: context {
    line(length: 100%, stroke: 0.5pt + rule)
    v(-4pt)
    small[#data.stamp #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
  },
)
#show heading.where(level: 1): set text(size: 14pt, fill: primary)
#show heading.where(level: 1): set block(above: 24pt, below: 10pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading.where(level: 2): set block(above: 16pt, below: 7pt)

// A word longer than a column may break anywhere.
#let breakable(words) = if words.len() < 25 { words } else {
  words.replace(regex("\S{25,}"), long => long.text.clusters().chunks(8).map(array.join).join(sym.zws))
}

#let callout(colour, body) = block(
  width: 100%, fill: wash(colour), stroke: (left: 3pt + colour), inset: (x: 11pt, y: 9pt), body,
)

#let tone-mark(section) = text(size: 7.5pt, weight: "bold", fill: tones.at(section.tone), upper(section.tone_word))

#let key-figures(figures) = {
  let count = figures.len()
  let across = if count <= 5 { calc.max(count, 3) } else if count in (6, 9) { 3 } else { 4 }
  for (index, row) in figures.chunks(across).enumerate() {
    block(breakable: false, above: if index == 0 { 12pt } else { 7pt }, below: 7pt, grid(
      columns: (1fr,) * across, column-gutter: 7pt, inset: 8pt,
      stroke: (x, y) => if x < row.len() { 0.6pt + rule },
      ..row.map(item => {
        set par(spacing: 6pt, leading: 0.45em)
        par(small(breakable(item.label)))
        par(text(size: if item.text.clusters().len() > 54 / across { 10.5pt } else { 14pt }, weight: "bold", breakable(item.text)))
        if item.note != "" { par(text(size: 7.5pt, fill: muted, breakable(item.note))) }
      }),
    ))
  }
}

#let picture(item) = {
  heading(level: 2, bookmarked: false, item.title)
  if item.problem != "" { callout(bad, item.problem) } else {
    layout(room => {
      let drawing = image.with(bytes(item.svg), format: "svg", alt: item.title)
      let size = measure(drawing())
      let factor = calc.min(room.width / size.width, 205mm / size.height, 1)
      drawing(width: size.width * factor)
    })
  }
  if item.caption != "" { block(above: 5pt, small(item.caption)) }
}

#let data-table(part) = block(width: part.width * 100%, {
  set text(size: 8pt)
  set par(leading: 0.45em)
  table(
    columns: part.weights.map(weight => weight * 1fr),
    align: (x, y) => (if part.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    // Text that follows a number would otherwise crowd it.
    inset: (x, y) => (left: if x > 0 and part.numeric.at(x - 1) and not part.numeric.at(x) { 11pt } else { 5pt }, right: 5pt, y: 4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + primary } else { 0.4pt + rule }),
    fill: (x, y) => if y == 0 { wash(primary) },
    table.header(..part.names.map(name => strong(breakable(name)))),
    ..part.cells.map(breakable),
  )
})

#let titled-table(item) = block(above: 16pt, breakable: not item.short, {
  heading(level: 2, bookmarked: false, item.title)
  if item.caption != "" { block(sticky: true, below: 7pt, small(item.caption)) }
  item.blocks.map(data-table).join()
  if item.note != "" { block(above: 6pt, small(item.note)) }
})

#let facts(section) = block(above: 14pt, breakable: false, width: 100%, small(grid(
  columns: (14mm, 1fr), row-gutter: 5pt,
  ..section.facts.map(((name, fact)) => (strong(name), breakable(fact))).flatten(),
)))

#let body(section) = {
  block(sticky: section.facts != (), breakable: false, callout(tones.at(section.tone), {
    block(below: 6pt, tone-mark(section))
    text(size: 11.5pt, weight: "bold", breakable(section.verdict))
  }))
  if section.findings != () { list(marker: text(fill: primary)[•], spacing: 7pt, ..section.findings.map(breakable)) }
  key-figures(section.figures)
  if section.warnings != () {
    callout(caution, for warning in section.warnings {
      par(text(size: 9pt)[#text(weight: "bold", fill: caution.darken(20%))[Warning.] #breakable(warning)])
    })
  }
  if section.facts != () { facts(section) }
  for row in section.picture_rows {
    block(above: 16pt, breakable: false, grid(
      columns: if row.first().half { (1fr, 1fr) } else { (1fr,) }, column-gutter: 12pt, ..row.map(picture),
    ))
  }
  section.tables.map(titled-table).join()
}

#let contents = {
  heading(level: 2, bookmarked: false)[At a glance]
  table(
    columns: (17mm, 1fr, 2fr, auto), inset: (x: 4pt, y: 6pt), stroke: (x, y) => (bottom: 0.4pt + rule),
    ..data.sections.enumerate().map(((index, section)) => {
      let target = label("section-" + str(index))
      (
        tone-mark(section),
        link(target, strong(breakable(section.title))),
        breakable(section.verdict),
        context link(target, small[p.~#counter(page).at(target).first()]),
      )
    }).flatten(),
  )
}

#block(width: 100%, stroke: (bottom: 1.5pt + primary), inset: (bottom: 9pt), below: 14pt, {
  block(below: 9pt, text(size: 20pt, weight: "bold", breakable(data.title)))
  small(data.stamp)
})
#if data.notice != "" { callout(bad, strong(data.notice)) }
#if "lacks-glyphs" in sys.inputs {
  callout(caution)[Some characters print as boxes, because no font on the computer that made this file has them.
    The HTML and XLSX forms of this report show them.]
}
#if data.sections.len() > 1 { contents }
#for (index, section) in data.sections.enumerate() {
  if not data.single [#heading(level: 1, breakable(section.title)) #label("section-" + str(index))]
  body(section)
}
