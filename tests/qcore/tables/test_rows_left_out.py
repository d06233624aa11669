import pytest

from qcore.tables import ReadOptions, parse_table

NOT_DATA = {
    "subtotals": "defect,n|dent,3|burr,4|Subtotal,7|flash,5|sink,1|Subtotal,6|Total,13",
    "stale subtotal": "defect,n|dent,3|burr,4|Subtotal,9|flash,5|sink,1",
    "pivot table": "shift,defect,n|A,dent,3|,burr,4|A Total,,7|B,flash,5|,sink,1|B Total,,6|Grand Total,,13",
    "totals first": "defect,n|Total early,7|dent,3|burr,4|Total late,6|flash,5|sink,1",
    "total on top": "defect,n|TOTAL,13|dent,3|burr,4|flash,5|sink,1",
    "total with a noun": "defect,n|dent,3|burr,4|flash,5|sink,1|Total defects,13",
    "margin": "defect,n|dent,3|burr,4|flash,5|sink,1|All,13",
    "russian": "дефект;n|скол;3|риска;4|Итого по цеху;7|облой;5|утяжина;1",
    "means": "who;n|Ann;3|Ann;4|Ann Average;3,5|Bob;5|Bob;1|Bob Average;3",
    "a mean among codes": "lot,n|L1,3|L1,4|Mean,3.5|L2,5|L2,1",
    "tolerances above": "part,n|,mm|Nominal,3|USL,6|Lower limit,0|1,3|2,4|3,5|4,1",
    "one tolerance above": "part,n|Nominal,3|1,3|2,4|3,5|4,1",
    "tolerances below": "part,n|1,3|2,4|3,5|4,1|USL,6|LSL,0",
    "repeated header": "part,n|1,3|2,4|part,n|3,5|4,1",
}


@pytest.mark.parametrize("lines", NOT_DATA.values(), ids=NOT_DATA)
def test_they_are_left_out_with_a_warning_unless_all_rows_are_asked_for(lines):
    text = lines.replace("|", "\n")
    table = parse_table(text)
    assert table.numbers("n").tolist() == [3, 4, 5, 1]
    assert "`all_rows`" in table.warnings[0]
    kept = parse_table(text, ReadOptions(all_rows=True))
    assert (len(kept), kept.warnings) == (lines.count("|"), ())


@pytest.mark.parametrize(
    "lines",
    [
        "defect,n|dent,3|burr,4|Total loss,2|flash,5",
        "damage,n|partial,1|total,1|partial,1|partial,1|total,1|none,1",
        "finish,n|good,3|poor,5|Average,4|good,4",
        "part,n,remark|1,3,|2,4,|3,,below average|4,5,",
        "gauge,day,error|G1,2024-01-05,0.1|Total station,2024-01-06,|G2,2024-01-07,0.2|G3,2024-01-08,0.4",
        "customer,n|Target,3|Acme,4|Bolt,5",
        "setting,n|Nominal,3|USL,6|LSL,0",
        "kind,n|ball,3|small,4|summer,7|meander,1",
    ],
)
def test_a_category_with_such_a_name_stays(lines):
    table = parse_table(lines.replace("|", "\n"))
    assert (len(table), table.warnings) == (lines.count("|"), ())


def test_a_very_wide_table_keeps_every_name_and_drops_its_title_and_units():
    names = [f"point {number}" for number in range(300)]
    rows = [[""] * 299 + ["Scan"], names, ["mm"] * 300, *([[str(number) + ".5" for number in range(300)]] * 4)]
    table = parse_table("\n".join(map(",".join, rows)))
    assert table.columns == tuple(names)
    assert table.numbers("point 299").tolist() == [299.5] * 4
