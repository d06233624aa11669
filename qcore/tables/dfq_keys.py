"""The lines of a Q-DAS ASCII transfer file, gathered by characteristic.

The open readers of this format either guess the order of dates or skip one of its two notations.
"""

import io
import re
from collections import defaultdict
from dataclasses import dataclass, field

from qcore.errors import InputError
from qcore.tables import limits
from qcore.words import plural, quoted

VALUE, ATTRIBUTE, DATE, BATCH, SAMPLE_SIZE, DEFECTS = 1, 2, 4, 6, 20, 21
LINE = 0  # not a key of the format: the line that a value came from

_KEY_LINE = re.compile(r"K([0-9]{4})((?:/[0-9]{1,9})*)(?:[ \t](.*))?")
_POSITIONAL_LINE = re.compile(r"^[^K\r\n]", re.MULTILINE)
_NEXT_CHARACTERISTIC, _NEXT_FIELD = "\x0f", "\x14"
_TRAILING_FIELDS = (ATTRIBUTE, DATE, 5, BATCH, 7, 8, 10, 11, 12)
_VARIABLE_FIELDS = (VALUE, *_TRAILING_FIELDS)
_COUNT_FIELDS = (SAMPLE_SIZE, DEFECTS, -1, *_TRAILING_FIELDS)
_COUNTED_TYPES = ("1", "5", "6")

Keys = dict[int, str]


@dataclass
class Characteristic:
    part: int
    keys: Keys = field(default_factory=dict)
    values: list[Keys] = field(default_factory=list)
    carried: Keys = field(default_factory=dict)  # the last date and batch, which a positional line may leave off


class TransferFile:
    def __init__(self, *texts: str) -> None:
        self.parts: dict[int, Keys] = defaultdict(dict)
        self.characteristics: dict[int, Characteristic] = {}
        self.declared: int | None = None
        self._for_all: Keys = {}
        self._part = 1
        self._line = self._count = self._pieces = 0
        for text in texts:
            self._read_lines(text)

    def _read_lines(self, text: str) -> None:
        self._line = 0
        self._pieces = len(_POSITIONAL_LINE.findall(text))
        for line in io.StringIO(text, newline=None):
            self._line += 1
            try:
                self._read(line.strip(" \t\n\0\x1a\ufeff"))
            except InputError as error:
                raise InputError(f"Line {self._line:,} {error.message}") from None

    def describe(self, characteristic: Characteristic, key: int) -> str:
        return characteristic.keys.get(key, self._for_all.get(key, ""))

    def is_counted(self, characteristic: Characteristic) -> bool:
        return self.describe(characteristic, 2004) in _COUNTED_TYPES

    def _read(self, line: str) -> None:
        if keyed := _KEY_LINE.fullmatch(line):
            key, text = int(keyed[1]), keyed[3] or ""
            indices = [int(index) for index in keyed[2].split("/")[1:]]
            if indices:
                self._key(key, indices, text.strip())
            else:
                for index, item in enumerate(text.split(_NEXT_CHARACTERISTIC), 1):
                    self._key(key, [index], item.strip())
        elif line:
            self._positional(line)

    def _key(self, key: int, indices: list[int], text: str) -> None:
        index = indices[0]
        if key == 100:
            self.declared = int(text) if re.fullmatch("[0-9]{1,9}", text) else None
        elif 0 < key < 100:
            self._value_key(key, indices, text)
        elif key // 1000 == 1:
            self._part = index or self._part
            self.parts[index][key] = text
        elif key // 1000 in (2, 8):
            (self._described(index).keys if index else self._for_all)[key] = text

    def _described(self, index: int) -> Characteristic:
        if index not in self.characteristics:
            if len(self.characteristics) >= limits.MOST_COLUMNS:
                raise InputError(f"passes the limit of {limits.MOST_COLUMNS:,} characteristics. Split the file.")
            self.characteristics[index] = Characteristic(self._part)
        return self.characteristics[index]

    def _known(self, index: int) -> Characteristic:
        if index not in self.characteristics and index > (self.declared or 0):
            raise InputError(f"has a value for characteristic {index:,}, which the file does not describe.")
        return self._described(index)

    def _value_key(self, key: int, indices: list[int], text: str) -> None:
        index, place = indices[0], indices[1] if len(indices) > 1 else 0
        for characteristic in [self._known(index)] if index else self.characteristics.values():
            values = characteristic.values
            self._tally()
            opens = key == (SAMPLE_SIZE if self.is_counted(characteristic) else VALUE)
            if opens and place in (0, len(values) + 1):
                values.append({LINE: str(self._line)})
            if max(place, 1) > len(values):
                if index:
                    raise InputError(f"describes a value of characteristic {index:,} that has not been given.")
                continue
            values[place - 1][key] = text
            if key in (DATE, BATCH) and not place:
                characteristic.carried[key] = text

    def _positional(self, line: str) -> None:
        self._check_count(self._pieces * len(self.characteristics))
        entries = line.split(_NEXT_CHARACTERISTIC)
        while entries and not entries[-1].strip() and len(entries) > len(self.characteristics):
            entries.pop()
        for index, entry in enumerate(entries, 1):
            self._entry(self._known(index), entry)
        # One line is one piece, so a characteristic that was left off keeps an empty place.
        parts = {self.characteristics[index].part for index in range(1, len(entries) + 1)}
        if len(entries) < len(self.characteristics):
            for index, characteristic in self.characteristics.items():
                self._tally()
                if index > len(entries) and characteristic.part in parts:
                    characteristic.values.append({LINE: str(self._line)})

    def _entry(self, characteristic: Characteristic, entry: str) -> None:
        keys = _COUNT_FIELDS if self.is_counted(characteristic) else _VARIABLE_FIELDS
        fields = entry.rstrip(_NEXT_FIELD + " ").split(_NEXT_FIELD)
        if len(fields) > len(keys):
            raise InputError(
                f"has {plural(len(fields), 'field')} for one characteristic, where the format has {len(keys)}: "
                f"{quoted(entry)}. The byte 0x0F between characteristics may be missing; export the file again."
            )
        self._tally()
        value = {key: text for key, text in zip(keys, map(str.strip, fields), strict=False) if text}
        if value:
            value = characteristic.carried | value
            characteristic.carried = {key: value[key] for key in (DATE, BATCH) if key in value}
        characteristic.values.append(value | {LINE: str(self._line)})

    def _tally(self) -> None:
        self._count += 1
        self._check_count(self._count)

    def _check_count(self, count: int) -> None:
        if count > limits.MOST_TRANSFER_ENTRIES:
            raise InputError(f"passes the limit of {limits.MOST_TRANSFER_ENTRIES:,} entries. Split the file.")
