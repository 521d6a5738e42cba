"""The model of a train's orders. It knows nothing of Django, and in any doubt it makes the train less free."""
