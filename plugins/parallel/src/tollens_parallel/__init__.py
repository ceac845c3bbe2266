"""More cores and more machines. It has no Python names: write `Solver(jobs=4)`."""

__all__: list[str] = []
