"""What a run may use."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Time and steps are counted anew for each call. No script can catch a limit.

    Where `seconds` and `steps` are None there is no limit, but a rule then has 5 seconds and a million steps.
    """

    seconds: float | None = None
    steps: int | None = None
    memory: int = 256 << 20
    depth: int = 200_000

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not value > 0:
                raise ValueError(f"the limit on {name} must be above 0")
            if isinstance(value, float) and name != "seconds":
                raise TypeError(f"the limit on {name} must be an int")


def native_limits(limits: Limits) -> tuple[float, int, int, int]:
    if not isinstance(limits, Limits):
        raise TypeError(f"expected xeval.Limits, found {type(limits).__name__}")
    return limits.seconds or 0.0, limits.steps or 0, limits.memory, limits.depth
