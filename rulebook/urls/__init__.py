from rulebook.urls import authoring, briefings, comparing, finding, importing, offline, printing, reading, search, staff

urlpatterns = [
    pattern
    for module in (authoring, importing, comparing, finding, printing, search, briefings, offline, staff, reading)
    for pattern in module.urlpatterns
]
