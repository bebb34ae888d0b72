"""How a case is to be solved."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Options:
    gap: float = 0.001
    """A fraction of the objective."""
    time_limit: float | None = None
    """Seconds; None lets the span choose."""
    solver: str = "cbc"
    method: str = "optimal"
    price_ceiling: float = 10_000.0
    """Rs/MWh. No bid is above it."""
