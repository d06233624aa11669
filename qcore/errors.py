"""The one error type for bad input."""


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy.

    A message puts an argument's name in backticks: the command line shows `sd` as --sd, and the app as the
    field's label. `index` is the position of the offending item in the input arrays, from 0; when those came
    from a table, the caller turns it into the file's row.
    """

    def __init__(self, message: str, *, index: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.index = None if index is None else int(index)

    def __str__(self) -> str:
        return self.message if self.index is None else f"Item {self.index + 1}: {self.message}"
