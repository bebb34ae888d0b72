"""The one way in which a solve can fail."""


class NoSchedule(RuntimeError):
    """The orders, or a given commitment, leave no schedule that keeps every rule."""
