"""Replay any plan packet by packet, to test the flow model that made it."""

from uwlib.packets.medium import RANDOM_ACCESS_SHARE
from uwlib.packets.replay import Replay
from uwlib.packets.simulation import simulate

__all__ = ["RANDOM_ACCESS_SHARE", "Replay", "simulate"]
