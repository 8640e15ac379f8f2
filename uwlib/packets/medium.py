"""The water that all nodes share: which signals overlap at a receiver."""

import math
from collections import deque

RANDOM_ACCESS_SHARE = 1 / (2 * math.e)
"""The largest share of the bit rate that pure ALOHA carries."""


class Medium:
    """When recent signals begin at each receiver. A node's own sending is one of them."""

    def __init__(self, listeners: list[list[tuple[int, float]]], transmission_s: float) -> None:
        self._listeners, self._transmission_s = listeners, transmission_s
        self._starts_s: list[deque[float]] = [deque() for _ in listeners]

    def emit(self, sender: int, now_s: float) -> None:
        forgotten_s = now_s - 3 * self._transmission_s
        for listener, propagation_s in self._listeners[sender]:
            starts_s = self._starts_s[listener]
            starts_s.append(now_s + propagation_s)
            while starts_s[0] < forgotten_s:
                starts_s.popleft()

    def collided(self, receiver: int, now_s: float) -> bool:
        """Whether the signal that ends at a receiver now has overlapped another there."""
        start_s = now_s - self._transmission_s
        # Signals that only touch, as a sender's own do, must not collide by rounding.
        within_s = self._transmission_s * (1 - 1e-9) - 8 * math.ulp(now_s)
        return sum(abs(other_s - start_s) < within_s for other_s in self._starts_s[receiver]) > 1
