import random
from datetime import UTC, date, datetime

from rulebook.briefings.owing import Audience, Line, courses_of, owed, told
from rulebook.briefings.showings import Item, Sheet
from rulebook.briefings.sifting import Sieve
from rulebook.briefings.wordings import Wording
from rulebook.content import Content, Local

DAYS = [date(2027, 1, day) for day in range(1, 8)]
TODAY, NOW = DAYS[3], datetime(2027, 1, 4, 12, tzinfo=UTC)


def any_wording(chance, subject):
    local = chance.choice([None, None, Local("RB", "1", (chance.choice("ns"),), DAYS[0], chance.choice(DAYS))])
    roles = chance.choice([(), (1,), (2,)])
    content = Content(
        text=chance.choice("ab"), roles=tuple(map(str, roles)), deleted=chance.random() < 0.1, local=local
    )
    return Wording(subject, content, roles)


def test_it_gives_what_the_model_gives_for_the_whole_book():
    chance = random.Random(13)
    for _ in range(300):
        now = {subject: any_wording(chance, subject) for subject in chance.sample(range(8), 6)}
        later = now | {subject: any_wording(chance, subject) for subject in chance.sample(range(8), 2)}
        courses = courses_of([(chance.choice(DAYS[:5]), now), (DAYS[5], later)])
        lines = [
            Line(
                s, chance.choice(DAYS), None, chance.choice([now.get(s), any_wording(chance, s)]), chance.random() < 0.1
            )
            for s in chance.choices(range(9), k=9)
        ]
        read = [Sheet(1, (), tuple(Item(line, 1, False) for line in part)) for part in (lines[:4], lines[4:])]
        sieve = Sieve(courses, TODAY, NOW)
        for audience in (Audience(), Audience(frozenset([1]), frozenset("n")), Audience(frozenset([2]))):
            assert sieve.owed(read, audience) == list(owed(courses, told({}, lines), audience, TODAY, NOW))
