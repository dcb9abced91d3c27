"""Writes the first inputs and a dictionary for one reader's fuzzer. The harnesses say what the pieces of an input are.

usage: seeds.py READER FOLDER      writes FOLDER/corpus/ and FOLDER/dictionary
"""
import datetime
import re
import sys
from pathlib import Path

import xlwt

ROOT = Path(__file__).parents[2]
ROUTING = "parts: {p: {routing: [{machines: m, time: 1h}]}}\n"
SHOP = "machines: {m: {}}\n" + ROUTING
ORDER = "orders: {A: {part: p}}\n"
WORKBOOK = '<w><workbookPr date1904="0"/><sheet name="S" id="1"/></w>\f<r Id="1" Target="s"/>\f'


def xls_records() -> bytes:
    """The records of a small workbook, without the compound file around them."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for column, value in enumerate(["Düse", "部品", 1, 2, 0.1234567, True, xlwt.Formula("1+1")]):
        sheet.write(0, column, value)
    sheet.write(1, 1, datetime.date(2027, 1, 8), xlwt.easyxf(num_format_str="dd.mm.yyyy"))
    sheet.merge(0, 1, 0, 0)
    sheet.row(1).hidden = True
    return book.get_biff_data()


def short_xls_records(version: int) -> bytes:
    """Only the records that the reader looks at, so that most changes hit one of them."""
    def record(kind: int, body: bytes = b"") -> bytes:
        return kind.to_bytes(2, "little") + len(body).to_bytes(2, "little") + body

    flags = b"\0" if version == 0x600 else b""
    begin, end = record(0x809, version.to_bytes(2, "little")), record(0x0A)
    head = begin + record(0x42, b"\xe4\4") + record(0x22, b"\1\0") + record(0xE0, b"\0\0\x16\0")
    head += record(0xFC, bytes(8) + b"\2\0\0a") + record(0x3C, b"\1b\0")
    offset = len(head + record(0x85, bytes(8) + flags) + end)
    head += record(0x85, offset.to_bytes(4, "little") + b"\0\0\1" + flags + b"S") + end
    cells = record(0xFD, bytes(10)) + record(0x204, b"\1\0\0\0\0\0\1\0" + flags + b"\xe4") + record(0x27E, b"\2" + bytes(5) + b"\2\0\2\0")
    cells += record(0x06, b"\3" + bytes(11) + b"\xff\xff") + record(0x207, b"\1\0" + flags + b"x") + record(0xE5, b"\1\0\0\0\2\0\0\0\0\0")
    return head + begin + cells + end


def example_tables() -> list[str]:
    """The first rows of each example's table, as each kind of table."""
    files = sorted((ROOT / "scenarios/examples").rglob("*.csv"))
    return [f"{kind}{''.join(file.read_text().splitlines(True)[:3])}" for file in files for kind in (0, 1, 2, 3, 4, 5, 7)]


def manual_examples() -> list[str]:
    """Each piece of YAML in the manual, alone and as an overlay of a small shop."""
    blocks = [block for page in sorted((ROOT / "docs").glob("*.md")) for block in re.findall(r"```yaml\n(.*?)```", page.read_text(), re.S)]
    return blocks + [f"start: 2027-01-04\n{SHOP}{ORDER}\f{block}" for block in blocks]


