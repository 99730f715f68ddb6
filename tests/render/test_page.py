"""The report, as a browser lays it out, and the notebook's card."""

import html
import re
from decimal import Decimal

import pytest

import esol
from esol.explain.omissions import Omission
from esol.render.page import report_page
from esol.render.plot import course_plots
from esol.search.outcome import Progress
from tests.explain.explaining import result_of
from tests.render.browser import CHROMIUM, measured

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
FAILURE = r"""{
  title: page.title,
  headings: all("h2").map((one) => one.innerText),
  tags: all("body *").map((one) => one.localName),
  text: page.body.innerText,
  shadedLines: all(".source tr").filter((row) => SHADED(row.cells[2])).map((row) => +row.cells[0].innerText),
  shadedCells: all("td[title]").filter(SHADED).map((cell) => cell.innerText),
  courseHeight: box(page.querySelector(".course")).height,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
}""".replace("SHADED", r"((cell) => !/, 0\)$/.test(getComputedStyle(cell).backgroundColor))")

ROSTER = """
let Day = date("2027-03-01")..date("2027-03-28")
enum Shift = {early, late}
enum Staff = {Ann, Bob, Cas}
find Duty[Day, Shift] subset Staff
minimize wages: 12.25 * sum(|Crew| for Crew in Duty)
prefer short: |Duty[min(Day), early]| <= 3
show shifts[p in Staff] = count(p in Crew for Crew in Duty)
"""
SCHEDULE = """
enum Job = {cut, weld, paint}
let takes[j in Job] = if j = cut then 30 else 90
find start[Job] in 480..720
show plan[j in Job] = task(clock(start[j]), takes[j], if j = paint then "booth" else "bench")
"""
ROUTES = """
given east[0..3]: int = [0, 40, 40, 0]
given north[0..3]: int = [0, 0, 20, 20]
find Route[1..2] sequence of 1..3
minimize sum(abs(east[a] - east[b]) for R in Route, (a, b) in legs(R, 0, 0))
show map[p in 0..3] = point(east[p], north[p])
"""
PRINTED = """(
  [...page.styleSheets[0].cssRules].filter((rule) => rule.media).forEach((rule) => rule.media.mediaText = "all"),
  {clipped: all(".scroll").filter((one) => one.scrollWidth > one.clientWidth).length,
   headings: all("h2").filter((one) => box(one).height).map((one) => one.innerText)})"""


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


def page_of(text, values=None):
    model = esol.loads(text)
    return report_page(model._source, result_of(model, values, HISTORY)._answer, [])


@pytest.fixture(scope="module")
def browser(page, tmp_path_factory):
    """What Chromium makes of each page. It is slow to start, so it runs once."""
    if not CHROMIUM:
        pytest.skip("needs the `chromium` browser")
    roster = page_of(ROSTER)
    overflow = "page.documentElement.scrollWidth - page.documentElement.clientWidth"
    frames = {
        "failure": (page, 400, FAILURE),
        "roster": (roster, 1400, 'all("h3, h2").slice(1).map((one) => [one.innerText, box(one).top])'),
        "phone": (roster, 400, overflow),
        "paper": (roster, 1030, PRINTED),  # A4 on its side, less the margins
        "schedule": (
            page_of(SCHEDULE, {"start": {"cut": 480, "weld": 495, "paint": 600}}),
            1200,
            'Object.fromEntries(all(".wide:first-child .gantt span").map((one) => [one.innerText, box(one)]))',
        ),
        "routes": (
            page_of(ROUTES, {"Route": [[2, 1], [3]]}),
            1200,
            'Object.fromEntries(all(".map, .stop, .depot, .route").map((one, at) => [at, box(one)]))',
        ),
    }
    return dict(zip(frames, measured(list(frames.values()), tmp_path_factory.mktemp("browser"))))


def middle(box):
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_plan_comes_first_with_its_costs_and_the_search_last(browser):
    tops = {name: top for name, top in browser["roster"] if name}
    assert list(tops) == ["Duty, by Staff", "Costs", "Duty, by Day", "The model", "The search"]
    assert tops["Costs"] in (tops["Duty, by Staff"], tops["Duty, by Day"])
    assert browser["phone"] == 0


def test_on_paper_nothing_is_cut_off_and_the_source_is_left_out(browser):
    assert browser["paper"] == {"clipped": 0, "headings": ["The plan", "The search"]}


def test_bars_lie_at_their_times_and_do_not_cover_each_other(browser):
    seen = browser["schedule"]
    for job, start, end in [("cut", "08:00", "08:30"), ("weld", "08:15", "09:45"), ("paint", "10:00", "11:30")]:
        assert [seen[job]["left"], seen[job]["right"]] == pytest.approx(
            [middle(seen[at])[0] for at in (start, end)], abs=1
        )
    assert seen["cut"]["bottom"] <= seen["weld"]["top"]


def test_a_map_has_north_up_and_one_scale(browser):
    whole, first_route, _, *points = browser["routes"].values()
    (east_x, south_y), (_, north_y), (west_x, _), depot = map(middle, points)
    assert east_x - west_x == pytest.approx(2 * (south_y - north_y), abs=1) and east_x - west_x > whole["width"] / 2
    assert depot == pytest.approx((west_x, south_y), abs=1)
    assert (first_route["left"], first_route["top"]) == pytest.approx((west_x, north_y), abs=2)


def test_a_failure_in_a_browser(browser):
    seen = browser["failure"]
    assert seen["title"] == "<model>: unsolved"
    sections = ["What to relax", "What is broken", "The best attempt", "Preferences not met", "The model", "The search"]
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
    assert not re.search(r"\de[+-]\d", plots)


def test_an_axis_tells_close_and_large_values_apart():
    def ticks(*objectives):
        plots = course_plots([Progress(at, 0, value) for at, value in enumerate(objectives)], 3)
        return re.findall(r'text-anchor="end">(.*?)<', plots)

    assert ticks(142_000_300, 142_000_100) == [f"142,000,{rest}" for rest in range(100, 301, 50)]
    assert ticks(146_000_000, 142_000_000)[:2] == ["142 million", "143 million"]
    assert ticks(Decimal("0.75"), Decimal("0.6")) == ["0.60", "0.65", "0.70", "0.75"]
