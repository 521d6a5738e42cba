from rulebook.urls import (
    authoring,
    briefings,
    comparing,
    finding,
    importing,
    keeping,
    language,
    late_notices,
    offline,
    printing,
    reading,
    search,
    staff,
    urgent,
)

urlpatterns = [
    pattern
    for module in (
        *(authoring, urgent, importing, comparing, finding, printing, search),
        *(briefings, late_notices, offline, staff, keeping, language, reading),
    )
    for pattern in module.urlpatterns
]
