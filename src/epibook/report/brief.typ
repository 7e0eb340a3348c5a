// The brief's design. word.py keeps to the same sizes.
#let brief = json(bytes(sys.inputs.brief))
#let accent = rgb("#0b5d94")
#let muted = luma(85)
#let size = 10pt * brief.scale

#set document(title: brief.title)
#set text(font: "Liberation Sans", size: size, lang: brief.lang, hyphenate: false)
#set par(leading: 0.5em, spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 15mm, bottom: if brief.slack { 30mm } else { 18mm }),
  footer: context text(7.5pt, fill: muted)[#brief.footer #h(1fr) #counter(page).display()],
)
#show heading: it => block(above: 1.3em, below: 0.7em, text(1.15 * size, fill: accent, it.body))

#let set-block(item) = if item.kind == "Heading" {
  heading(item.text)
} else if item.kind == "Point" {
  set text(size * if item.small { 0.88 } else { 1 })
  par[#if item.lead != "" [#strong(item.lead) ]#item.text]
} else if item.kind == "Figure" {
  block(breakable: false, above: 1.2em, {
    align(center, image(bytes(item.svg), format: "svg", alt: item.caption, width: 100% * calc.min(brief.scale, 1)))
    v(-0.3em)
    text(0.88 * size, fill: muted, item.caption)
  })
} else {
  set text(0.85 * size)
  if item.caption != "" { par(text(0.88 * size, fill: muted, item.caption)) }
  table(
    columns: item.widths.map(width => width * 1fr),
    align: (x, _) => (if x < item.left { left } else { right }) + horizon,
    inset: (x: 3pt, y: 0.4em),
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + accent } else { 0.3pt + luma(205) }),
    table.header(..item.header.map(strong)),
    ..item.rows.flatten(),
  )
}

#if brief.logo or brief.institute != "" {
  grid(
    columns: (1fr, auto),
    align: horizon,
    text(weight: "bold", fill: muted, brief.institute),
    if brief.logo { image(read("logo", encoding: none), width: 45mm, height: 12mm, fit: "contain") },
  )
}
#block(below: 0.8em, text(1.8 * size, weight: "bold", fill: accent, brief.title))
#text(fill: muted, brief.subtitle)
#if brief.banner != "" {
  block(width: 100%, inset: 6pt, fill: rgb("#fdf0d5"), strong(brief.banner))
}
#for (index, blocks) in brief.pages.enumerate() {
  if index > 0 { pagebreak() }
  for item in blocks { set-block(item) }
}
