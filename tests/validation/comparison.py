"""A published value beside ours. The tests and docs/validation.md are both made of these."""

from typing import NamedTuple

PUBLISHED, CORRECTED, OWN = "published", "corrected", "own"


class Comparison(NamedTuple):
    """`published` is as the source prints it; half its last digit is allowed unless `share` is."""

    what: str
    published: str
    ours: float
    share: float | None = None
    origin: str = PUBLISHED

    @property
    def decimals(self):
        return len(self.published.partition(".")[2])

    @property
    def allowed(self):
        return self.share * float(self.published) if self.share else 0.5000001 * 10**-self.decimals

    @property
    def holds(self):
        return abs(self.ours - float(self.published)) <= self.allowed


def series(what, labels, published, ours, share=None):
    """Return one comparison for each label; the published values are separated by spaces."""
    rows = zip(labels, published.split(), ours, strict=True)
    return [Comparison(f"{what}, {label}", text, float(x), share) for label, text, x in rows]


def marked(origin, *comparisons):
    """Return comparisons whose figure is not the source's own."""
    return [each._replace(origin=origin) for each in comparisons]


def check(comparisons):
    assert comparisons
    assert [each for each in comparisons if not each.holds] == []
