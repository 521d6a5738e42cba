"""Who may use each route. RB is a book for staff only, and OPEN a public one.

Each line has an address that reaches the route, and is a GET unless it has something to post. Whoever is not named
must be turned away from a POST to a GET's address too.
"""

from importlib import import_module
from pathlib import Path

from tests.railway import REMAIN

ADMINISTRATOR = {"administrator"}
AUTHOR = {"author"}
EDITORS = {"author", "approver"}
AUDITORS = {"approver", "manager", "administrator"}
ISSUER = {"issuer"}
OWNER = {"reader"}  # of the bookmark, token, copy or walk in the address
STAFF = {"reader", "issuer"} | EDITORS | AUDITORS
ANYONE = STAFF | {"stranger"}
NOBODY = set()

# Below /books/CODE/, for whoever may read that book.
BOOK_PAGES = [
    *("", "chapters/2", "rules/103", "timeline/103", "images/{picture}", "changes", "editions", "compare", "notice"),
    *("compare/download?format=json", "glossary", "definition?term=Caution speed", "procedures/", "procedures/100"),
    *("print", "print.pdf", "download?format=markdown"),
]
# Below /api/v1/books/CODE, likewise.
BOOK_DATA = ["", "/editions", "/rules", "/rules/103", "/changes", "/images/{picture}"]

