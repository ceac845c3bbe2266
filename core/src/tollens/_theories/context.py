"""A theory's way back to the solver."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from tollens._sat.port import Port
from tollens._sat.verdict import Verdict
from tollens._terms.boolean import BOOL, EQ
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._budget import Budget
    from tollens._solver.solver import Solver
    from tollens._theories.host import Host
    from tollens._theories.theory import Theory


class Context(Port):
    """The calls about terms. Those about literals are inherited from the engine's `Port`."""

    def __init__(self, host: Host, name: str, base: Theory | None) -> None:
        super().__init__(host.engine.theories, name)
        self._host, self._encoder = host, host.encoder
        self._equalities: dict[Term, None] = {}  # those introduced, for the default arrangement
        self.base = base
        """The theory that this one extends."""
        self._family: str = base.context._family if base else name  # the root of its bases

    @property
    def options(self) -> Mapping[str, Any]:
        return self._host.options

    @property
    def equalities(self) -> Sequence[Term]:
        """Every `=` atom of every theory, in order of arrival."""
        return self._encoder.equalities

    @property
    def budget(self) -> Budget:
        """The limits of this check."""
        return self._host.budget

    @property
    def checks(self) -> int:
        """How many checks this search has begun."""
        return self._host.checks

    def solver(self, **options: Any) -> Solver:
        """An empty solver with the same plugins and limits, and default options but for these."""
        from tollens._solver.solver import Solver

        return Solver._nested(self._host.catalog, self.budget, **options)

    def assertions(self) -> list[Term]:
        """The encoded formulas that this check must satisfy, its assumptions among them."""
        return [formula for group in self._host.assertions for formula in group]

    def participants(self) -> list[str]:
        """The names of the theories that this search has made so far."""
        return list(self._host.seats)

    def suppose(self, literals: Iterable[int]) -> Verdict:
        """Look first for a model in which these hold, as for short strings or small values.

        `final_check` returns this, and the search starts again with what it has learned. The
        literals replace any earlier ones, and last until the check ends or `reconsider` is called.
        """
        self._host.suppositions[self.name] = tuple(literals)
        return Verdict.UNKNOWN

    def poll(self) -> None:
        """End the search if a limit has been reached. Long loops call this."""
        self._host.budget.poll()

    def literal(self, formula: Term) -> int:
        """The literal that is true exactly when a formula is, which is rewritten and encoded."""
        return self._encoder.literal_for_theory(formula)

    def equality(self, left: Term, right: Term) -> int:
        """The literal for `left = right`, with nothing rewritten.

        Lemmas that define a term need this: rewriting could use the very fact that they state.
        """
        return self._encoder.equality(left, right)

    def known_equality(self, left: Term, right: Term) -> int:
        """As `equality`, but this theory and its base get the atom, whatever its sort."""
        literal = self.equality(left, right)
        if left.sort is not BOOL and left is not right:
            atom = self.term(literal)
            assert atom is not None
            self.introduce(atom)
        return literal

    def add(self, formula: Term) -> None:
        """Add a valid formula as a lemma. It may define fresh constants."""
        self._vouching(self._encoder.require, [self.rewrite(formula)], 0)

    def rewrite(self, term: Term) -> Term:
        return self._encoder.rewrite(term)

    def introduce(self, term: Term) -> None:
        """Encode a term as it stands, and register it with this theory, whoever owns it."""
        self._encoder.introduce(term, self.name)
        if term.op is EQ and len(term.args) == 2:
            self._equalities[term] = None

    def term(self, literal: int) -> Term | None:
        """The formula for which a literal stands, if there is one."""
        return self._encoder.formula(literal)

    def owns(self, term: Term) -> bool:
        """Whether this theory, its base or a fellow extension interprets the term's operator."""
        return self._encoder.interpreter(term) == self._family

    def theory(self, name: str) -> Theory:
        """This search's one instance of a theory, which is made if need be."""
        return self._host.seat(name).theory
