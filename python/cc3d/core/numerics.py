"""Two response curves, of numbers or of arrays."""

from typing import Any


def hill(x: Any, l: Any, n: Any) -> Any:  # noqa: E741
    """Falls from 1 to 0, and is a half at x = l."""
    return 1 / (1 + (x / l) ** n)


def mm(x: Any, k: Any, d: Any) -> Any:
    """Michaelis and Menten's: rises to k, and is half of that at x = d."""
    return k * x / (d + x)
