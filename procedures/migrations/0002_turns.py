import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("procedures", "0001_initial"),
        ("rulebook", "0003_briefings_notices_and_outbox"),
    ]

    operations = [
        migrations.AlterField(
            model_name="mark",
            name="action",
            field=models.CharField(
                choices=[
                    ("done", "Done"),
                    ("not_applicable", "Not applicable"),
                    ("answered", "Answered"),
                    ("reopened", "Mark taken back"),
                    ("entered", "Stepped into"),
                    ("returned", "Back from"),
                    ("form_opened", "Form opened"),
                ],
                max_length=16,
            ),
        ),
        migrations.CreateModel(
            name="Turn",
            fields=[
                (
                    "mark",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="turn",
                        serialize=False,
                        to="procedures.mark",
                    ),
                ),
                ("question", models.TextField(blank=True)),
                ("answer", models.TextField(blank=True)),
                ("skipped", models.JSONField(blank=True, default=list)),
                ("repeated", models.JSONField(blank=True, default=list)),
                (
                    "to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebook.rule",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
