"""The product's colours. Each has one meaning, on pages and in reports alike."""

INK = "#1F2933"
MUTED = "#616E7C"
RULE = "#D9E0E7"
PAPER = "#F4F6F9"
PRIMARY = "#1D5C8F"  # the data, and the advised choice
BAND = "#BBD4E8"  # uncertainty around the data
GOOD = "#2E7D4F"
CAUTION = "#B7791F"  # also: today's practice, beside the advice
BAD = "#C0392B"  # signals, limits and failures

TONES = {"good": GOOD, "caution": CAUTION, "bad": BAD, "neutral": PRIMARY}
SERIES = (PRIMARY, "#E08E2B", "#2A9D8F", "#8E5BA6", "#7B8794", "#D1608D", "#6FAED9", "#8A6D3B", "#94B447", INK)
