"""What a screen is drawn from."""

from typing import NamedTuple

from n2post.page.forms import Form
from n2post.page.pictures import Gallery
from n2post.page.review import Review
from n2post.page.workspace import Workspace


class Scene(NamedTuple):
    """`case_row` is the row of sheet Cases that the user looks at."""

    space: Workspace
    form: Form
    case_row: int
    gallery: Gallery

    @property
    def review(self) -> Review:
        return self.space.review
