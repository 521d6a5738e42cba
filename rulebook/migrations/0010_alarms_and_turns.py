import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("rulebook", "0009_second_try_of_a_job"),
    ]

    operations = [
        migrations.CreateModel(
            name="Alarm",
            fields=[
                ("subject", models.CharField(max_length=80, primary_key=True, serialize=False)),
                ("book_id", models.BigIntegerField(blank=True, null=True)),
                ("what", models.TextField(blank=True)),
                ("rows", models.JSONField()),
                ("found_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.RunSQL(
            "CREATE TABLE rulebook_book_turns (id bigint PRIMARY KEY, turns bigint NOT NULL)",
            "DROP TABLE rulebook_book_turns",
        ),
        migrations.CreateModel(
            name="SealedRow",
            fields=[
                ("name", models.CharField(max_length=80, primary_key=True, serialize=False)),
                ("subject", models.CharField(db_index=True, max_length=80)),
                ("seal", models.PositiveBigIntegerField()),
                ("link", models.CharField(max_length=64)),
                ("digest", models.CharField(max_length=64)),
                ("versions", models.CharField(blank=True, max_length=64)),
            ],
        ),
    ]