# For each reader, the files whose string literals make its dictionary, and its first inputs.
READERS: dict[str, tuple[list[str], list[str | bytes]]] = {
    "numbers": (["scenarios/document/spelling.cpp"], ["1h30min", "1:30:00,5", "1,5 h", "2%", "1e3", "op20", "z+", "１２"]),
    "dates": (["scenarios/document/dates.cpp", "scenarios/import/written_period.cpp"], [
        "Mon, 4 Jan 2027 2:30 PM +01:00", "04.01.2027 06:00", "Di., 4. März 2027 14:30 Uhr", "4 de mayo de 2027", "20270104",
        "2027-01-04T06:00:30.5Z", "1/4/27", "Mon-Fri", "6am", "2027-W53", "p@2027-Q1/1", "janv.-27", "KW 5/27"]),
    "encodings": (["scenarios/document/text_file.cpp"], [
        "Düse\r\n".encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
    ] + ["部品①".encode("cp932"), "Деталь".encode("cp1251"), "Du\u0308se Ａ"]),
    "number_formats": (["scenarios/import/files/number_format.cpp"], [
        '"WO-"0000\f12', "yyyy-mm-dd h:mm\f46391.25", "[h]:mm\fP1DT2H", '#,##0.0_ \\h;[Red]0\f1.5', "0%\f0.02", '"x"@\fa', "d\f2027-01-04T06:00"]),
    "delimited": (["scenarios/import/files/delimited.cpp"], ['a,b,c\n1,"x\ny,z,w",="01"\n', "sep=;\na;'01\n", "a\tb|c\n\n"]),
    "xlsx": (["scenarios/import/files/xlsx.cpp"], [
        WORKBOOK + '<s><row r="1" hidden="1"><c r="A1" t="s"><v>0</v></c></row><row><c><v>2</v></c></row><mergeCell ref="A1:A2"/></s>'
        "\f<s><si><t>a_x0041_</t><rPh><t>b</t></rPh></si></s>",
        WORKBOOK + '<row><c s="0"><f>1</f><v>46391.5</v></c></row>\f\f<s><numFmt numFmtId="164" formatCode="d h"/><cellXfs><xf numFmtId="164"/></cellXfs></s>',
        WORKBOOK + '<row><c t="inlineStr"><is><t>a</t></is></c><c t="d"><v>2027-01-04</v></c><c t="b"><v>1</v></c><c t="e"><v>#</v></c></row>',
        WORKBOOK + '<row/>\f\f\f<r Type="x/officeDocument" Target="%78l\\workbook.xml"/>']),
    "ods": (["scenarios/import/files/ods.cpp"], [
        f'<d><style name="t"><table-properties display="false"/></style><table name="S" style-name="t">{rows}</table></d>' for rows in (
            '<table-row number-rows-repeated="2"><table-cell number-columns-repeated="2" value-type="float" value="1"><p>1 h</p></table-cell></table-row>',
            '<table-row visibility="filter"><table-cell number-rows-spanned="2" value-type="string"><p>a<s c="2"/>b<tab/></p><annotation><p>c</p></annotation>'
            '</table-cell></table-row><table-row><covered-table-cell/><table-cell formula="1"/></table-row>',
            '<table-row><table-cell value-type="date" date-value="2027-01-04"/><table-cell value-type="time" time-value="PT2H"><p>2:00</p></table-cell></table-row>',
            '<table-row><table-cell value-type="percentage" value="0.5"/><table-cell value-type="boolean" boolean-value="true"/></table-row>')]),
    "xls": ([], [xls_records(), short_xls_records(0x600), short_xls_records(0x500)]),
    "tables": (["scenarios/import/*.cpp"], [
        "0Job,Part,Qty,Due Date,Due Time,Priority,Status,Current Op,Parent\nJ,p,2,31.12.99,14:30,high,Open,10,\nK,P,3,4 mai 27,,1,Closed,,J\n",
        "0Job,Part,Qty,Due,X\nJ,p,2,1/4/27,a\n\f{dates: day-first, only: {X: [a]}, columns: {due: Due}, values: {part: {p: q}}, fill_down: true}",
        "1Material,Sequence,Activity,Pos,Next Op,Description,Work Center,Machine,Run (min),Fixed Time\nHUB,0,10.0,1,20|30,Cut,[M1 M2],2,1,X\n"
        "hub,0,20,2,,Drill,m1,3,2,\nhub,1,20,3,,Tap,M3,3,2,\n",
        "1Part,Op,Machine,Time (min),\n,,,Setup,Run\np,10,m,1:30,2\n",
        "1p;m;1,5\np;n;2\n\f{header: [part, machine, time], units: {time: h/100}, decimal: comma, same_step: in-turn}",
        "2Work Center,Name,Hourly Rate,Efficiency\nturning,L1,70,90\nTurning,L2,80,85%\n",
        "3Job,Part,Op,Machine,Date,Clock In,Clock Out,Yield,Reversed\nJ,p,10,m,4 lis 2027,8.50,10.25,5,X\nj,P,10,M,2027-01-04,083000,25.5,-5,\n",
        "4Job;Part;Qty;Op;Work Center;Run;Unit;Base Qty;Op Complete\nJ;p;2;10;m, n;1,5;h/100;1;Y\n;;;10;n;3;pcs/h;;\n",
        "1Part,Op,Machine,Tools,tool_time (s),Setup (min),people,prepare_time (h)\np,10,m,A,30,20,2,1\np,10,m,B,40,0,,\np,10,n,[A B],9,,,\n\f{columns: {tool_set: Tools}}",
        "1Part,Op,Machine,Tools,Run (min)\np,10,m,A|B,2\n\f{columns: {tools: Tools}, any_tool: true}",
        "2Machine,pool,Pallets,Loaded Tools,tool_load_time (s),Prove Out (min)\nm,6,1,A; B,40,5\n",
        "5Tool No;Name;Tool Life;Life Unit;Price;Qty;Sister Tools;Change Time (min)\nT1;D8,5;90;min;12,50 €;0;2;3\nT2;Tap;400;pcs;$9;2;;\n",
        "6Tool,Part,Machine,Run (min),Life (h),Tool List,resident\nA,p,m,1,2,A + B,A\nB,p,n,1,,b,\n",
        '7Plan 2027\nPart,Customer,Lot Size,Lead (weeks),Jan,Feb,Q1,Total,2028\np,A,5,2,"1,200",-,1200,1200,9\np,B,,,1.5,2,,,\np Total,,,,1,2\n',
        "7;2027;;2028\n;KW 52;W1;1Q28;lis 27;01/02/2027;46692;11/27\np;1.000;2;3;4;5;6;7\n\f{dates: day-first, language: pl, unknown_parts: skip}",
        "7Item,Year,Month,Measure,Qty\np,27,1,a,5\np,2027,Jan,b,5\nq,,202705,,1\nq,,w/c 4 Jan 2027,,2\n", *example_tables()]),
    "yaml": (["scenarios/document/yaml_*.cpp", "scenarios/document/overlay.cpp"], [
        "a: &x {b: 1}\nc: {<<: *x}\fa: null", "a: [1, '2']\fa: {add: [\"\\n\"]}", 'a: {"1.2": |\n  x\n}\f3\fa."1.2"', "a:\n- b: ~\n? c\n: !!str d"]),
    "scenarios": (["scenarios/document/scenario.schema.json"], [
        "start: 2027-01-04\n" + SHOP + "orders: {A: {part: p, due: 2d}, p@2027-01/1: {priority: 1}}\n"
        "demand: {parts: {p: {lot_size: 2, lead_time: 1d, pieces: {2026-Q4: 1, 2027-01: 5.5, 2027-W06: 1}}}}\f\fdemand.scale=120%",
        SHOP + ORDER + "\fsweep: {name: [a, b]}\fsimulation.seed=2",
        "machines: {m: {}}\norders: {A: {part: p, quantity: 9, lot_size: 2, finished: 1, at_step: 20, back: 1d, closed: op10, progress: {op10: 8},\n"
        "  routing: [{machines: {m: {time: 1h}}}, {machines: m, number: 20, total_time: 1h}]}}",
        "start: 2027-01-04\ncalendars: {d: {shifts: {days: Mon-Fri, from: 06:00, to: 14:00}}, n: {shifts: {days: Sat, from: 22:00, to: 06:00}}}\n"
        "machines: {m: {calendar: d}}\n" + ROUTING + ORDER + "\fmachines: {m: {calendar: {add: n}}}\namend_tables: {}", *manual_examples()]),
    "forms": (["scenarios/document/dates.cpp"], [
        '{"word":["yes"],"whole":["7"]}', '{"money":"2.5e3"}', '{"moment":["2027-03-06T06:00"]}', '{"clock":["22:00"],"x":[{"a":"\\u00e4"}]}']),
    "programs": (["planner/nc/flow.cpp", "planner/nc/expression.cpp"], [
        "%\nO1 (A)\nG20 T1 M6\nG0 X0 Y0 Z1.\nG1 Z0 F9.\nG2 X1. Y1. I1.\nG18 G3 X2. Z1. R-1.\nG93 A9. G1 F2.\nG4 P5\nG91 G28 Z0\nM30\n",
        "G21 G0 X0 Y0 Z5.\nG99 G83 Z-9. R1. Q2. F99.\nG91 X5. L3\nG90 G73 I2. J1. K.5 Y1.\nG95 S99 G84 Z-3. P1.\nG80\nM2",
        "G21 G0 X1. Y1.\nG10 L2 P2 X5.\nG55\nG52 X1.\nG68 X0 Y0 R30.\nG61 X2.;G69;\nG92 X0\nG53 Z0\nE",
        "G21\n#1=0\nWHILE[#1LT3]DO1\nG65P2A#1\n#1=#1+1\nEND1\nM97P5L2\nM30\nN5M98P2\nM99\nO2\nIF[#1EQ#0]GOTO9\nX[ATAN[#1]/[2]]\nN9M99",
        "G21 T0101\nG50 S900\nG96 S99\nG0 X40. Z2.\nG71 U2. R.5\nG71 P1 Q2 U.4 W.1 F.2\nN1 G0 X20.\nG1 Z-9.\nN2 G2 X40. W-10. R10.\nG70 P1 Q2\nM30",
        "G21 T202 G97 S500\nG0 X30. Z2.\nG76 P020060 Q50 R.1\nG76 X27. Z-9. P900 Q300 F1.5\nG92 X28. Z-9.\nG90 U-2. W-5. R1.\nG75 X20. Z-4. P900 Q2000\nM30",
        "G21 T303 G98 F99.\nG0 X30. Z2.\nG73 U2. W1. R3\nG73 P1 Q2\nN1 G1 Z-2.\nN2 X9. ,R1.\nG72 P1 Q2 D1.\nG87 U-9. C0 Q900\nG32 W-9. S9 F1.\nM30",
        "G21 G0 X0\r\n/X1.\r\nM30".encode("utf-16")]),
}


def dictionary(patterns: list[str]) -> str:
    """The words in the string literals of some files, in libFuzzer's syntax."""
    words = {"\f"}
    for file in (file for pattern in patterns for file in ROOT.glob(pattern)):
        for literal in re.findall(r'"([^"\\\n]*)"', file.read_text()):
            words.update(word for word in literal.split() if len(word.encode()) <= 30)
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in word.encode()) + '"\n' for word in sorted(words))


def main() -> None:
    if len(sys.argv) != 3 or sys.argv[1] not in READERS:
        sys.exit(f"{__doc__}The readers are {', '.join(READERS)}.")
    patterns, seeds = READERS[sys.argv[1]]
    folder = Path(sys.argv[2])
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    (folder / "dictionary").write_text(dictionary(patterns))
    for number, seed in enumerate(seeds):
        (folder / "corpus" / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)


if __name__ == "__main__":
    main()
