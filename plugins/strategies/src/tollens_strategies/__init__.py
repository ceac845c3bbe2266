"""Other ways to answer a check: DPLL, the offline loop, DNF, eager encodings and resolution."""

__all__: list[str] = []
