#let horizontalrule = line(length: 100%, stroke: 0.4pt)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 11pt, lang: "$language$", hyphenate: false)
#set smartquote(enabled: false)
#set page(paper: "a4", margin: 20mm, numbering: "1")
#set heading(bookmarked: false)
#set table(inset: 4pt, stroke: (x, y) => (bottom: 0.3pt + luma(180)))
#set figure(numbering: none)
#set image(height: 55mm, fit: "contain")
#show table.cell.where(y: 0): set text(weight: "bold")
#show figure.where(kind: table): set block(breakable: true)

$body$
