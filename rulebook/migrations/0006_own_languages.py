import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
        ("rulebook", "0005_rights"),
    ]

    operations = [
        migrations.CreateModel(
            name="OwnLanguage",
            fields=[
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("chosen", models.CharField(blank=True, max_length=20)),
                ("last_browser", models.CharField(blank=True, max_length=20)),
            ],
        ),
    ]
