"""The sections that come straight from the plant's records."""

MAKERS: dict = {}
