"""The page in real Chromium."""

import json
import os
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright
from pytest import approx

from n2post.page.server import Page
from tests.jobs import cli, results_json, write_job
from tests.page.using import files_in
from tests.questions.asking import FRAME_DT, FRAME_U, FRAME_V, PHI, STOREYS

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
DROP = """files => {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""

pytestmark = pytest.mark.skipif(
    not (CHROMIUM or os.environ.get("CI")), reason="Chromium is not installed"
)
expect.set_options(timeout=60_000)


@pytest.fixture
def open_page(tmp_path):
    """Return a function that opens the job; it must meet no error, and ask no other host."""
    server, faults = Page(tmp_path), []
    origin = server.address.partition("/?")[0]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 660})
        page.on("pageerror", faults.append)
        page.on("console", faults.append)
        page.on("request", lambda r: r.url.startswith((origin, "data:")) or faults.append(r.url))
        yield lambda: page.goto(server.address) and page
        assert faults == []
    server.close()


def settled(page):
    expect(page.locator("#page")).to_have_attribute("aria-busy", "false")


def go(page, title):
    page.locator(".bar").get_by_role("button", name=title).click()
    expect(page.locator(".bar [aria-current=page]")).to_contain_text(title)


def click_curve(page, u, v):
    settled(page)
    plane = page.locator("#plane")
    known, size = json.loads(plane.get_attribute("data-plane")), plane.bounding_box()
    (left, bottom, width, height), (right, top) = known["box"], known["reach"]
    x, y = left + width * u / right, 1 - bottom - height * v / top
    plane.click(position={"x": x * size["width"], "y": y * size["height"]})
    settled(page)


def test_from_an_empty_folder_to_a_report(tmp_path, open_page):
    page = open_page()
    expect(page.locator("#drop-zone")).to_be_visible()
    tables = (np.column_stack([share * FRAME_U, FRAME_V]) for share in PHI)
    texts = ("u [m],V [kN]\n" + "\n".join(f"{u},{v}" for u, v in table) for table in tables)
    page.evaluate(DROP, {f"modal_x_storey{n}.csv": text for n, text in enumerate(texts, 1)})
    expect(page.locator(".export polyline")).to_have_count(4)

    go(page, "Building and site")
    block = "\r\n".join(f"{height}\t{mass}" for _, height, mass in STOREYS[1:])
    page.get_by_label("Height, row 2").evaluate(PASTE, block)
    expect(page.locator("#sketch")).to_contain_text("12.4 m high, 680.0 t")
    page.get_by_label("agR", exact=True).fill("a quarter")
    page.keyboard.press("Enter")
    expect(page.locator("#site .error").first).to_contain_text("which is not a number")
    page.get_by_label("agR", exact=True).fill("0.25")
    page.keyboard.press("Tab")
    page.get_by_label("Ground type").select_option("C")
    page.get_by_label("Partitions").select_option("none")
    expect(page.locator("#spectrum")).to_be_visible()

    go(page, "Cases")
    expect(page.locator("#numbers dd").first).to_have_text(f"{FRAME_DT:.4f}")
    cut = page.get_by_role("textbox", name="Cut at")
    click_curve(page, 0.1, 1150)
    expect(page.locator("#verdict")).to_have_text("FAIL")
    page.get_by_role("button", name="Undo").click()
    expect(cut).to_have_value("")
    click_curve(page, 0.3, 1250)
    expect(cut).to_have_value("0.3")
    page.get_by_role("radio", name="First yield").check()
    click_curve(page, 0.04, 960)
    expect(page.get_by_role("textbox", name="First yield")).to_have_value("960")
    page.get_by_role("radio", name="NC").check()
    click_curve(page, 0.15, 1200)
    expect(page.locator("#verdict")).to_have_text("OPEN")

    go(page, "Questions")
    expect(page.locator(".reading img")).to_have_count(2)
    page.get_by_label("Note").fill("The client asks for the design action")
    page.get_by_role("button", name="Confirm this").click()
    expect(page.locator("#verdict")).to_have_text("PASS")
    assert files_in(tmp_path) == {}
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#state")).to_have_text("Saved")

    go(page, "Results")
    page.get_by_role("button", name="Write the report").click()
    report = page.get_by_role("link", name="Open report.pdf")
    expect(report).to_be_visible()
    assert page.request.get(report.evaluate("link => link.href")).body().startswith(b"%PDF")
    written = results_json(tmp_path)
    assert cli("run", tmp_path, "--only", "json").exit_code == 0
    assert results_json(tmp_path) == written
    (case,) = written["cases"].values()
    assert (case["dt"], case["u_cut"]) == approx((FRAME_DT, 0.3), rel=1e-4)


def test_fast_typing_is_kept_and_leaving_with_it_is_warned_of(tmp_path, open_page):
    write_job(tmp_path)
    page = open_page()
    go(page, "Building and site")
    page.get_by_label("Storey, row 3").click()
    for text in ("<i>Top</i>", "3.250000", "70", "", "", "Attic", "2", "5.5"):
        page.keyboard.type(text, delay=10)  # the answers arrive late, and in mid-word
        page.keyboard.press("Tab")
    expect(page.locator("#sketch")).to_contain_text("<i>Top</i>, +6.25 m")
    expect(page.locator("#sketch")).to_contain_text("175.5 t")
    page.get_by_label("Height, row 2").fill("4")
    page.keyboard.type("\n3.5\n")  # Enter goes down, and the next number replaces the old
    expect(page.locator("#sketch")).to_contain_text("9.5 m high")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()


def test_a_half_typed_value_does_not_land_on_a_row_that_excel_put_in_its_place(tmp_path, open_page):
    write_job(tmp_path)
    page = open_page()
    go(page, "Building and site")
    page.get_by_label("Mass, row 2").fill("555")
    write_job(tmp_path, Storeys=STOREYS)
    expect(page.locator("#notices")).to_contain_text("read anew")
    page.keyboard.press("Enter")
    settled(page)
    expect(page.get_by_label("Mass, row 2")).to_have_value("180")
    expect(page.locator("#state")).to_have_text("Saved")
