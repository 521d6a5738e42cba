from django.conf import settings
from django.db import models
from django.utils import timezone


class Token(models.Model):
    """Lets a program use the API as one account. Only a digest of the secret is stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    may_write = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class Safeguard(models.Model):
    """What an account's second factor needs beyond allauth's authenticators. Each guess locks this row."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")
    recovery_digests = models.JSONField(default=list)  # of the codes that are still unused
    last_period = models.BigIntegerField(default=0)  # of the app's last accepted code, so that none serves twice
    wrong_guesses = models.PositiveIntegerField(default=0)  # since the last right one
    guessed_at = models.DateTimeField(null=True, blank=True)
    resets = models.PositiveIntegerField(default=0)  # a session that began before the last one is over

    def __str__(self) -> str:
        return str(self.user)


class GuardedGroup(models.Model):
    """A group whose members must have a second factor."""

    group = models.OneToOneField("auth.Group", models.CASCADE, primary_key=True, related_name="guarded")

    def __str__(self) -> str:
        return str(self.group)


class Chore(models.Model):
    """Something that the workers do unasked, and how it went the last time."""

    DERIVED = True

    name = models.CharField(max_length=20, primary_key=True)
    due_at = models.DateTimeField(null=True, blank=True)
    begun_at = models.DateTimeField(null=True, blank=True)  # while it is under way
    done_at = models.DateTimeField(null=True, blank=True)
    problems = models.JSONField(default=list)  # of that last time
    good_at = models.DateTimeField(null=True, blank=True)
    facts = models.JSONField(default=dict)  # of the last time that it went well

    def __str__(self) -> str:
        return self.name
