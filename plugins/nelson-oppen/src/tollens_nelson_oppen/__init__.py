"""The Nelson-Oppen combination method. It has no Python names: install it, and it is used."""

__all__: list[str] = []
