"""Forms as data: definitions, checks and dictation. Nothing here knows Django, and nothing in a form is run."""
