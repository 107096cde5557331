#let accent = rgb("#17466b")
#let passes(body) = text(fill: rgb("#1b7a43"), body)
#let fails(body) = text(fill: rgb("#b3261e"), body)
#let note-title = [$title$]

#set document(title: note-title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, lang: "$language$", hyphenate: false)
#set smartquote(enabled: false)
#set page(
  paper: "a4",
  margin: (x: 16mm, top: 18mm, bottom: 20mm),
  footer: context {
    set text(size: 8pt, fill: luma(90))
    grid(
      columns: (1fr, auto, auto, auto),
      column-gutter: 6mm,
      box(height: 1.2em, clip: true, note-title), [$reference$], "$made$", counter(page).display("1 / 1", both: true),
    )
  },
)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 11pt)
#show quote.where(block: true): it => block(width: 100%, fill: luma(244), inset: 9pt, radius: 2pt, text(size: 11.5pt, it.body))
#show raw.where(block: true): it => block(width: 100%, fill: luma(246), inset: 6pt, text(size: 7.5pt, it))
#show table.cell: it => if it.body == [~] { block(height: 2.4em, it) } else { it }

#set table(
  inset: (x: 3.5pt, y: 3.6pt),
  stroke: (x, y) => (bottom: 0.3pt + luma(205)),
  fill: (x, y) => if y == 0 { rgb("#e6eef5") },
)
#set table.hline(stroke: none)
#show table: set text(size: 8.5pt, number-width: "tabular")
#show table: set par(leading: 0.45em)
#show table.cell.where(y: 0): set text(weight: "bold", fill: accent)
#set table.cell(breakable: false)
#show figure.where(kind: table): set block(breakable: true)
#show table: it => if it.children.len() < 16 { block(breakable: false, it) } else { it }
#show figure.caption: it => align(left, text(size: 8.5pt, it))
#set image(width: 88%)

#show outline.entry.where(level: 1): set text(weight: "bold")
#show list: set text(size: 9pt)
#set list(spacing: 0.9em)

#grid(
  columns: (1fr, auto),
  align: horizon,
  text(size: 18pt, weight: "bold", fill: accent, note-title),
  $if(logo)$image("$logo$", width: auto, height: 12mm),$endif$
)

$body$
