from rulebook.urls import authoring, briefings, comparing, importing, offline, printing, reading, search

urlpatterns = [
    pattern
    for module in (authoring, importing, comparing, printing, search, briefings, offline, reading)
    for pattern in module.urlpatterns
]
