from django.urls import path

from rulebook.views.language import language

urlpatterns = [path("language/", language, name="language")]
