from rulebook.urls import (
    authoring,
    briefings,
    comparing,
    finding,
    importing,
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
        *(briefings, offline, staff, reading),
    )
    for pattern in module.urlpatterns
]
