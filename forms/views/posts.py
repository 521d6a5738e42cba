"""The pages on which posts are added and changed, and their counters moved on."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from forms.counters import LongLeap, give_last_numbers, last_serial, posts_to_ask, require_counter_keeper, series_titles
from forms.models import CounterNote, Post
from forms.posts import require_post_keeper, save_post
from forms.views.opening import way_back
from rulebook.access import may
from rulebook.clocks.zones import time_zones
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
    context = {"posts": Post.objects.all(), "post": post, "problem": problem, "zones": time_zones()}
    return render(request, "forms/administering/posts.html", context, status=400 if problem else 200)


def counter(request: HttpRequest, code: str) -> HttpResponse:
    require_counter_keeper(request.user)
    post, sent, titles, refused = get_object_or_404(Post, code=code), request.POST, series_titles(), None
    require_counter_keeper(request.user, post)
    numbers = {series: sent.get(f"last:{series}", "") for series in titles}
    if request.method == "POST":
        try:
            give_last_numbers(code, numbers, by=request.user, reason=sent.get("reason", ""), allows_leap="leap" in sent)
        except Refused as refusal:
            refused = refusal
        else:
            facts = {"post": post, "number": f"{post.code}-{last_serial(post, '') + 1:04}"}
            messages.success(request, _("It is on the record. The next number at %(post)s is %(number)s.") % facts)
            return redirect(way_back(request) or request.path)
    context = {
        "post": post,
        "is_asked": post.code in posts_to_ask(),
        "series": [(series, title, last_serial(post, series), numbers[series]) for series, title in titles.items()],
        "notes": CounterNote.objects.filter(post_code=post.code).order_by("-pk"),
        "problem": refused,
        "asks_leap": isinstance(refused, LongLeap),
        "typed": sent,
    }
    return render(request, "forms/administering/counter.html", context, status=400 if refused else 200)
