from collections.abc import Iterable

from tollens._budget import Budget
from tollens._passes.rewriter import Rewriter
from tollens._sat.engine import Engine
from tollens._terms.term import Term
from tollens._theories.host import Host
from tollens._theories.theory import Theory

class Seat:
    theory: Theory
    chain: tuple[Seat, ...]
    def __init__(self, theory: Theory, index: int, base: Seat | None) -> None: ...

class Encoder:
    table: dict[Term, int]
    rewrite: Rewriter
    constants: list[Term]
    equalities: list[Term]
    applications: list[Term]
    def __init__(self, engine: Engine, budget: Budget, host: Host) -> None: ...
    def require(self, formulas: Iterable[Term], guard: int) -> None:
        """Add clauses that make rewritten formulas hold: always, or when `guard` is true."""
    def literal(self, formula: Term) -> int: ...
    def literal_for_theory(self, formula: Term) -> int: ...
    def equality(self, left: Term, right: Term) -> int: ...
    def formula(self, literal: int) -> Term | None: ...
    def introduce(self, term: Term, name: str) -> None: ...
    def interpreter(self, term: Term) -> str | None:
        """The family that knows what the term's operator means."""
