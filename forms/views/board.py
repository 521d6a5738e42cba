"""The live board, and the page on which a post is taken over."""

from uuid import uuid4

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from forms.board import accept_handover, board_for, board_stamp, handovers, orders_on
from forms.counters import posts_to_ask
from forms.models import Post
from forms.orders.clock import clock_time
from forms.posts import usual_post
from forms.views.opening import asked_search
from rulebook.access import own_posts, require_account
from rulebook.digests import digest_of
from rulebook.refusals import Refused
from rulebook.rights.templates import page_is_about

TRAINS_A_PAGE = 200
ROOMY_UP_TO = 12  # orders; beyond that, each one's words fold
HANDOVERS_A_PAGE = 20


@never_cache
@require_safe
def live(request: HttpRequest) -> HttpResponse:
    """The page's script sends the stamp of what it shows, and gets the tiles alone if they may have changed."""
    search = asked_search(request)
    stamp, shown = board_stamp(), request.headers.get("Board-Stamp")  # the stamp first, so it is never the newer
    if shown == stamp:
        return HttpResponse(status=204, headers={"Board-Stamp": stamp})
    tiles = board_for(by=request.user, **search)
    page = Paginator(tiles, TRAINS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "stamp": stamp,
        "order_count": sum(len(tile.standings) for tile in tiles),
        "stopped_count": sum(tile.is_stopped for tile in tiles),
        "is_crowded": sum(len(tile.standings) for tile in page) > ROOMY_UP_TO,
        "search": search,
        "posts": Post.objects.all(),
        "posts_to_ask": posts_to_ask(),
        "now": clock_time(timezone.now(), timezone.get_current_timezone()),
        "zone": timezone.get_current_timezone_name(),
    }
    response = render(request, f"forms/register/{'live' if shown is None else 'board'}.html", context)
    response["Board-Stamp"] = stamp
    return response


@never_cache
def handover(request: HttpRequest) -> HttpResponse:
    user, sent, problem = require_account(request.user), request.POST, ""
    posts = list(Post.objects.filter(is_open=True))
    own = list(own_posts(user, Post.objects.filter(is_open=True)))
    code = request.GET.get("post", "").upper()
    post = next((each for each in posts if each.code == code), None) if code else usual_post(own, user)
    page_is_about(request, post_id=post.pk if post else None)
    if request.method == "POST":
        try:
            accepted = accept_handover(
                sent.get("post", ""),
                sent.get("name", ""),
                by=user,
                seen_digest=sent.get("seen", ""),
                relieved=sent.get("relieved", ""),
                note=sent.get("note", ""),
                key=sent.get("key", ""),
            )
        except Refused as refusal:
            problem = str(refusal)
        else:
            messages.success(request, _("%(name)s has taken over %(post_name)s.") % vars(accepted))
            return redirect(request.get_full_path())
    tiles = board_for(by=user, post=post.code) if post else []
    earlier = handovers().filter(post=post) if post else handovers()
    context = {
        "posts": posts,
        "post": post,
        "tiles": tiles,
        "seen": digest_of(orders_on(tiles)),
        "key": uuid4().hex,
        "page": Paginator(earlier, HANDOVERS_A_PAGE).get_page(request.GET.get("page")),
        "problem": problem,
        "typed": sent,
    }
    return render(request, "forms/register/handover.html", context, status=400 if problem else 200)
