#set document(title: data.title)
#set page(flipped: data.wide, margin: 12mm)
#block(height: 9mm, below: 0pt, text(size: 15pt, weight: "bold", data.title))
#block(height: 100% - 10mm, above: 0pt, {
  image(bytes(data.svg), format: "svg", width: 100%, height: 100%, fit: "contain")
})
