"""Guards that stop any code in the application from rewriting the record. `verify` finds what goes around them."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, TypeVar

from django.db import models

from rulebook.refusals import Refused

Row = TypeVar("Row", bound="Permanent")


class PermanentQuerySet(models.QuerySet[Row]):
    def refuse_if_permanent(self) -> None:
        if self.filter(self.model.PERMANENT_WHEN).exists():
            raise Refused(f"This {self.model._meta.verbose_name} is on the record: it cannot be changed or removed.")

    def update(self, **changes: Any) -> int:
        self.refuse_if_permanent()
        return super().update(**changes)

    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = list(objs)
        self.model.refuse_additions(rows)
        return super().bulk_create(rows, *args, **kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        self.refuse_if_permanent()
        return super().delete()


class Permanent(models.Model):
    """A row that cannot be changed or removed once `PERMANENT_WHEN` holds; by default, as soon as it is stored."""

    PERMANENT_WHEN: ClassVar[models.Q] = models.Q()
    # The fields that its seal covers. Stored seals depend on this list, so a released one never changes.
    SEALED: ClassVar[tuple[str, ...]] = ()

    objects = PermanentQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self._refuse_if_permanent()
        self.refuse_additions([self])
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._refuse_if_permanent()
        return super().delete(*args, **kwargs)

    @classmethod
    def refuse_additions(cls, rows: Sequence[Any]) -> None:
        """For a model whose new rows would add to something that is on the record."""

    def _refuse_if_permanent(self) -> None:
        if self.pk is not None:
            PermanentQuerySet(type(self)).filter(pk=self.pk).refuse_if_permanent()
