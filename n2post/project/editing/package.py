"""An xlsx file as its parts. The libraries that write xlsx drop what they do not know."""

import io
import posixpath
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import count
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from lxml import etree

Element = etree._Element
BOOK, TYPES = "xl/workbook.xml", "[Content_Types].xml"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
_NEW_SHEET = (
    '<worksheet xmlns="{}"><cols><col min="1" max="12" width="24" customWidth="1"/></cols>'
    "<sheetData/></worksheet>"
)


def child(parent: Element, name: str, **attributes: str) -> Element:
    """Append an element in its parent's namespace."""
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name), attributes)


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return f"{folder}/_rels/{name}.rels"


def _link_key(sheet: Element) -> str:
    return next(str(key) for key in sheet.attrib if str(key).endswith("}id"))


class Package:
    """A change gives a new package, which shares the parts that are the same."""

    def __init__(self, parts: Mapping[str, bytes]) -> None:
        self.parts = parts

    @classmethod
    def unpacked(cls, data: bytes) -> "Package":
        with ZipFile(io.BytesIO(data)) as archive:
            return cls({name: archive.read(name) for name in archive.namelist()})

    def packed(self, *, compressed: bool = True) -> bytes:
        stream = io.BytesIO()
        with ZipFile(stream, "w", ZIP_DEFLATED if compressed else ZIP_STORED) as archive:
            for name, data in self.parts.items():
                archive.writestr(name, data)
        return stream.getvalue()

    def xml(self, part: str) -> Element:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        return etree.fromstring(self.parts[part], parser)

    def with_xml(self, changed: Mapping[str, Element]) -> "Package":
        written = {
            part: etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
            for part, root in changed.items()
        }
        return Package({**self.parts, **written})

    def linked(self, part: str, kind: str) -> Iterator[tuple[str, str]]:
        """Yield the id and the name of each part of one kind that a part links to."""
        if _links_of(part) not in self.parts:
            return
        for link in self.xml(_links_of(part)):
            if link.get("Type", "").endswith(f"/{kind}"):
                target = posixpath.join("/", posixpath.dirname(part), link.get("Target", ""))
                yield link.get("Id", ""), posixpath.normpath(target).lstrip("/")

    @cached_property
    def sheets(self) -> dict[str, str]:
        """The part of each worksheet, by its title."""
        parts = dict(self.linked(BOOK, "worksheet"))
        ids = {s.get("name", ""): s.get(_link_key(s)) for s in self.xml(BOOK).iter("{*}sheet")}
        return {title: parts[link] for title, link in ids.items() if link in parts}

    @property
    def is_signed(self) -> bool:
        return any(name.startswith("_xmlsignatures/") for name in self.parts)

    def with_sheet(self, title: str) -> "Package":
        """Return the package with an empty sheet after the last."""
        book, links, types = self.xml(BOOK), self.xml(_links_of(BOOK)), self.xml(TYPES)
        sheets, ids = book.findall("{*}sheets/{*}sheet"), {link.get("Id") for link in links}
        number = next(
            n
            for n in count(1 + max(int(sheet.get("sheetId", "0")) for sheet in sheets))
            if f"xl/worksheets/sheet{n}.xml" not in self.parts and f"rId{n}" not in ids
        )
        target, key = f"worksheets/sheet{number}.xml", _link_key(sheets[-1])
        attributes = {"name": title, "sheetId": str(number), key: f"rId{number}"}
        sheets[-1].addnext(book.makeelement(sheets[-1].tag, attributes))
        kind = f"{etree.QName(key).namespace}/worksheet"
        child(links, "Relationship", Id=f"rId{number}", Type=kind, Target=target)
        child(types, "Override", PartName=f"/xl/{target}", ContentType=_SHEET_TYPE)
        empty = etree.fromstring(_NEW_SHEET.format(etree.QName(book).namespace))
        return self.with_xml(
            {BOOK: book, _links_of(BOOK): links, TYPES: types, f"xl/{target}": empty}
        )

    def to_be_recalculated(self) -> "Package":
        """Return the package so marked that Excel computes its formulas on opening it."""
        book = self.xml(BOOK)
        settings = book.find("{*}calcPr")
        if settings is None:
            settings = child(book, "calcPr")
            earlier = list(book.iterchildren(*("{*}" + name for name in _BEFORE_CALCULATION)))
            earlier[-1].addnext(settings)
        settings.set("fullCalcOnLoad", "1")
        return self.with_xml({BOOK: book})

    def without_calculation_order(self) -> "Package":
        """Excel builds this list anew, but calls a file damaged if it names a plain cell."""
        parts = {part for _, part in self.linked(BOOK, "calcChain")}
        lists = {name: self.xml(name) for name in (_links_of(BOOK), TYPES)}
        for root in lists.values():
            root[:] = [
                e for e in root if "calcChain" not in e.get("Type", e.get("ContentType", ""))
            ]
        kept = Package({name: data for name, data in self.parts.items() if name not in parts})
        return kept.with_xml(lists)
