"""The administrator's page for the house style, and the stylesheet that puts it on every page."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import conditional_page, require_safe

from rulebook import limits
from rulebook.access import readable_books, require
from rulebook.house_style import styling
from rulebook.house_style.colours import LEAST_CONTRAST
from rulebook.house_style.header import AT_NIGHT, header_css, kept_css_address, logo_address
from rulebook.models.house_style import OWN_COLOUR
from rulebook.refusals import Refused
from rulebook.views.opening import posted

# A page in a cutting must not wait for its colours: the browser uses what it has, and asks again behind it.
KEEP_AND_ASK = "private, max-age=0, stale-while-revalidate=2592000"


class StyleForm(forms.Form):
    logo = forms.FileField(
        label=gettext_lazy("Logo"),
        required=False,
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
        help_text=gettext_lazy("A PNG or JPEG that is made to stand on white, best about 1,000 pixels wide."),
    )
    without_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)
    colour = forms.CharField(
        label=gettext_lazy("Colour"),
        required=False,
        widget=forms.TextInput(attrs={"placeholder": OWN_COLOUR, "spellcheck": "false"}),
        help_text=gettext_lazy("For the site’s header and the headings of books. White text must be legible on it."),
    )
    cover_lines = forms.CharField(
        label=gettext_lazy("Lines on the cover"),
        required=False,
        widget=forms.Textarea(attrs={"rows": 4}),
        help_text=gettext_lazy("Such as the department and its address. They are printed as typed, in every book."),
    )
    prepared_by = forms.CharField(label=gettext_lazy("Prepared by"), required=False, max_length=styling.LONGEST_LINE)
    approved_by = forms.CharField(
        label=gettext_lazy("Approved by"),
        required=False,
        max_length=styling.LONGEST_LINE,
        help_text=gettext_lazy(
            "Name an office, not a person: it stands on every published edition, old ones too, and never on a draft."
        ),
    )

    def clean_colour(self) -> str:
        return self._checked("colour", styling.checked_colour)

    def clean_cover_lines(self) -> str:
        return self._checked("cover_lines", styling.checked_lines)

    def _checked(self, name: str, check: Callable[[str], str]) -> str:
        try:
            return check(self.cleaned_data[name])
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal


def house_style_page(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    style = styling.house_style()
    words = ("colour", "cover_lines", "prepared_by", "approved_by")
    form = StyleForm(posted(request), request.FILES or None, initial={name: getattr(style, name) for name in words})
    if not style.small_logo:
        del form.fields["without_logo"]
    if form.is_valid():
        typed = form.cleaned_data
        logo = typed["logo"].read(limits.IMAGE_BYTES + 1) if typed["logo"] else None
        logo = logo or (b"" if typed.get("without_logo") else None)
        try:
            styling.set_house_style(**{name: typed[name] for name in words}, logo=logo, by=request.user)
        except Refused as refusal:
            form.add_error("logo", str(refusal))
        else:
            messages.success(request, _("The house style is saved. Every PDF and Word file of a book now has it."))
            return redirect("house_style")
    context = {"form": form, "style": style, "logo": logo_address(style), "saved_css": kept_css_address()}
    context |= {"book": readable_books(request.user).first(), "least_contrast": LEAST_CONTRAST, "at_night": AT_NIGHT}
    context["is_set"] = bool(style.small_logo) or any(getattr(style, name) for name in words)
    return render(request, "rulebook/house_style/page.html", context, status=400 if form.errors else 200)


@require_safe
@conditional_page
def stylesheet(request: HttpRequest, stamp: str = "") -> HttpResponse:
    css = header_css(styling.house_style())
    return HttpResponse(css, content_type="text/css; charset=utf-8", headers={"Cache-Control": KEEP_AND_ASK})
