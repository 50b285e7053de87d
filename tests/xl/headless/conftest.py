import struct
import zipfile
import zlib

import pytest
import xlsxwriter

from holecrack_xl.headless.calc import calculate


def fill(sheet, cells):
    """A formula in a list is a dynamic array; one under a range is a fixed array."""
    for address, content in cells.items():
        if isinstance(content, list):
            sheet.write_dynamic_array_formula(address, content[0])
        elif ":" in address:
            sheet.write_array_formula(address, content)
        else:
            sheet.write(address, content)


@pytest.fixture
def make(tmp_path):
    """Writes a workbook with a sheet S; `more(book, sheet)` adds anything else."""

    def write(cells, names=(), more=None, name="book.xlsx"):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            fill(sheet := book.add_worksheet("S"), cells)
            for defined, content in dict(names).items():
                book.define_name(defined, content)
            if more:
                more(book, sheet)
        return tmp_path / name

    return write


@pytest.fixture
def calc(make, tmp_path):
    return lambda *args, **options: calculate(make(*args, **options), tmp_path / "out.xlsx", overwrite=True)


@pytest.fixture
def saved(tmp_path):
    """Writes a workbook as a spreadsheet program saves it: a pair is a formula and its stored result."""

    def write(cells, names=()):
        with xlsxwriter.Workbook(path := tmp_path / "saved.xlsx") as book:
            book.calc_on_load = False
            sheet, other = book.add_worksheet("S"), book.add_worksheet("T")
            for address, content in cells.items():
                target, address = (other, address[2:]) if address.startswith("T!") else (sheet, address)
                if isinstance(content, tuple):
                    target.write_formula(address, content[0], None, content[1])
                else:
                    target.write(address, content)
            for name, content in dict(names).items():
                book.define_name(name, content)
        return path

    return write


def read_parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def parts():
    return read_parts


@pytest.fixture
def edit():
    """Replaces text in parts, {part: (old, new)}, or adds parts, {part: text}."""

    def change(path, changes):
        found = read_parts(path)
        for part, how in changes.items():
            if isinstance(how, tuple):
                assert how[0].encode() in found[part]
                found[part] = found[part].replace(how[0].encode(), how[1].encode())
            else:
                found[part] = how.encode()
        with zipfile.ZipFile(path, "w") as archive:
            for part, data in found.items():
                archive.writestr(part, data)
        return path

    return change


@pytest.fixture
def linked(edit):
    """Adds the link that Excel saves for an add-in, and a calculation order."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def link(path, target="file:///C:/Users/A%20B/AppData/Roaming/Microsoft/Excel/XLSTART/holecrack.xlam"):
        reference = '<externalReferences><externalReference r:id="rId90"/></externalReferences>'
        links = (
            f'<Relationship Id="rId90" Type="{kinds}/externalLink" Target="externalLinks/externalLink1.xml"/>'
            f'<Relationship Id="rId91" Type="{kinds}/calcChain" Target="calcChain.xml"/>'
        )
        return edit(
            path,
            {
                "xl/workbook.xml": ("</sheets>", f"</sheets>{reference}"),
                "xl/_rels/workbook.xml.rels": ("</Relationships>", f"{links}</Relationships>"),
                "xl/calcChain.xml": f'<calcChain xmlns="{main}"><c r="B1" i="1"/></calcChain>',
                "xl/externalLinks/externalLink1.xml": f'<externalLink xmlns="{main}">'
                f'<externalBook xmlns:r="{kinds}" r:id="rId1"/></externalLink>',
                "xl/externalLinks/_rels/externalLink1.xml.rels": "<Relationships "
                'xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
                f'<Relationship Id="rId1" Type="{kinds}/externalLinkPath" Target="{target}" '
                'TargetMode="External"/></Relationships>',
            },
        )

    return link


def one_pixel():
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(b"\0\0"),
        b"IEND",
    ]
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


@pytest.fixture
def rich(make, linked, tmp_path):
    """A macro workbook with a chart, an image, a comment, formats, a table, names and other sheets."""
    (tmp_path / "dot.png").write_bytes(one_pixel())
    (tmp_path / "vbaProject.bin").write_bytes(bytes(range(256)))

    def more(book, sheet):
        book.add_vba_project(str(tmp_path / "vbaProject.bin"))
        sheet.write(
            "B1", "=[1]!BETA_BEARING(ratio,A1)", book.add_format({"num_format": "0.000", "bold": True})
        )
        sheet.set_column("D:D", 14, book.add_format({"italic": True}))
        sheet.insert_image("H20", str(tmp_path / "dot.png"))
        sheet.write_comment("A1", "From the drawing.")
        sheet.merge_range("A8:B8", "Merged")
        sheet.conditional_format("B1", {"type": "data_bar"})
        sheet.data_validation("A1", {"validate": "decimal", "criteria": ">", "value": 0})
        for place, values in (("H1", "=S!$A$1:$A$2"), ("P1", "=S!$D$1:$D$2")):
            chart = book.add_chart({"type": "line"})
            chart.add_series({"values": values})
            sheet.insert_chart(place, chart)
        book.add_chartsheet("Plot").set_chart(chart := book.add_chart({"type": "line"}))
        chart.add_series({"values": "=S!$A$1:$A$2"})
        book.add_worksheet("Notes").add_table("A1:B3", {"data": [[1, "y"], [2, "x"]]})

    cells = {
        "A1": 0.5,
        "A2": 0.1,
        "B2": "=B1*2",
        "D1": ["=BETA_BEARING(4,A1:A2)"],
        "E1": ["=SUM(ANCHORARRAY(D1))"],
    }
    return linked(make(cells, {"ratio": "=4"}, more, "rich.xlsm"))
