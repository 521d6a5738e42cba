"""A notice as safe HTML, for its page and its PDF."""

from html import escape

from rulebook.notices.notice import Notice, Step
from rulebook.text.layout import ImageUrl
from rulebook.text.render import render_text


def notice_html(notice: Notice, image_url: ImageUrl = None, wording_language: str = "") -> str:
    lang = escape(wording_language or notice.language)
    preamble = "".join(f"<p>{escape(paragraph)}</p>" for paragraph in notice.preamble)
    items = "\n".join(
        f'<section class="item"><p class="scope"><span class="item-number">{number}.</span> {escape(item.sentence)}</p>'
        f"{''.join(_step_html(step, image_url, lang) for step in item.steps)}</section>"
        for number, item in enumerate(notice.items, 1)
    )
    heading = f"<header><h1>{escape(notice.heading)}</h1>{preamble}</header>"
    return f'<article class="amendments" lang="{notice.language}">{heading}\n{items}</article>'


def _step_html(step: Step, image_url: ImageUrl, lang: str) -> str:
    instruction = f'<p class="instruction">{escape(step.sentence)}</p>'
    if not step.wording:
        return instruction
    wording = render_text(step.wording, image_url=image_url)
    return f'{instruction}<blockquote class="text" lang="{lang}">{wording}</blockquote>'
