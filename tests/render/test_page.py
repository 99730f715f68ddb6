"""The report, as a browser lays it out, and the notebook's card."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

import esol
from esol.explain.omissions import Omission
from esol.render.page import report_page
from esol.render.plot import course_plots
from esol.search.outcome import Progress
from tests.explain.explaining import result_of

NAMES = ["<img src=x>", "</table><script>document.title = 1</script>", 'Zoë &amp; "Al"\'s']
MODEL = """\
# <b>Crews</b> & </td> their days
given Staff: set
find Crew[Staff, 1..2] subset Staff
require small: forall p in Staff, d in 1..2:
    |Crew[p, d]| <= 1
require easy: |Crew["<img src=x>", 2]| <= 2
prefer busy: "<img src=x>" in Crew["<img src=x>", 2]
"""
HISTORY = [Progress(0.0, 40, None), Progress(0.5, 7, None), Progress(1.0, 1, None)]
MEASURE = """
const page = document.querySelector("iframe").contentDocument, all = (query) => [...page.querySelectorAll(query)];
const shaded = (cell) => !/, 0\\)$/.test(getComputedStyle(cell).backgroundColor);
document.querySelector("pre").textContent = JSON.stringify({
  title: page.title,
  headings: all("h2").map((one) => one.innerText),
  tags: all("body *").map((one) => one.localName),
  text: page.body.innerText,
  shadedLines: all(".source tr").filter((row) => shaded(row.cells[2])).map((row) => +row.cells[0].innerText),
  shadedCells: all("td[title]").filter(shaded).map((cell) => cell.innerText),
  courseHeight: page.querySelector(".course").getBoundingClientRect().height,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
});
"""
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]


@pytest.fixture(scope="module")
def model():
    return esol.loads(MODEL, {"Staff": NAMES})


@pytest.fixture(scope="module")
def result(model):
    crews = {name: [set(), set()] for name in NAMES} | {NAMES[1]: [set(NAMES[:2]), {NAMES[2]}]}
    return result_of(model, {"Crew": crews}, HISTORY)


@pytest.fixture(scope="module")
def page(model, result):
    reruns = [Omission("easy", 1, False), Omission("small", 0, False)]
    return report_page(model._source, result._answer, reruns)


def laid_out(page, folder):
    """The report allows no script, so it is measured from a page around it, in a frame as wide as a phone."""
    frame = f'<iframe width="400" height="800" srcdoc="{html.escape(page)}"></iframe>'
    around = folder / "around.html"
    around.write_text(f"<meta charset=utf-8>{frame}<pre></pre><script>onload = () => {{{MEASURE}}}</script>", "utf-8")
    alone = ["--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={folder}", *OFFLINE]
    buses = dict.fromkeys(["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"], "disabled:")
    command = ["chromium", *alone, "--dump-dom", around.as_uri()]
    done = subprocess.run(command, env=os.environ | buses, capture_output=True, encoding="utf-8", timeout=180)
    assert done.returncode == 0, done.stderr
    return json.loads(html.unescape(re.findall(r"</iframe><pre>(.*?)</pre>", done.stdout, re.S)[-1]))


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs the `chromium` browser")
def test_the_report_in_a_browser(page, tmp_path):
    seen = laid_out(page, tmp_path)
    assert seen["title"] == "<model>: unsolved"
    sections = ["What to relax", "What is broken", "The best attempt", "Preferences not met", "The search", "The model"]
    assert seen["headings"] == sections
    assert not {"img", "script", "b"} & set(seen["tags"])
    assert all(text in seen["text"] for text in [*NAMES, "<b>Crews</b> & </td>", "Try relaxing small", "2 is over 1"])
    assert seen["shadedLines"] == [4, 5, 7]
    assert seen["shadedCells"] == [", ".join(NAMES[:2])]
    assert seen["courseHeight"] > 50
    assert seen["overflow"] == 0


def test_the_report_loads_nothing(page):
    assert "default-src 'none'" in page
    assert not re.search(r"<(script|link|img|iframe)|url\(|@import|https?:", page)


def test_a_result_in_a_notebook(result):
    card = result._repr_html_()
    assert "No solution found" in card and "2 is over 1" in card
    assert html.escape(NAMES[0]) in card and "<img" not in card and "<script" not in card


def test_a_result_explains_itself_in_text(result):
    assert result.explanation.startswith("<model>:4: small is broken once")


def test_an_error_in_a_notebook():
    with pytest.raises(esol.EsolError) as caught:
        esol.loads('require "<img>" = nope')
    assert "&lt;img&gt;" in caught.value._repr_html_() and "<img" not in caught.value._repr_html_()
    assert caught.value._render_traceback_()[0].startswith("<model>:1:19: ")


@pytest.mark.parametrize(
    "objectives", [[0], [5, 5], [-3, -90_000], [10**7, 2, 0], [2**62, 2**62 - 1], list(range(5000, 0, -1))], ids=len
)
def test_every_point_of_a_plot_is_in_its_frame(objectives):
    history = [Progress(0.0, 3, None), *(Progress(at * 1e-4, 0, value) for at, value in enumerate(objectives))]
    plots = course_plots(history, 10.0)
    points = re.findall(r'cx="(.*?)" cy="(.*?)"', plots)
    assert len(points) >= 3 and all(0 <= float(x) <= 500 and 0 <= float(y) <= 230 for x, y in points)
    assert f"Best objective so far: {objectives[-1]:,}" in plots
