"""Lineside's own settings, and one more page."""

from lineside.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
