"""Samples of the stored formats. None is ever written again: they stand for users' old files."""

from pathlib import Path

FORMATS = Path(__file__).parents[1] / "formats"
