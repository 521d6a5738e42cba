from django.urls import path

from rulebook.views import staff

urlpatterns = [
    path("staff/", staff.staff, name="staff"),
    path("staff/load", staff.load, name="load_staff"),
    path("staff/invite", staff.invite, name="invite_staff"),
    path("staff/<int:user_id>/", staff.person, name="staff_person"),
    path("invitation/<int:user_id>/<slug:token>/", staff.invitation, name="invitation"),
]
