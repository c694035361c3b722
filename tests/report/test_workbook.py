"""The workbook of a schedule, read back as a spreadsheet would."""

from datetime import datetime

import openpyxl

import lagnet


def sheets_of(result, path):
    result.write(path)
    return {each.title: list(each.values) for each in openpyxl.load_workbook(path)}


def test_it_has_the_summary_real_dates_and_the_loads(tmp_path):
    builder = lagnet.ProjectBuilder(name="Yard", start="2027-03-01").resource("crane", 1)
    builder.activity("lift", 8, use={"crane": 1}, priority=1).activity("load", 16, use={"crane": 1})
    sheets = sheets_of(lagnet.solve(builder.build()), tmp_path / "plan.xlsx")
    assert any("finishes on 3 Mar 2027" in str(row[1]) for row in sheets["summary"])
    headers, *rows = sheets["schedule"]
    load = next(dict(zip(headers, row, strict=True)) for row in rows if row[0] == "load")
    assert (load["start"], load["duration_days"], load["delay_days"]) == (
        datetime(2027, 3, 2, 8),
        2,
        1,
    )
    _, first, *rest = sheets["loads"]
    assert (first[1], first[3:]) == (datetime(2027, 3, 1, 8), (1, 2, 1))
    assert rest[-1][2] == datetime(2027, 3, 3, 17)


def test_a_resource_named_like_a_formula_stays_text(tmp_path):
    builder = lagnet.ProjectBuilder(name="=1+1").resource("=2+2", 1)
    lagnet.solve(builder.activity("=3+3", 1, use={"=2+2": 1}).build()).write(tmp_path / "a.xlsx")
    cells = [
        x for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet for x in row
    ]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
