"""The page on which posts are added and changed."""

from zoneinfo import available_timezones

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from forms.models import Post
from forms.posts import require_post_keeper, save_post
from forms.views.opening import way_back
from rulebook.access import may
from rulebook.refusals import Refused


def posts(request: HttpRequest, code: str = "") -> HttpResponse:
    require_post_keeper(request.user)
    post, problem = get_object_or_404(Post, code=code) if code else Post(time_zone=settings.TIME_ZONE), ""
    if request.method == "POST":
        sent = request.POST
        post.code, post.name, post.time_zone = code or sent.get("code", ""), sent.get("name", ""), sent.get("zone", "")
        post.asks_standstill, post.is_open = "no_standstill" not in sent, "closed" not in sent
        switches = {"asks_standstill": post.asks_standstill, "is_open": post.is_open, "is_new": not code}
        try:
            saved = save_post(post.code, post.name, post.time_zone, by=request.user, **switches)
        except Refused as refusal:
            problem = str(refusal)
        else:
            messages.success(request, _("%s is saved.") % saved)
            return redirect(
                way_back(request) or ("form_posts" if may(request.user, "forms.change_wording") else "forms")
            )
    context = {"posts": Post.objects.all(), "post": post, "problem": problem, "zones": sorted(available_timezones())}
    return render(request, "forms/administering/posts.html", context, status=400 if problem else 200)
