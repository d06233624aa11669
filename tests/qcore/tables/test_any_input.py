"""Whatever the bytes, the reader gives a table or our own error."""

import contextlib
import random

import pytest

from qcore import InputError
from qcore.tables import ReadOptions, Table, read_table

SEEDS = [
    'Title\n\nlot;size;day;ok\nL1;24,947;31.01.2024 8:00;да\n"L;2";1 234,5;3 Feb 24;no\n\nTotal;5;;\n',
    'sample,1,2\n,mm,mm\n1,"1,200",2.5 mm\n2,n/a,45322\n3,1e3,1/2/24 1:00 PM\n',
    "size\n24,9\n\n25,01\n",
    "a  b\n1  2\n3  4\n",
    "id,x\n" + "A,1.5\n" * 1500,
    "K0100 2\nK1001/1 P\nK2002/1 A\nK2101/1 5\nK2112/1 -1\nK8500/0 5\nK2004/2 1\n"
    "1,5\x140\x141.2.24/8:00\x14\x14#B\x0f5000\x141\nK0001/1 2\nK0002/1/2 129\nK0020/2 1000\nK0004/0 1/2/2024\n",
]
PIECES = [
    *"\n\r\t ,;|\"'.-/:#=0199eE\0\x0f\x14\x1a\x1f\x85\u00a0\u2028\ufeff²٣İſK{}",
    *["\n\n", '""', "K0001", "K2002/", "/0", "1e9999", "9" * 30, "Total", "май", "1st", "sep=", "255", "256", "nan"],
]
OPTIONS = [
    *[{}] * 8,
    *({"header_row": row} for row in (0, 1, 3)),
    *({"separator": name} for name in ("none", "space", ".", "\\")),
    *({"decimal": "comma"}, {"date_order": "ymd"}, {"encoding": "cp1251"}, {"sheet": "2"}),
]


def mutated(rng):
    text = rng.choice(SEEDS)
    for _ in range(rng.choice([1, 2, 4, 12, 40])):
        start = rng.randint(0, min(len(text), rng.choice([200, 200, 10_000])))
        piece = rng.choice([rng.choice(PIECES), rng.choice(PIECES), "", text[rng.randint(0, len(text)) :][:12]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 3, 20]) :]
    return text.encode(rng.choice(["utf-8", "utf-8", "utf-8", "cp1251", "utf-16"]), "ignore")


def exercise(data, options):
    try:
        table = read_table(data, ReadOptions(**options))
    except InputError:
        return
    stored = Table.from_bytes(table.to_bytes())
    assert stored.preview() == table.preview()
    for column in table.columns:
        assert table.kind(column) in ("number", "date", "text", "empty")
        assert len(table.codes(column)[0]) == len(table)
        for read in (table.numbers, table.dates, table.texts, table.flags):
            with contextlib.suppress(InputError):
                assert len(read(column)) == len(table)
        with contextlib.suppress(InputError):
            numbers = table.numbers(column).tobytes()
            assert Table.from_bytes(table.to_bytes()).numbers(column).tobytes() == numbers


@pytest.mark.parametrize("seed", range(10))
def test_mutated_files(seed):
    rng = random.Random(seed)
    for _ in range(12):
        exercise(mutated(rng), rng.choice(OPTIONS))


def test_a_very_long_cell_near_the_header():
    assert len(read_table(b"a,b\nx," + b"1" * 90_000 + b"!!\nx,4\nx,6\n")) == 3


def test_many_characteristics_on_many_short_lines_are_refused_at_the_first():
    description = "".join(f"K2001/{index} {index}\n" for index in range(1, 1001))
    with pytest.raises(InputError, match="Line 1,001 passes the limit"):
        read_table((description + "1\n" * 20_000).encode())
