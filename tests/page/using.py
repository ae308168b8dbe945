"""Use the page without a browser: send what the browser sends, and read the HTML."""

from lxml import html

from n2post.page.session import Session


def files_in(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


class User:
    def __init__(self, folder, screen="exports"):
        self.session, self.screen, self.answer = Session(folder), screen, {}
        self.do("")

    def do(self, action, **request):
        seen = {"screen": self.screen, "reading_of_disk": self.answer.get("reading_of_disk")}
        asked = seen | {"do": action, **request}
        self.answer = self.session.respond({name: str(value) for name, value in asked.items()})
        self.page = html.fragment_fromstring(self.answer["html"], create_parent=True)
        assert "fault of n2post" not in self.text()
        return self

    def go(self, screen):
        self.screen = screen
        return self.do("")

    def type(self, sheet, row, name, value):
        return self.do("type", sheet=sheet, row=row, name=name, value=value)

    def paste(self, sheet, row, name, value):
        return self.do("paste", sheet=sheet, row=row, name=name, value=value)

    def set(self, name, value):
        return self.type("Settings", 0, name, value)

    def press(self, label, number=0):
        button = self.page.xpath("//button[contains(., $label)]", label=label)[number]
        sent = {name.removeprefix("data-"): value for name, value in button.items()}
        return self.do(sent.pop("do"), **sent)

    def drop(self, files):
        for name, data in files.items():
            self.session.receive(name, len(data), data)
        return self.do("dropped")

    def wait(self):
        """Look at the disk as the page does: a change counts once it is seen twice."""
        self.session.news()
        self.session.news()
        return self.do("")

    def text(self, element=None):
        found = [self.page] if element is None else self.page.xpath("//*[@id=$id]", id=element)
        return " ".join(" ".join(each.text_content() for each in found).split())

    def field(self, sheet, row, name):
        return self.page.get_element_by_id(f"type-{sheet}-{row}-{name}".replace(" ", "_"))

    def value(self, sheet, row, name):
        return self.field(sheet, row, name).get("data-value")

    def beside(self, sheet, row, name):
        """Return the errors in the line of a field."""
        around = "ancestor::*[self::tbody or @class='field' or @class='export' or self::section][1]"
        return " ".join(self.field(sheet, row, name).xpath(f"{around}//p[@class='error']/text()"))

    @property
    def dt(self):
        return float(self.page.xpath("//dt[.='dt [m]']/following-sibling::dd")[0].text)
