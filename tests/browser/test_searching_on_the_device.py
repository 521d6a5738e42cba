"""The same searches, put to the server and to the device's script."""

import random

import pytest

from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.roles import find_role
from tests.books import publish_first

pytestmark = pytest.mark.browser

# For each language, the words of its book, and others that are only typed.
WORDS = {
    "en": (
        "the on stop stopped train signaller signalman work worksite **main**line carry move red reduce 40 140"
        " km/h ~~lamp~~ 40<sup>1</sup> driver's <Driver> ½",
        "stopping trains signal signalling site mainline carried moving cabin 14 401 redu stopper zebra",
    ),
    "de": (
        "der und Signal Hauptsignal Signalmast Bahn\u00adüber\u00adgang Güterzug Zug Straße Bremsprobe Überweg,",
        "Signale Züge Übergänge Bremse STRASSE ueberweg Signa Mast bahnubergang",
    ),
    "da": (
        "og ikke tog godstog strækningshastigheden hastighed kørslen må Østerport sporskifte spor standse.",
        "toget hastigheder korslen straekning skifte sporene standser osterport",
    ),
    "it": (
        "il di treno velocità fermare segnale dell'agente ferrovia via marcia però",
        "treni velocita fermato fermera segnali agenti marce pero",
    ),
    "ja": (
        "信号機を 列車は 停止する。 ATS区間 ２５㎞/h ﾌﾞﾚｰｷ 機関車、",
        "𠮷田 信号 号機 列車停止 ブレーキ 25 ats 𠮷 る。機",
    ),
    "he": ('הנהג נהג יַעֲצֹר קמ"ש ETCS ٤٠ चालक चिलका สัญญาณรถ 신호기를', "יעצר 40 चाल สัญญาณ 신호기 עצר"),
}
# For each query, from either side: the tally's suggestion, then each hit as the reader sees it.
COMPARE = """async ([code, roles, queries, asReleased]) => {
  const scripts = ["sync", "store", "results", "markup"].map((name) => import(`/static/js/offline/${name}.js`));
  const { synchronise, readState, resultsFor, usePhrases } = Object.assign({}, ...(await Promise.all(scripts)));
  await synchronise(code, { roles });
  const state = await readState();
  usePhrases(state.phrases);
  for (const url of asReleased ? state.books[code.toLowerCase()].editions[0].parts : []) {
    const cache = await caches.open("lineside");
    const { rules } = await (await cache.match(url, { ignoreVary: true })).json();
    await cache.put(url, new Response(JSON.stringify({ rules, stems: asReleased })));
    state.books[code.toLowerCase()].editions[0].grammar = undefined;
  }
  const seen = (html) => [...new DOMParser().parseFromString(html, "text/html").querySelectorAll("li")].map((li) => [
    li.className,
    ...[".number", ".name", ".lacking", "p[lang]"].map((part) => li.querySelector(part)?.innerHTML ?? ""),
  ]);
  const answers = [];
  for (const q of queries) {
    const query = new URLSearchParams({ q, book: code, role: roles ? "Driver" : "all" });
    const online = await (await fetch(`/search/as-you-type?${query}`)).text();
    answers.push([q, seen(online), seen(String(await resultsFor(state, query, 7)))]);
  }
  return answers;
}"""


def publish_book(code, language, contents):
    book = create_book(code, by=None, is_public=True, language=language)
    publish_first(book, [(None, content) for content in contents])


def test_the_device_finds_ranks_and_marks_as_the_server_does(transactional_db, visit):
    page, chance, kinds = visit(), random.Random(15), set()
    page.goto("/search/")
    for language, (in_book, only_typed) in WORDS.items():
        words, typed = in_book.split(), only_typed.split()

        def some(among, *counts):
            return " ".join(chance.choices(among, k=chance.choice(counts)))

        rules = [
            Content(f"R{n}", title=some(typed[:2], 0, 0, 0, 1), text=some(words, 2, 3, 4, 70), roles=roles)
            for n, roles in enumerate([(), ("Driver",), ("Driver",), ("Guard",)] * 3)
        ]
        publish_book(language.upper(), language, rules)
        queries = [
            *typed,
            *(chance.choice(["{}", "{}", '"{}"']).format(some(words + typed, 1, 2, 3)) for _ in range(16)),
        ]
        asked = [language.upper(), str(find_role("Driver").pk), [*queries, "r1", "R"], None]
        for query, online, offline in page.evaluate(COMPARE, asked):
            assert offline == online, (language, query)
            kinds.update(hit[0] for hit in online)
    assert kinds == {"hit", "near"}


def test_a_book_kept_by_the_first_release_is_still_searched(transactional_db, visit):
    publish_book("OLD", "de", [Content("1", text="Vor den Überwegen halten."), Content("2", text="Das Vorsignal.")])
    stems = {"uberwegen": "uberweg", "halten": "halt", "vorsignal": "vorsignal"}
    page = visit()
    page.goto("/search/")
    answers = page.evaluate(COMPARE, ["OLD", "", ["überweg", "Überwege halt", "Signal"], stems])
    assert [[hit[1] for hit in offline] for _, _, offline in answers] == [["OLD 1"], ["OLD 1"], ["OLD 2"]]
