from collections.abc import Callable, Sequence

from tollens import Term

class Network:
    """Assertions and their subterms, arguments first. Every constant starts at 0, or false."""

    def __init__(
        self, terms: Sequence[Term], assertions: Sequence[Term], poll: Callable[[], None]
    ) -> None: ...
    @property
    def work(self) -> int:
        """The evaluations so far, weighted by width."""
    def value(self, term: Term) -> int:
        """Of a constant, or of a term up to the last `first_false`. A formula's is 0 or 1."""
    def assign(self, constant: Term, value: int) -> None: ...
    def first_false(self) -> Term | None: ...
