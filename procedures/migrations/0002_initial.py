import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("procedures", "0001_initial"),
        ("rulebook", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="mark",
            name="called",
            field=models.ForeignKey(
                blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="rulebook.rule"
            ),
        ),
        migrations.AddField(
            model_name="mark",
            name="step",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="rulebook.rule"),
        ),
        migrations.AddField(
            model_name="walk",
            name="by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="walks", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="walk",
            name="edition",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="rulebook.edition"
            ),
        ),
        migrations.AddField(
            model_name="walk",
            name="procedure",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="rulebook.rule"),
        ),
        migrations.AddField(
            model_name="walk",
            name="replaced_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="rulebook.edition",
            ),
        ),
        migrations.AddField(
            model_name="mark",
            name="walk",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="marks", to="procedures.walk"
            ),
        ),
        migrations.AddConstraint(
            model_name="walk",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("ended_at__isnull", True), ("state", "open")),
                    models.Q(models.Q(("state", "open"), _negated=True), ("ended_at__isnull", False)),
                    _connector="OR",
                ),
                name="only_open_walks_have_no_end",
            ),
        ),
    ]
