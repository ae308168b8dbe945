"""n2post-open, for a double click: it asks for the folder, and stays as a small window."""

import sys
import tkinter
from pathlib import Path
from tkinter import filedialog, messagebox, ttk

from n2post.cli.open import check_extra, show, started
from n2post.errors import InputError

TITLE = "n2post"


def _serve(window: tkinter.Tk) -> None:
    check_extra()
    asks = "Choose the folder with the exports, or an empty one"
    folder = sys.argv[1] if sys.argv[1:] else filedialog.askdirectory(title=asks, mustexist=True)
    if not folder:
        return
    page = started(Path(folder))

    def stop() -> None:
        warning = "The page has unsaved changes. Stop, and lose them?"
        if not page.session.has_unsaved or messagebox.askyesno(TITLE, warning, default="no"):
            window.quit()

    text = f"The page of\n{page.session.path}\nworks for as long as this window is open."
    ttk.Label(window, text=text, padding=16).pack()
    ttk.Button(window, text="Stop", command=stop).pack(side="right", padx=16, pady=(0, 16))
    ttk.Button(window, text="Show the page", command=lambda: show(page)).pack(
        side="right", pady=(0, 16)
    )
    window.protocol("WM_DELETE_WINDOW", stop)
    window.deiconify()
    show(page)
    window.mainloop()
    page.close()


def main() -> None:
    """There is no console, so whatever goes wrong is said in a box."""
    window = tkinter.Tk()
    window.title(TITLE)
    window.resizable(width=False, height=False)
    window.withdraw()
    try:
        _serve(window)
    except (InputError, OSError) as error:
        messagebox.showerror(TITLE, str(error))
    finally:
        window.destroy()
