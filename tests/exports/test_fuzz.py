"""Any bytes give curves or our input error, and nothing else."""

import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import xlwt
from hypothesis import example, given
from hypothesis import strategies as st

import n2post
from n2post.exports.collection import Exports
from n2post.exports.curves.found_curve import Units
from n2post.exports.programs.reading import Picks
from n2post.exports.records import read_record
from n2post.project.draft import draft
from tests.exports.test_layouts import PRINTED
from tests.exports.test_records import BARE, STATED
from tests.exports.test_saved_forms import TEXTS
from tests.exports.test_sizes import write_ods
from tests.jobs import cli, write_job, write_xlsx

WORDS = (
    "Step|Story|Joint|Output Case|Load Case/Combo|Case Type|Step Type|Location|Bottom|Direction|X|"
    "Ux|Uy|FX|VX|U1|Mode|Modal|Height|UX [kg]|Z [m]|u [mm]|V [kN]|mm|kN|a [g]|t [s]|A-B|B-C|>CP|"
    'Iteration|Load factor|Push 1|Push 2|RF|Total|-||1,234|1e999|nan|"|TABLE:  "BASE REACTIONS"|'
    "StepNum=1|GlobalFX=2|NPTS=3, DT=.01"
)
numbers = st.one_of(st.integers(-3, 9), st.floats(), st.floats(-500, 500)).map(str)
words = st.sampled_from(WORDS.split("|"))


@st.composite
def tables(draw):
    width, separator = draw(st.integers(1, 6)), draw(st.sampled_from(",;\t "))
    header = draw(st.lists(st.lists(words, min_size=width, max_size=width), max_size=2))
    columns = [
        draw(st.sampled_from([numbers, numbers, numbers | words, st.just(draw(words))]))
        for _ in range(width)
    ]
    return "\n".join(
        map(separator.join, header + draw(st.lists(st.tuples(*columns), max_size=12)))
    ).encode()


S2K = (
    'TABLE:  "PROGRAM CONTROL"\n   CurrUnits="KN, mm, C"\n\nTABLE:  "PUSHOVER CAPACITY CURVE"\n'
    + "".join(f"  LoadCase=P Step={n} _\n Displacement={n * n} BaseForce={n}\n" for n in range(5))
)
XML = (
    '<?xml version="1.0"?>\n<OpenSees>\n<TimeOutput><ResponseType>time</ResponseType></TimeOutput>'
    '\n<NodeOutput nodeTag="1"><ResponseType>{}1</ResponseType></NodeOutput>\n<Data>\n'
    "1 -2\n2 -4\n3 -6\n4 -8\n</Data>\n</OpenSees>\n"
)
RECORDER = "".join(f"{n} {-n} 90 {2 * n} {-n} 110 {2 * n}\n" for n in (1, 2, 3, 3.5, 3.75))
SOUND = [*TEXTS.values(), PRINTED, S2K, XML.format("D"), XML.format("R"), RECORDER]


@st.composite
def recorders(draw):
    """Columns that follow the load, stand still or run on, as equilibrium would look for."""
    load = np.array([0, 1, 2, 2.5, 2.75, 2.5])
    shapes = st.sampled_from([load, -load, 0 * load, 0 * load + 9, np.arange(6.0)])
    columns = draw(st.lists(shapes, min_size=1, max_size=13))
    rows = np.column_stack(columns)[: draw(st.integers(1, 9))]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


@st.composite
def damaged(draw, sound=SOUND):
    data = bytearray(draw(st.sampled_from(sound)).encode())
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 5))] = draw(st.binary(max_size=3))
    return bytes(data)


contents = (
    tables()
    | damaged()
    | recorders()
    | st.binary()
    | st.binary().map(lambda data: b"PK\x03\x04" + data)
)


@example(b"0,0,0,0,0,0", b"0,0,0,0,0,0", (1,))
@given(contents, contents, st.sampled_from([(), (), (1,), (1, 2, 3), (2, 6), (4,)]))
def test_any_bytes_give_curves_or_an_input_error(first, second, dofs):
    with tempfile.TemporaryDirectory() as name:
        paths = {file: Path(name, file) for file in ("disp.out", "react.csv")}
        for path, data in zip(paths.values(), (first, second), strict=True):
            path.write_bytes(data)
        exports = Exports(paths)
        assert set(exports.tables) | set(exports.failures) == set(paths)
        read = [exports.contents(file, Picks(dofs=dofs)) for file in exports.tables]
        for found in (curve for each in read for curve in each.curves):
            with suppress(n2post.InputError):
                curve = found.converted(Units("mm", "kN"))[0]
                assert np.isfinite([curve.u, curve.v]).all()
        assert draft(Path(name)).sheets["Cases"]


@given(contents | damaged([*STATED.values(), *BARE.values()]))
def test_any_bytes_give_a_record_or_an_input_error(data):
    with tempfile.TemporaryDirectory() as name, suppress(n2post.InputError):
        Path(name, "a").write_bytes(data)
        assert np.isfinite(read_record(Path(name, "a"), "a", "g", None, 0.01).acceleration).all()


@given(tables() | damaged())
def test_any_export_gives_a_result_or_an_input_error(data):
    with tempfile.TemporaryDirectory() as name, suppress(n2post.InputError):
        curves = [
            ["File", "Case", "Displacement unit", "Shear unit"],
            ["a.csv", "Push", "mm", "kN"],
        ]
        write_job(Path(name), {"Procedures": "all", "q0": 3, "SD drift": 2}, Curves=curves)
        Path(name, "a.csv").write_bytes(data)
        assert n2post.run(name).to_dict()["cases"]["Push"]["dt"] > 0


def write_workbook(path):
    rows = [["u [mm]", "V [kN]"], *([n * n, n] for n in range(6))]
    if path.suffix == ".xlsx":
        write_xlsx(path, {"Push": rows})
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Push")
        for row, column in np.ndindex(len(rows), 2):
            sheet.write(row, column, rows[row][column])
        book.save(path)
    else:
        cell = '<table:table-cell table:number-columns-repeated="1" office:value-type="string">'
        cells = ["".join(f"{cell}<text:p>{x}</text:p></table:table-cell>" for x in r) for r in rows]
        write_ods(path, ["".join(f"<table:table-row>{x}</table:table-row>" for x in cells)])


def spoilt(draw, sound):
    data = bytearray(sound)
    for _ in range(draw(st.integers(1, 3))):
        data[draw(st.integers(0, len(data) - 1))] = draw(st.sampled_from(b'\0\xff"<>/09AZ-'))
    return bytes(data)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
@given(st.data())
def test_a_damaged_workbook_gives_a_curve_or_a_refusal(suffix, data):
    """The damage is inside the zip, where our own scan of a sheet's size meets it."""
    with tempfile.TemporaryDirectory() as name:
        path = Path(name, f"a.{suffix}")
        write_workbook(path)
        if suffix == "xls":
            path.write_bytes(spoilt(data.draw, path.read_bytes()[:3000]) + path.read_bytes()[3000:])
        else:
            with zipfile.ZipFile(path) as archive:
                members = {each: archive.read(each) for each in archive.namelist()}
            with zipfile.ZipFile(path, "w") as archive:
                for each, text in members.items():
                    is_sheet = each.endswith(("sheet1.xml", "content.xml"))
                    archive.writestr(each, spoilt(data.draw, text) if is_sheet else text)
        assert cli("inspect", path).exit_code in (0, 2)
