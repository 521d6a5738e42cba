import django.db.models.deletion
import django.utils.timezone
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models


def note_comments_by_approvers(apps: Apps, schema_editor: object) -> None:
    allowed = apps.get_model("auth", "Permission").objects.filter(codename="approve_edition")
    by_approver = (
        models.Q(by__is_superuser=True)
        | models.Q(by__groups__permissions__in=allowed)
        | models.Q(by__user_permissions__in=allowed)
    )
    comments = apps.get_model("rulebook", "Comment").objects
    comments.filter(pk__in=comments.filter(by_approver).values("pk")).update(is_by_approver=True)


class Migration(migrations.Migration):
    dependencies = [
        ("rulebook", "0001_initial"),
        ("auth", "0012_alter_user_first_name_max_length"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="book",
            name="retired_from",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
        migrations.AddField(
            model_name="comment",
            name="is_by_approver",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="historicalbook",
            name="retired_from",
            field=models.DateField(blank=True, editable=False, null=True),
        ),
        migrations.CreateModel(
            name="Retirement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("retired_from", models.DateField(blank=True, null=True)),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "book",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="retirements", to="rulebook.book"
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="RoleMerger",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("former_id", models.BigIntegerField(unique=True)),
                ("former_name", models.CharField(max_length=100)),
                ("into_id", models.BigIntegerField()),
                ("into_name", models.CharField(max_length=100)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.RunPython(note_comments_by_approvers, migrations.RunPython.noop),
    ]
