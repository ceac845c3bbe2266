from collections.abc import Callable, Iterable

from tollens import Term
from tollens.plugin import Context

class Blaster:
    """Circuits for terms. Products and divisions of `abstract_from` bits or more get none yet."""

    def __init__(self, poll: Callable[[], None], abstract_from: int = 0) -> None: ...
    @property
    def abstracted(self) -> list[Term]: ...
    def __contains__(self, term: Term) -> bool: ...
    def add(self, term: Term) -> bool:
        """Build a term from its arguments' bits. False if its operator has no circuit."""
    def add_unknown(self, term: Term, literal: int = 0) -> None:
        """Give a term inputs for bits; a formula's may be a literal of the engine's."""
    def add_synonym(self, term: Term, known: Term) -> None: ...
    def tie(self, atom: Term, literal: int) -> None:
        """Have the next `write` make an atom's bit and a literal equivalent."""
    def make_exact(self, term: Term, context: Context) -> None:
        """Build the circuit of an abstracted term, and tie it to the bits that stood for it."""
    def write(self, context: Context) -> None:
        """Give the engine the clauses that it lacks."""
    def suggest(self, term: Term, value: int) -> None:
        """An unknown's value while no clause mentions its bits, and the first to try after."""
    def forget_values(self) -> None: ...
    def simulate(self, truth: Callable[[int], bool | None]) -> None:
        """Compute every gate from the engine's inputs, with each abstracted term's true value."""
    def value(self, term: Term) -> int:
        """After `simulate` or a successful `try_all`."""
    def literals(self, term: Term) -> list[int]:
        """The engine's literal for each bit, the lowest first, or 0 where it has none."""
    def agrees(self, term: Term, truth: Callable[[int], bool | None]) -> bool:
        """Whether the engine gives a term's bits their simulated values, where it has them."""
    def try_all(self, formulas: Iterable[Term], most_work: int) -> bool | None:
        """Whether some input satisfies these. None if gates times assignments is too many."""
    def statistics(self) -> dict[str, int]: ...
