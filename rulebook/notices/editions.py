"""The notice between two editions of a book."""

from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.notices.notice import Notice
from rulebook.notices.writing import write_notice


def notice_of(old: Edition, new: Edition) -> Notice:
    return write_notice(
        outline_of(old),
        outline_of(new),
        language=new.book.language,
        title=new.book.title,
        old_label=old.label,
        new_label=new.label,
        valid_from=new.valid_from,
        is_draft=not new.is_published,
    )
