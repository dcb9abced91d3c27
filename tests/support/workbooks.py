"""Writes the same sheets as .xlsx, .xls and .ods. A cell is a plain value, or a value with its number format."""
import datetime
import zipfile
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import openpyxl
import xlwt


@dataclass
class Formatted:
    value: object
    code: str
    shown: str


@dataclass
class Sheet:
    name: str
    rows: list
    merges: list = field(default_factory=list)  # First row, last row, first column, last column; from 0.
    hidden: tuple = ()

    def cells(self):
        for r, row in enumerate(self.rows):
            for c, cell in enumerate(row):
                if cell is not None:
                    yield r, c, cell if isinstance(cell, Formatted) else Formatted(cell, "General", str(cell))


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        for r, c, cell in sheet.cells():
            page.cell(r + 1, c + 1, cell.value).number_format = cell.code
        for top, bottom, left, right in sheet.merges:
            page.merge_cells(start_row=top + 1, end_row=bottom + 1, start_column=left + 1, end_column=right + 1)
        for r in sheet.hidden:
            page.row_dimensions[r + 1].hidden = True
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook(style_compression=2)
    for sheet in sheets:
        page = book.add_sheet(sheet.name, cell_overwrite_ok=True)
        for merge in sheet.merges:
            page.merge(*merge)
        for r, c, cell in sheet.cells():
            formula = isinstance(cell.value, str) and cell.value.startswith("=")
            page.write(r, c, xlwt.Formula(cell.value[1:]) if formula else cell.value, xlwt.easyxf(num_format_str=cell.code))
        for r in sheet.hidden:
            page.row(r).hidden = True
    book.save(str(path))


def ods_cell(cell):
    if isinstance(cell.value, datetime.date):
        return f'o:value-type="date" o:date-value="{cell.value.isoformat()}"><x:p>{cell.shown}</x:p>'
    if isinstance(cell.value, datetime.time):
        return f'o:value-type="time" o:time-value="{cell.value:PT%HH%MM%SS}"><x:p>{cell.shown}</x:p>'
    if not isinstance(cell.value, str):
        return f'o:value-type="{"percentage" if "%" in cell.code else "float"}" o:value="{cell.value}"><x:p>{escape(cell.shown)}</x:p>'
    if cell.value.startswith("="):
        return f't:formula="of:{cell.value}">'
    words = escape(cell.shown).replace(" ", "<x:s/>")
    return f'o:value-type="string"><o:annotation><x:p>A comment</x:p></o:annotation><x:p>{words}</x:p>'


def write_ods(path, sheets):
    xml = []
    for sheet in sheets:
        cells = {(r, c): cell for r, c, cell in sheet.cells()}
        spans = {(top, left): bottom - top + 1 for top, bottom, left, _ in sheet.merges}
        xml.append(f'<t:table t:name="{sheet.name}">')
        for r, row in enumerate(sheet.rows):
            xml.append('<t:table-row t:visibility="filter">' if r in sheet.hidden else "<t:table-row>")
            for c in range(len(row)):
                span = f't:number-rows-spanned="{spans[r, c]}"' if (r, c) in spans else ""
                xml.append(f"<t:table-cell {span} {ods_cell(cells[r, c]) if (r, c) in cells else '>'}</t:table-cell>")
            xml.append('<t:table-cell t:number-columns-repeated="16000"/></t:table-row>')
        xml.append('<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row></t:table>')
    space = "urn:oasis:names:tc:opendocument:xmlns:"
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("content.xml", f'<o:document-content xmlns:o="{space}office:1.0" xmlns:t="{space}table:1.0" xmlns:x="{space}text:1.0">'
                                        f'<o:body><o:spreadsheet>{"".join(xml)}</o:spreadsheet></o:body></o:document-content>')


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


def rewrite(path, change):
    """Passes each part of a zip archive through `change`, which gives its new name and text. Nothing is compressed."""
    with zipfile.ZipFile(path) as package:
        parts = [change(name, package.read(name).decode()) for name in package.namelist()]
    with zipfile.ZipFile(path, "w") as package:
        for name, text in parts:
            package.writestr(name, text)


def sample():
    """WO-0001 (10 pieces) and WO-0002 (20), both due on 8 January; a hidden third; a saw step and a mill step."""
    def order(number):
        return Formatted(number, '"WO-"0000', f"WO-{number:04}")

    due = Formatted(datetime.date(2027, 1, 8), "dd.mm.yyyy", "08.01.2027")
    return [Sheet("Orders", [["Open orders"], [], ["Work Order", "Part", "Qty", "Due Date"], [order(1), "Düse 1", 10, due],
                             [order(2), "Düse 1", 20, None], [order(3), "Düse 1", 500, Formatted(0, "dd.mm.yyyy", "")]], [(3, 4, 3, 3)], (5,)),
            Sheet("Steps", [["Part", "Op No", "Work Center", "Time (min)", None, "Scrap"], [None, None, None, "Setup", "Run"],
                            ["Düse 1", 10, "SAW", Formatted(0.5, '0.0" h"', "0.5 h"), Formatted(datetime.time(2), "h:mm", "2:00")],
                            [None, 20, "MILL", 60, Formatted(datetime.time(0, 6), "mm:ss", "06:00"), Formatted(1, "0%", "100%")]],
                  [(0, 1, 0, 0), (0, 1, 1, 1), (0, 1, 2, 2), (0, 0, 3, 4), (2, 3, 0, 0)])]
