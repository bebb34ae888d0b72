"""What any source brings to the balance and the reserves, in MW inside the state."""

from collections.abc import Sequence
from dataclasses import dataclass

from ucp_xl.model.linear import Linear, total


@dataclass(frozen=True, eq=False)
class Supply:
    delivered: Linear
    reach: Linear
    """Delivered plus headroom."""
    ceiling: Linear
    """At least the reach, and free of outputs where that can be."""
    footroom: Linear
    charge: Linear | None = None
    """What a store takes."""
    climb: Linear | None = None
    """At least the reach less last period's delivery, in counts alone. Only a ramp gives one."""

    @staticmethod
    def without_reserve(delivered: Linear) -> "Supply":
        return Supply(delivered, delivered, delivered, Linear.of(0.0, len(delivered)))

    @staticmethod
    def together(supplies: Sequence["Supply"], periods: int) -> "Supply":
        reach = total((supply.reach for supply in supplies), periods)
        same = all(supply.ceiling is supply.reach for supply in supplies)
        climbs = any(supply.climb is not None for supply in supplies)
        return Supply(
            total((supply.delivered for supply in supplies), periods),
            reach,
            reach if same else total((supply.ceiling for supply in supplies), periods),
            total((supply.footroom for supply in supplies), periods),
            climb=total((s._climb() for s in supplies), periods) if climbs else None,
        )

    def _climb(self) -> Linear:
        return self.ceiling - self.delivered.earlier() if self.climb is None else self.climb
