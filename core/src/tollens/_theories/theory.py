"""The theory interface: what the engine calls during a search."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar

from tollens._sat.verdict import Verdict

if TYPE_CHECKING:
    from tollens._models.builder import ModelBuilder
    from tollens._terms.term import Term
    from tollens._theories.context import Context


class Theory:
    """A decision procedure for conjunctions of literals. Every method has a default.

    A literal is a non-zero int, and `-literal` is its negation. A theory never sees the user's
    `push` and `pop`: what it registers, and the lemmas that it adds, stay for the whole search.
    """

    handles_ite: ClassVar[bool] = False
    """If not, an `ite` of its sorts is an unknown to it, which the core ties to the branches."""
    handles_distinct: ClassVar[bool] = False
    """If so, it gets each wide `distinct` as an atom, which it need enforce only when true."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def register(self, term: Term) -> None:
        """A term has appeared: once, after its arguments, and perhaps in mid-search.

        A theory gets the applications of its operators, their arguments, and every term of its
        sorts, with `=` between any two of those, rewritten or not. A term that it does not own
        (`context.owns`) is an unknown to it. Boolean arguments are not registered: ask
        `context.literal` for them. Backtracking does not undo a registration.
        """

    def propagate(self, literals: list[int]) -> None:
        """Watched literals have become true, and Boolean propagation has settled."""

    def explain(self, literal: int, token: Any) -> Iterable[int]:
        """The reasons for an `imply_lazily`: literals that were true before it was called."""
        raise NotImplementedError("a theory that calls imply_lazily must define explain")

    def final_check(self) -> Verdict:
        """Every variable is assigned, and `propagate` has heard of it."""
        return Verdict.CONSISTENT

    def reconsider(self, refuted: list[int]) -> None:
        """These literals, given to `Context.suppose`, cannot all hold, so none is supposed now.

        It is called at level 0, and may add lemmas and suppose again.
        """

    def check_model(self, model: ModelBuilder) -> Verdict:
        """As `final_check`, but after every theory and the combination have had theirs.

        It sees the model that they have agreed on, and may `interpret` functions in it. Read what
        is needed before registering new terms, which the model does not cover.
        """
        return Verdict.CONSISTENT

    def push(self) -> None:
        """Save the state. Levels at which no theory has work get no push."""

    def pop(self, count: int) -> None:
        """Return to the state before the last `count` pushes."""

    def phase(self, variable: int) -> bool | None:
        """The value to try for a variable given to `choose_phase`, or None for its last one."""
        return None

    def begin_model(self, model: ModelBuilder) -> None:
        """The search has succeeded, and `value` is about to be called."""

    def value(self, term: Term, model: ModelBuilder) -> Any:
        """The value of a registered term of one of this theory's sorts.

        A theory with `check_model` may ask after this one has answered unknown. Any value will do.
        """
        if (base := self.context.base) is not None:
            return base.value(term, model)
        raise NotImplementedError("a theory with a sort of its own must define value")

    def meaning(self, variable: int) -> Term | None:
        """What a variable from this theory's `new_literal` stands for, if a formula can say it.

        Proofs, traces, cubes and `--check-theories` ask, perhaps while the theory is running.
        """
        return None

    def statistics(self) -> Mapping[str, int | float]:
        return {}

    # The rest is for theories that share terms with others. An extension leaves it to its base.

    def share(self, term: Term) -> None:
        """Another theory has this registered term too."""

    def arrangement(self, terms: Sequence[Term]) -> Sequence[Hashable]:
        """After a consistent final check: a key for each of these shared terms.

        Terms of one sort get equal keys exactly when this theory's model makes them equal. By
        default `begin_model` and `value` tell, for the terms of its own sorts; other terms are
        equal where the equalities that it has been given say so.
        """
        from tollens._theories.arrangement import arrangement

        return arrangement(self.context, terms)

    def disputes(self, keys: Mapping[Term, Hashable]) -> Iterable[tuple[Term, Term]]:
        """Shared terms that the model would make equal, by `keys`, against this theory's will.

        The search then decides each pair. By default, every pair that `arrangement` keeps apart
        is disputed; a theory saves work by naming only those that matter to it.
        """
        terms = list(keys)
        groups: dict[Hashable, dict[Hashable, Term]] = {}
        for term, own in zip(terms, self.arrangement(terms), strict=True):
            groups.setdefault(keys[term], {}).setdefault(own, term)
        return [pair for group in groups.values() for pair in pairwise(group.values())]

    def implied_equalities(self) -> Iterable[tuple[Term, Term, Sequence[int]]]:
        """At a final check: shared terms that true literals force equal, with those literals."""
        return ()
