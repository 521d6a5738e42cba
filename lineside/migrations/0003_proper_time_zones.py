"""Books and posts in the zone `localtime` or `Factory` get the name of the zone whose clock they have been showing."""

from typing import Any

from django.db import migrations

from rulebook.clocks.zones import NO_PLACES, proper_name


def rename_zones(apps: Any, schema_editor: Any) -> None:
    for model in (apps.get_model("rulebook", "Book"), apps.get_model("forms", "Post")):
        for zone in set(model.objects.filter(time_zone__in=NO_PLACES).values_list("time_zone", flat=True)):
            model.objects.filter(time_zone=zone).update(time_zone=proper_name(zone))


class Migration(migrations.Migration):
    dependencies = [
        ("lineside", "0002_second_factors_and_chores"),
        ("rulebook", "0001_initial"),
        ("forms", "0001_initial"),
    ]
    operations = [migrations.RunPython(rename_zones, migrations.RunPython.noop)]
