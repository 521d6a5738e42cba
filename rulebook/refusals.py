class Refused(Exception):
    """Lineside will not do what was asked. The message is for the user: it names the cause and the place."""
