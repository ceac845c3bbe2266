"""The theory: terms become variables of the simplex, and atoms become bounds on them."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from tollens import BOOL, Term
from tollens.plugin import EQ, ITE, Context, ModelBuilder, Theory, Verdict
from tollens_lra.atoms import Atoms
from tollens_lra.linear import divided, is_linear, linear_form, plain, primitive
from tollens_lra.rewrite import atom
from tollens_lra.sharing import SharedTerms
from tollens_lra.signature import DIVIDE, GE, GT, LE, LT, REAL
from tollens_lra.simplex import Simplex
from tollens_lra.solved_forms import canonize, solve
from tollens_lra.sorts import Number, NumberSort

_RELATIONS = frozenset([EQ, LE, LT, GE, GT])


class LraTheory(Theory):
    """The arithmetic of one search. Extensions find it as `context.base`."""

    canonize, solve = staticmethod(canonize), staticmethod(solve)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.simplex = Simplex(context.poll)
        self.variables: dict[Term, int] = {}
        """The simplex's variable for each registered term that is an unknown."""
        self.comparisons: list[Term] = []
        """The registered atoms."""
        self.valuation: Callable[[Term], Any] | None = None
        """An extension with a solution of its own sets this at each final check, to give each
        unknown's value."""
        self._atoms = atoms = Atoms(self.simplex, context)
        self._shared = SharedTerms(self.simplex, self.variables)
        self._unknowns: dict[int, Term] = {}  # the inverse of `variables`, made on demand
        self._by_zero: dict[object, list[Term]] = {}
        self._ranges: dict[Term, tuple[Number, Number]] = {}
        self._delta: Number | None = None
        # The engine calls the compiled methods directly, with no Python frame between.
        vars(self).update(
            propagate=atoms.propagate,
            explain=atoms.explain,
            push=atoms.push,
            pop=atoms.pop,
            phase=atoms.phase,
        )

    def register(self, term: Term) -> None:
        if term.sort is BOOL:
            if term.op in _RELATIONS:
                self._register_atom(term)
        elif not (term.is_value or is_linear(term)) and isinstance(
            term.sort.constructor, NumberSort
        ):
            self.variables[term] = self.simplex.add_unknown(term.sort is not REAL)
            if term.op is DIVIDE:
                self.add_division_by_zero(term)
            elif term.op is ITE:
                self._bound_choice(term)

    def _bound_choice(self, term: Term) -> None:
        """Keep an `ite` between its least and greatest value, even while its condition is open."""
        ends: list[Number] = []
        for branch in term.args[1:]:
            if branch.is_value:
                ends.append(plain(branch.value))
            elif branch in self._ranges:
                ends += self._ranges[branch]
            else:
                return
        least, most = self._ranges[term] = min(ends), max(ends)
        self.context.lemma([-self.at_most({self.variables[term]: 1}, least, strict=True)])
        self.context.lemma([self.at_most({self.variables[term]: 1}, most)])

    def _register_atom(self, term: Term) -> None:
        context, op = self.context, term.op
        literal = context.literal(term)
        if len(term.args) > 2:
            raise ValueError("a chain of comparisons must be rewritten before it is introduced")
        self.comparisons.append(term)
        form, constant = linear_form(*term.args)
        if not form:
            holds = constant == 0 if op is EQ else op.evaluate(term, constant, 0)  # type: ignore[misc]
            context.lemma([literal if holds else -literal])
            return
        variable, factor = self._variable_for({self.variables[key]: form[key] for key in form})
        bound = divided(-constant, factor)
        if op is not EQ:
            strict = op is LT or op is GT
            if (op is LE or op is LT) == (factor > 0):
                self._atoms.add_upper(literal, variable, bound, strict)
            else:
                self._atoms.add_upper(-literal, variable, bound, not strict)
        elif bound.denominator != 1 and self.simplex.is_integer(variable):
            context.lemma([-literal])
        else:
            self._atoms.add_equality(literal, variable, bound)

    def _variable_for(self, coefficients: dict[int, Number]) -> tuple[int, Number]:
        """A variable and a factor whose product is this sum."""
        if len(coefficients) == 1:
            return next(iter(coefficients.items()))
        whole, factor = primitive(coefficients, min(coefficients))
        return self.simplex.define(whole), factor

    def at_most(
        self, coefficients: Mapping[int, Number], bound: Number, strict: bool = False
    ) -> int:
        """The literal that says that a sum of the simplex's unknowns is at most, or below, a bound.

        Branches and cuts use this. If the literal is new, it stands for no term.
        """
        variable, factor = self._variable_for(dict(coefficients))
        if factor > 0:
            return self._atoms.at_most(variable, divided(bound, factor), strict)
        return -self._atoms.at_most(variable, divided(bound, factor), not strict)

    def exactly(self, unknown: int, value: int) -> int:
        """The literal that says that one of the simplex's unknowns has this value."""
        return self._atoms.exactly(unknown, value)

    def meaning(self, variable: int) -> Term | None:
        if (found := self._atoms.describe(variable)) is None:
            return None
        bounded, ratio, relation = found
        if len(self._unknowns) != len(self.variables):
            self._unknowns = {unknown: term for term, unknown in self.variables.items()}
        form = self.simplex.definition(bounded)
        if not form.keys() <= self._unknowns.keys():
            return None
        terms: dict[Term, Number] = {self._unknowns[key]: form[key] for key in form}
        return atom({"=": EQ, "<": LT, "<=": LE}[relation], terms, divided(*ratio))

    def add_division_by_zero(self, term: Term) -> None:
        """Make a registered `(op dividend 0)` a function of its dividend, by Ackermann's lemmas."""
        earlier, equality = self._by_zero.setdefault(term.op, []), self.context.equality
        for other in earlier[:]:
            self.context.poll()
            if not (term.args[0].is_value and other.args[0].is_value):
                self.context.lemma([-equality(term.args[0], other.args[0]), equality(term, other)])
        earlier.append(term)

    def final_check(self) -> Verdict:
        self._delta = self.valuation = None
        if not self._atoms.check():
            return Verdict.MORE
        self._shared.separate()
        return self.check_disequalities()

    def check_disequalities(self) -> Verdict:
        """Split those that the values violate. An extension that has moved values calls this."""
        self._delta = None
        return Verdict.MORE if self._atoms.split_violated() else Verdict.CONSISTENT

    def share(self, term: Term) -> None:
        self._shared.add(term)

    def leave_in_place(self, term: Term) -> None:
        """Never move this shared term just to give it a value of its own, as suits a length."""
        self._shared.leave_in_place(term)

    def arrangement(self, terms: Sequence[Term]) -> Sequence[Hashable]:
        if self.valuation is not None:
            return [self.concrete_value(term) for term in terms]
        return [self._shared.value(term) for term in terms]

    def implied_equalities(self) -> Iterable[tuple[Term, Term, list[int]]]:
        """Pairs of shared terms that the bounds force equal, with true literals as reasons.

        It finds those that follow from fixed variables and fixed differences, not all.
        """
        return self._shared.implied_equalities()

    def concrete_value(self, term: Term) -> Any:
        """After this theory's final check: a registered term's value, with delta made a number."""
        value = self.valuation or self.simplex_value
        if term in self.variables:
            total = value(term)
        else:
            form, total = linear_form(term)
            for unknown, coefficient in form.items():
                total += coefficient * value(unknown)
        return Fraction(total) if term.sort is REAL and isinstance(total, int) else total

    def simplex_value(self, unknown: Term) -> Number:
        """The simplex's value for an unknown, whatever `valuation` says."""
        real, delta = self.simplex.value(self.variables[unknown])
        if not delta:
            return real
        if self._delta is None:
            self._delta = self._choose_delta()
        return real + delta * self._delta

    def _choose_delta(self) -> Number:
        """Small enough for the bounds, and such that values that must differ do."""
        delta, forbidden = self.simplex.largest_delta(), self._atoms.forbidden_deltas()
        values = self._shared.values()
        while delta.as_integer_ratio() in forbidden or len(values) > len(
            {real + steps * delta for real, steps in values}
        ):
            self.context.poll()
            delta = Fraction(delta, 2)
        return delta

    def value(self, term: Term, model: ModelBuilder) -> Any:
        return self.concrete_value(term)

    def statistics(self) -> Mapping[str, int]:
        return {
            "pivots": self.simplex.pivots,
            "splits": self._atoms.splits,
            "value_clauses": self._atoms.listed,
        }


def arithmetic_of(context: Context) -> LraTheory:
    """The one arithmetic theory of a search, which holds the simplex."""
    theory = context.theory("lra")
    assert isinstance(theory, LraTheory)
    return theory
