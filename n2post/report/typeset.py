"""The report and the PNG figures. Typst gets its content as JSON, so users' text is never code."""

import json
from collections.abc import Mapping
from pathlib import Path

import matplotlib as mpl
import typst

from n2post.errors import InputError
from n2post.resources import REPORT_TEMPLATE, TEMPLATES

PNG_RESOLUTION = 170
_ONE_PAGE_EACH = b"""
#set page(width: auto, height: auto, margin: 0pt)
#for svg in json(bytes(sys.inputs.figures)) { page(image(bytes(svg), format: "svg")) }
"""


def find_fonts() -> typst.Fonts:
    """Return the fonts of the figures, of Typst and of the system."""
    return typst.Fonts(font_paths=[str(Path(mpl.get_data_path(), "fonts", "ttf"))])


def png_files(figures: Mapping[str, str], fonts: typst.Fonts) -> dict[str, bytes]:
    """Return SVG figures as PNG, under the same names."""
    inputs = {"figures": json.dumps(list(figures.values()))}
    compiler = typst.Compiler(font_paths=fonts)
    pages = compiler.compile(_ONE_PAGE_EACH, format="png", ppi=PNG_RESOLUTION, sys_inputs=inputs)
    assert pages is not None
    return dict(zip(figures, pages if isinstance(pages, list) else [pages], strict=True))


def pdf_bytes(content: Mapping[str, object], fonts: typst.Fonts, template: Path | None) -> bytes:
    """Return the report, laid out by the user's template or else by ours."""
    source = (template or TEMPLATES / REPORT_TEMPLATE).resolve()
    if not source.is_file():
        raise InputError(f'{template}: there is no such template. "n2post template" writes one.')
    try:
        pdf = typst.compile(
            str(source),
            root=str(source.parent),
            font_paths=fonts,
            pdf_tags=False,  # tagging every cell costs a tenth of the memory
            sys_inputs={"report": json.dumps(content)},
        )
    except RuntimeError as error:
        if template is None:
            raise
        detail = getattr(error, "diagnostic", "") or error
        raise InputError(
            f"{template}: Typst cannot use this template. Correct it, or remove it to get the "
            f"standard one.\n{detail}"
        ) from None
    assert isinstance(pdf, bytes)
    return pdf
