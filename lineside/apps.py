from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class LinesideConfig(AppConfig):
    name = "lineside"

    def ready(self) -> None:
        from lineside.accounts.sessions import note_sign_in
        from rulebook.languages.choosing import on_signing_in

        user_logged_in.connect(note_sign_in)
        user_logged_in.connect(on_signing_in)
