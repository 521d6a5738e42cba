from django.urls import path

from rulebook.views import offline

urlpatterns = [
    path("offline/", offline.device, name="offline"),
    path("offline/books/<str:code>/plan", offline.plan, name="offline_plan"),
    path("offline/books/<str:code>/parts/<int:number>", offline.part, name="offline_part"),
    path("offline/books/<str:code>/briefing/<slug:digest>", offline.sheet, name="offline_sheet"),
    path("offline/books/<str:code>/acknowledgement", offline.acknowledgement, name="offline_acknowledgement"),
    path("offline/files/<slug:version>/<path:name>", offline.file, name="offline_file"),
    path("offline/icon-<int:size>.png", offline.icon, name="offline_icon"),
    path("sw.js", offline.service_worker, name="service_worker"),
    path("manifest.webmanifest", offline.manifest, name="manifest"),
]
