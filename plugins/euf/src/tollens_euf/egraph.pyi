from collections.abc import Callable, Hashable, Iterable

from tollens import Sort, Term
from tollens.plugin import Context

class EGraph:
    """The classes of equal terms under the current assignment, closed under congruence.

    It holds every term that is registered with euf or with a theory that extends it, and each
    formula that is an argument or an application. Those join the class of `true` or `false`.
    """

    _on_chain: Callable[[list[Term]], None] | None
    _on_settled: Callable[[list[tuple[Term, Term]]], None] | None
    _referees: dict[str, Callable[[Callable[[Term], Hashable]], object]]
    applications: list[Term]
    """Every application, in order of arrival."""
    shared: list[Term]
    """The terms that a theory outside the e-graph has too."""
    def __init__(self, context: Context) -> None: ...
    def __contains__(self, term: Term) -> bool: ...
    def find(self, term: Term) -> Term:
        """The term that stands for its class: the class's value, if it has one."""
    def are_equal(self, left: Term, right: Term) -> bool: ...
    def members(self, term: Term) -> list[Term]: ...
    def parents(self, term: Term) -> list[Term]:
        """Applications with an argument in its class: one of each set of congruent ones."""
    def explain(self, left: Term, right: Term) -> list[int]:
        """True literals that make two terms equal. The answer stays the same while they are."""
    def merge(self, left: Term, right: Term, reasons: Iterable[int]) -> bool:
        """From `propagate` or `final_check`: true literals make two terms equal.

        False means that a conflict has been reported: stop and return.
        """
    def watch_merges(
        self, context: Context, wanted: Callable[[Sort], bool]
    ) -> list[tuple[Term, Term]]:
        """A queue that gets (kept, absorbed) for each merge of two classes of a wanted sort.

        The context's theory is woken, and empties the queue in `propagate`. A pop empties it too.
        """
    def check_values(
        self, theory: str, referee: Callable[[Callable[[Term], Hashable]], object]
    ) -> None:
        """Let a theory judge for itself when different classes would get one value.

        Without this, the combination method decides every such pair that the theory's operators
        touch. With it, `referee(key)` is called instead, where `key(term)` is equal for terms
        that would get equal values, and adds lemmas if that will not do.
        """
    def _register(self, term: Term) -> None: ...
    def _share(self, term: Term) -> None: ...
    def _propagate(self, literals: list[int]) -> None: ...
    def _explain(self, literal: int, token: int) -> list[int]: ...
    def _push(self) -> None: ...
    def _pop(self, count: int) -> None: ...
    def _statistics(self) -> dict[str, int]: ...
