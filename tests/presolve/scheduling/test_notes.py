import pytest

from esol.presolve.scheduling.notes import describe_schedule
from tests.kernel.workers import plan_of
from tests.presolve.scheduling.wordings import FLOW, PROJECT, WORDINGS

PEAK = """
    find start[Task] in 0..sum(takes)
    find crew in 3..9
    require cumulative(start, takes, needs, crew)
    minimize crew"""
INEQUALITIES = """
    find job[1..5] in 1..5
    find start[1..5, 1..3] in 0..120
    require all_different(job)
    require forall i in 2..5, m in 1..3: start[i, m] >= start[i - 1, m] + work[job[i - 1], m]
    require forall i in 1..5, m in 2..3: start[i, m] >= start[i, m - 1] + work[job[i], m - 1]
    minimize start[5, 3] + work[job[5], 3]"""


def notes_on(text):
    plan = plan_of(text)
    return describe_schedule(plan, plan.scheduling)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (WORDINGS["job shop"].text, "a shop of 12 tasks on 3 machines"),
        (WORDINGS["project"].text, "a schedule of 7 tasks"),
        (WORDINGS["flow shop"].text, "a flow shop of 5 jobs and 3 machines"),
        (WORDINGS["project"].text + "\nrequire start[1] + start[2] >= 100", "only once a schedule is built (1)"),
        (WORDINGS["end variables"].text.replace("end[j, s] =", "end[j, s] >="), "define each end"),
        (PROJECT + PEAK, "a fixed capacity"),
        (FLOW + INEQUALITIES, "define each with `let`"),
    ],
    ids=["shop", "project", "flow shop", "side constraint", "loose ends", "peak", "inequalities"],
)
def test_a_note_says_what_was_found_or_how_to_word_it(text, words):
    assert words in notes_on(text)[-1]


def test_boxes_get_no_advice_about_times():
    assert not notes_on("find x[1..5], y[1..5] in 0..99\nrequire no_overlap_2d(x, y, [9, 8, 7, 6, 5], [5, 6, 7, 8, 9])")
