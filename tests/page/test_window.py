"""n2post-open, with a stand-in for the screen."""

import sys
from unittest.mock import Mock

import pytest

from tests.page.test_server import ask

window = pytest.importorskip("n2post.cli.window", reason="this Python has no tkinter")


@pytest.fixture
def screen(monkeypatch):
    screen = Mock()
    for name in ("tkinter", "ttk", "filedialog", "messagebox", "show"):
        monkeypatch.setattr(window, name, getattr(screen, name))
    monkeypatch.setattr(sys, "argv", ["n2post-open"])
    for stream in ("stdout", "stderr"):  # as under pythonw
        monkeypatch.setattr(sys, stream, None)
    return screen


def test_it_asks_for_the_folder_and_does_not_stop_unasked_with_unsaved_changes(screen, tmp_path):
    def use():
        (page,), stop = screen.show.call_args.args, root.protocol.call_args.args[1]
        assert page.session.path == tmp_path
        edit = b"do=type&sheet=Settings&name=agR&value=1&reading_of_disk=1"
        assert ask(page.address, "POST", "/act", body=edit).status == 200
        for answer in (False, True):
            screen.messagebox.askyesno.return_value = answer
            stop()
            assert root.quit.called == answer

    root = screen.tkinter.Tk.return_value
    screen.filedialog.askdirectory.return_value, root.mainloop.side_effect = str(tmp_path), use
    window.main()
    assert root.quit.called


def test_a_wrong_folder_is_said_in_a_box(screen, tmp_path):
    sys.argv.append(str(tmp_path / "none"))
    window.main()
    assert "no such folder" in screen.messagebox.showerror.call_args.args[1]
