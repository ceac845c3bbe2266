"""Shostak's combination method. It has no Python names: pick it with `combination="shostak"`."""

__all__: list[str] = []
