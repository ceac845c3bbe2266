from collections.abc import Callable, Hashable

from tollens import Term

class WeakGraph:
    def __init__(
        self,
        stores: list[Term],
        selects: list[Term],
        constants: list[Term],
        find: Callable[[Term], Term],
        index_key: Callable[[Term], Hashable],
        element_key: Callable[[Term], Hashable],
    ) -> None: ...
    def clashes(self, poll: Callable[[], object]) -> list[tuple[Term, list[Term], Term, Term]]:
        """Each as a cell, the stores on a path, a cell with another element, and an anchor.

        The anchor is a cell at the index in question, or a constant array if there is no index.
        """
    def contents(self, array: Term) -> tuple[Term | None, list[tuple[Term, Term]]]:
        """A constant array that it is joined to, and (index, cell) for each cell that it has."""
