"""How soon the page follows a click on the curve, in Chromium."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from measure import Line

CLICKS = 20
AIM = 0.5  # s
# From a click on the curve until the new numbers and curve are painted, and the other plots.
CLICK = """async share => {
  const plane = document.getElementById("plane"), page = document.getElementById("page");
  const { box, reach, whole } = JSON.parse(plane.dataset.plane);
  const size = plane.getBoundingClientRect();
  const [u, v] = whole[Math.floor(share * whole.length)];
  const clientX = size.left + size.width * (box[0] + (box[2] * u) / reach[0]);
  const clientY = size.bottom - size.height * (box[1] + (box[3] * v) / reach[1]);
  const start = performance.now();
  plane.dispatchEvent(new MouseEvent("click", { clientX, clientY, bubbles: true }));
  if (page.ariaBusy !== "true") throw new Error("the click missed");
  while (page.ariaBusy === "true") await new Promise(requestAnimationFrame);
  await plane.firstElementChild.decode();
  await new Promise(requestAnimationFrame);
  const numbers = performance.now();
  await Promise.all([...document.images].map((image) => image.decode()));
  return [(numbers - start) / 1000, (performance.now() - start) / 1000];
}"""


def clicks(address: str) -> list[list[float]]:
    from playwright.sync_api import sync_playwright

    flags = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(viewport={"width": 1366, "height": 660})
        page.goto(f"{address}#screen=cases")
        page.wait_for_selector("[aria-busy=false] #plane")
        return [page.evaluate(CLICK, 0.9 - 0.025 * number) for number in range(CLICKS)]


def lines() -> Iterator[Line]:
    n2post = [sys.executable, "-m", "n2post"]
    with tempfile.TemporaryDirectory() as job:
        subprocess.run(
            [*n2post, "example", job, "--sample", "concrete"], check=True, capture_output=True
        )
        with subprocess.Popen(
            [*n2post, "open", job, "--no-browser"], stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                times = clicks(next(line for line in server.stdout if "http://" in line).strip())
            finally:
                server.kill()
    numbers, every_plot = zip(*times, strict=True)
    work = "The page: from a click on the concrete sample to the new numbers, checks and curve"
    yield Line(f"{work}, median of {CLICKS}", f"{AIM} s", statistics.median(numbers), AIM, 1)
    yield Line("The slowest of those clicks", f"{AIM} s", max(numbers), AIM, 1)
    yield Line(
        "Until the AD diagram and the fits too, median", "1 s", statistics.median(every_plot), 1, 1
    )
