"""Writes losses.csv and the workbooks beside it. Needs openpyxl and XlsxWriter. Then generate.mjs writes the Parquet files."""
import csv
import datetime
import pathlib
import random

import xlsxwriter
from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference

HERE = pathlib.Path(__file__).parent
HEADER = ["policy", "exposure", "flood", "fire"]


def policies():
    draw = random.Random(9)
    for number in range(1, 121):
        weather = draw.gauss(0, 1)
        risks = [weather + draw.gauss(0, 0.7) for _ in range(2)]
        yield [f"{number:05}", draw.choice([0.25, 0.5, 1, 1])] + [round(700 * 3**risk, 2) if risk > 0.1 else 0 for risk in risks]


def add_sheet(book, name, rows, amounts="General"):
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
    for row in sheet.iter_rows(min_col=3):
        for cell in row:
            cell.number_format = amounts
    return sheet


def new_book():
    book = Workbook()
    book.remove(book.active)
    return book


rows = list(policies())
with open(HERE / "losses.csv", "w", newline="") as file:
    csv.writer(file, lineterminator="\n").writerows([HEADER] + rows)

book = new_book()
add_sheet(book, "Losses", [HEADER] + rows)
book.save(HERE / "plain.xlsx")

# A report: notes and a chart on other tabs, a title, a margin, accounting format, a total, and shading far to the right.
book = new_book()
add_sheet(book, "Notes", [["Extracted from the claims system."], ["Gross of reinsurance."]])
total = ["Total"] + [sum(row[column] for row in rows) for column in (1, 2, 3)]
table = [[None] + row for row in [HEADER] + rows + [total]]
sheet = add_sheet(book, "Losses", [["Home losses"], ["Run on", "1 May"], []] + table, '_-"£"* #,##0_-;[Red]\\("£"#,##0\\);_-"£"* "-"_-')
sheet["XFD200"].number_format = "0.00"
chart = BarChart()
chart.add_data(Reference(sheet, min_col=4, min_row=5, max_row=20))
book.create_chartsheet("Chart").add_chart(chart)
book.save(HERE / "report.xlsx")

# In the second sheet, every other amount was pasted as text with a decimal comma.
book = new_book()
add_sheet(book, "2025", [HEADER] + rows[:40])
pasted = [row[:2] + [str(amount).replace(".", ",") for amount in row[2:]] if index % 2 else row for index, row in enumerate(rows)]
add_sheet(book, "Pasted", [HEADER] + pasted)
add_sheet(book, "2026", [HEADER] + rows)
book.save(HERE / "sheets.xlsx")

book = new_book()
add_sheet(book, "Cells", [
    ["day", "error", "formula", "flag", "key"],
    [datetime.date(2026, 3, 31), "#DIV/0!", "=1+1", True, 123456789012345],
    [datetime.datetime(2026, 3, 31, 12), 5, 7, False, "00123"]])
book.save(HERE / "cells.xlsx")

# XlsxWriter keeps text in a shared table, as Excel does, so one long text in every row takes no room.
for name, table in [("shared", [HEADER] + rows), ("repeated", [["note"]] + [["x" * 30000]] * 20)]:
    with xlsxwriter.Workbook(str(HERE / f"{name}.xlsx")) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(table):
            sheet.write_row(index, 0, row)
