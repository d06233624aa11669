#let data = json(bytes(sys.inputs.data))
#let (ink, muted, primary, good, caution, bad, rule) = {
  let colours = json(bytes(sys.inputs.colours))
  ("ink", "muted", "primary", "good", "caution", "bad", "rule").map(name => rgb(colours.at(name)))
}
// Typst has no sans-serif face of its own. Without any of these it falls back on its serif, which has Cyrillic too.
#set text(font: ("Liberation Sans", "Arial", "Helvetica", "DejaVu Sans", "Noto Sans"), size: 9.5pt, fill: ink)
#set page(paper: "a4")