TABLE = {
    "reading": [
        *((ANYONE, f"/books/OPEN/{page}") for page in BOOK_PAGES),
        *((STAFF, f"/books/RB/{page}") for page in BOOK_PAGES),
        (ANYONE, "/"),
        (ANYONE, "/books/"),
        (ANYONE, "/search/?q=signal"),
        (ANYONE, "/search/as-you-type?q=signal"),
        (STAFF, "/bookmarks/"),
        (STAFF, "/books/RB/bookmarks/103", {"action": "add"}),
        (STAFF, "/walks/"),
        (STAFF, "/books/RB/walk/100", {"train": "4711"}),
        (OWNER | AUDITORS, "/walks/{walk}/"),
        (OWNER | AUDITORS, "/walks/{walk}/log.pdf"),
    ],
    "in the cab": [
        (STAFF, "/briefings/"),
        (STAFF, "/books/OPEN/briefing"),
        (AUDITORS, "/briefings/reports/"),
        (AUDITORS, "/books/OPEN/briefing/report"),
        (ANYONE, "/offline/"),
        (ANYONE, "/offline/books/OPEN/plan"),
        (STAFF, "/offline/books/RB/plan"),
        (STAFF, "/offline/books/RB/parts/0?edition=2&version={part_version}"),
        (ANYONE, "/offline/files/{shell_version}/css/site.css"),
        (ANYONE, "/offline/icon-192.png"),
        (ANYONE, "/sw.js"),
        (ANYONE, "/manifest.webmanifest"),
    ],
    "authoring": [
        (STAFF, "/books/OPEN/propose/103"),
        (STAFF, "/proposals/"),
        (AUTHOR, "/proposals/{proposal}/answer", {"answer": "No."}),
        (EDITORS, "/books/OPEN/?edition=Next"),
        (EDITORS, "/drafts/"),
        (EDITORS, "/drafts/{draft}/"),
        (EDITORS, "/drafts/{draft}/comments", {"rule": "{rule}", "text": "Why?"}),
        (EDITORS, "/rules/{rule}/history"),
        (AUTHOR, "/new-book/"),
        (AUTHOR, "/books/OPEN/new-draft"),
        (AUTHOR, "/rules/{rule}/amend"),
        *((AUTHOR, f"/drafts/{{draft}}/{page}") for page in ("details", "conflicts", "replace", "references")),
        *((AUTHOR, f"/drafts/{{draft}}/{page}") for page in ("rules/new", "rules/{rule}/")),
        *((AUTHOR, f"/drafts/{{draft}}/{page}", {}) for page in ("preview", "images")),
        *((AUTHOR, f"/drafts/{{draft}}/rules/{{rule}}/{verb}", {}) for verb in ("move", "delete", "restore")),
        (AUTHOR, "/import/"),
        (AUTHOR, "/import/{pending}/"),
        (AUTHOR, "/import/{pending}/discard", {}),
        (EDITORS, "/jobs/{job}/"),  # its result comes from a draft
        (EDITORS, "/jobs/{job}/result"),
        (EDITORS, "/jobs/{job}/retry", {}),
    ],
    "forms": [
        *((ANYONE, f"/forms/{page}") for page in ("", "book.pdf", "offline.json")),  # as long as some book is public
        *((ANYONE, f"/forms/oi-3/{page}") for page in ("", "blank.pdf", "fillable.pdf", "pad.pdf?copies=1")),
        *((STAFF, f"/forms/{page}") for page in ("live/", "register/", "register.csv", "register.pdf", "copies/")),
        *((STAFF, f"/forms/register/{{issued}}{page}") for page in ("/", ".pdf")),
        (ISSUER, "/forms/register/{issued}/", {"read_back": "1"}),
        *((STAFF, f"/forms/oi-3/{page}") for page in ("fill", "copy")),  # without the right to issue, only a draft
        *((STAFF, f"/forms/oi-3/{page}/check", {}) for page in ("fill", "copy")),
        *((OWNER | AUDITORS, f"/forms/copies/{{copy}}{page}") for page in ("/", ".pdf")),
        *((ADMINISTRATOR, f"/forms/{page}") for page in ("posts/", "posts/NB/", "upload/")),
        *((ADMINISTRATOR, f"/forms/oi-3/{page}") for page in ("wording", "wording.csv", "definition.yaml")),
    ],
    "accounts": [
        *((ANYONE, page) for page in ("/health", "/favicon.ico", "/accounts/login/", "/accounts/reset/")),
        (ANYONE, "/accounts/reset/MQ/run-out/"),
        (ANYONE, "{invitation}"),
        (ANYONE, "/accounts/logout/", {}),
        *((STAFF, f"/accounts/{page}") for page in ("", "password/", "tokens/")),
        (OWNER, "/accounts/tokens/{token}/revoke", {}),
        (AUDITORS, "/audit/"),
        *((ADMINISTRATOR, page) for page in ("/roles/", "/books/RB/settings", "/staff/", "/staff/load")),
        (ADMINISTRATOR, "/staff/{person}/"),
        (ADMINISTRATOR, "/staff/invite", {}),
        *((ADMINISTRATOR, f"/admin/{page}") for page in ("", "login/", "auth/", "auth/user/", "auth/user/add/")),
        *((ADMINISTRATOR, f"/admin/{page}") for page in ("password_change/", "password_change/done/", "jsi18n/")),
        *((ADMINISTRATOR, f"/admin/auth/user/{{person}}/{page}") for page in ("", "change/", "password/", "history/")),
        (ANYONE, "/admin/logout/", {}),
        *((NOBODY, f"/admin/{page}") for page in ("auth/user/{person}/delete/", "autocomplete/", "r/0/0/")),
    ],
    "api": [
        *((ANYONE, f"/api/v1/books/OPEN{data}") for data in BOOK_DATA),
        *((STAFF, f"/api/v1/books/RB{data}") for data in BOOK_DATA),
        *((ANYONE, f"/api/v1/{data}") for data in ("", "docs", "openapi.json", "books", "search?q=signal")),
        *((ANYONE, f"/api/v1/{data}") for data in ("forms", "forms/oi-3")),
        *((STAFF, f"/api/v1/{data}") for data in ("posts", "briefings", "register/{issued}", "register/{issued}/pdf")),
        (STAFF, "/api/v1/register"),
        (ISSUER, "/api/v1/register", {"form": "oi-3", "post": "NB", "values": REMAIN, "at_standstill": True}),
        (ISSUER, "/api/v1/register/{issued}/read-back", {}),
        (ISSUER, "/api/v1/register/{issued}/end", {"status": "completed"}),
        (STAFF, "/api/v1/books/OPEN/acknowledgements", {"edition": "2", "digest": "0" * 64}),
        (AUDITORS, "/api/v1/books/OPEN/acknowledgements"),
    ],
}

# Each file in routes/ adds its `LINES` to the `SECTION` that it names. Its `more_names` fills their braces.
FEATURES = [import_module(f"tests.access.routes.{p.stem}") for p in sorted(Path(__file__).parent.glob("routes/*.py"))]
for feature in FEATURES:
    TABLE[feature.SECTION] += feature.LINES
