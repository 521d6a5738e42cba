"""The model of suspicion, against one that lives through the days one by one."""

from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from links.suspicion import Pair, Wording, doubt_on, doubts_from

DAYS = [date(2026, 1, 1) + timedelta(n) for n in range(7)]
wordings = st.sampled_from([Wording(text=text) for text in "abc"])
lives = st.lists(st.tuples(st.sampled_from(DAYS), st.none() | wordings), min_size=1, max_size=5).map(
    lambda points: sorted(points, key=lambda point: point[0])
)


def suspect_days(pairs, rule, source):
    own, theirs, accepted, has_begun, days = None, None, set(), False, []
    for day in DAYS:
        for own in [wording for start, wording in rule if start == day]:
            accepted = {b for a, b in pairs if a == own} or accepted
        for start, wording in source:
            theirs, has_begun = (wording, True) if start == day else (theirs, has_begun)
        if own and has_begun and theirs not in accepted:
            days.append(day)
    return days


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.lists(st.builds(Pair, wordings, wordings), max_size=4), lives, lives)
def test_a_link_is_suspect_on_the_same_days_as_in_the_simple_model(pairs, rule, source):
    expected = suspect_days(pairs, rule, source)
    assert [day for day in DAYS if doubt_on(pairs, rule, source, day)] == expected
    assert [doubt.day for doubt in doubts_from(pairs, rule, source, DAYS[0])][:1] == expected[:1]
