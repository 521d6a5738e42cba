"""Adds the baseline for a chapter: a page that only finds out who is signed in."""

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.urls import include, path

urlpatterns = [path("empty", login_required(lambda request: HttpResponse())), path("", include("lineside.urls"))]
