"""From terms to polynomials and formulas, and back.

A variable is the id of a term that is no sum or product. A Boolean one stands for a number that is
positive where it is true. Under a binder, an `ite`, a quotient or a root is a further variable,
which is defined and eliminated at each atom that has it.
"""

from __future__ import annotations

from collections.abc import Generator
from itertools import combinations, pairwise
from typing import NamedTuple

from flint import fmpq

import tollens_lra as lra
from tollens import BOOL, Term, plugin
from tollens.plugin import AND, DISTINCT, EXISTS, FORALL, IMPLIES, ITE, NOT, OR, XOR, binding
from tollens_lra import DIVIDE, MONOMIAL, MUL, QUOTIENT, RealVal, linear_form
from tollens_rcf import virtual
from tollens_rcf.algebraic import Algebraic, exported
from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    ANY,
    EQ,
    FALSE,
    GE,
    GT,
    LE,
    LT,
    NE,
    TRUE,
    Atom,
    Formula,
    Junction,
    all_of,
    any_of,
    atom,
    junction,
    negation,
    quantified,
    unwind,
)
from tollens_rcf.polynomial import (
    ONE,
    Monomial,
    Polynomial,
    constant,
    from_coefficients,
    from_terms,
    generator,
)
from tollens_rcf.signature import HIGHEST_DEGREE, ROOT

RELATIONS = {plugin.EQ: EQ, lra.LE: LE, lra.LT: LT, lra.GE: GE, lra.GT: GT}
_OPERATORS = {relation: op for op, relation in RELATIONS.items()}
_MOST_SPLIT_VARIABLES = 5  # in one atom; the cases of more would be too many
_STEPS_PER_ATOM = 40  # the allowance of virtual substitution, for each atom that it may make


class TooLarge(Exception):
    """A limit of this plugin. The argument says which."""


class _Goal(NamedTuple):
    """A formula or its negation; or, for a number, the cases of its definition."""

    term: Term
    positive: bool
    hope: int
    """Whether a division by zero under a binder does its best (1) or worst (-1) for the goal."""


_Steps = Generator[_Goal, Formula, Formula]


def divides_variable(formula: Term) -> bool:
    """Whether its truth may rest on what division by zero does with a bound variable."""
    return any(
        term.op is DIVIDE
        and term.args[0].has_variables
        and not (term.args[1].is_value and term.args[1].value)
        for term in plugin.subterms([formula])
    )


class Translation:
    def __init__(self, effort: Effort, most_atoms: int, opens_all: bool = False) -> None:
        """Virtual substitution removes the quantifiers that it can within `most_atoms`.

        An `ite` or a quotient with no bound variable is an unknown, unless it `opens_all`.
        """
        self._effort, self._most_atoms, self._opens_all = effort, most_atoms, opens_all
        self.unknowns: dict[int, Term] = {}
        self._polynomials: dict[Term, Polynomial] = {}
        self._formulas: dict[_Goal, Formula] = {}

    def polynomial(self, term: Term) -> Polynomial:
        return unwind(self._expand, term, self._polynomials, self._effort)

    def _variable(self, term: Term) -> int:
        self.unknowns[term.id] = term
        return term.id

    def _expand(self, term: Term) -> Generator[Term, Polynomial, Polynomial]:
        """An atom gives the difference of its sides."""
        form, offset = linear_form(*term.args) if term.sort is BOOL else linear_form(term)
        terms: list[tuple[Monomial, fmpq]] = [((), fmpq(offset.numerator, offset.denominator))]
        for unknown, number in form.items():
            scale, args = fmpq(number.numerator, number.denominator), unknown.args
            if unknown.op is DIVIDE and not (divisor := (yield args[1])).variables and divisor.body:
                product = (yield args[0]) * (1 / divisor.leading)
            elif unknown.op is not MONOMIAL and unknown.op is not MUL:
                terms.append((((self._variable(unknown), 1),), scale))
                continue
            elif all(arg.is_constant for arg in args):
                terms.append((tuple([(self._variable(arg), 1) for arg in args]), scale))
                continue
            else:
                product = ONE
                for arg in args:
                    product = product.times((yield arg), self._effort)
                    if product.total_degree > HIGHEST_DEGREE:
                        raise TooLarge(f"a polynomial's degree is above {HIGHEST_DEGREE}")
            terms += [(monomial, scale * own) for monomial, own in product.terms]
        return from_terms(terms)

    def comparison(self, term: Term, positive: bool) -> Formula:
        """An atom between two numbers, or its negation."""
        relation = RELATIONS[term.op]
        return atom(self.polynomial(term), relation if positive else ANY ^ relation)

    def formula(self, term: Term, positive: bool = True, hope: int = 0) -> Formula:
        return unwind(self._translate, _Goal(term, positive, hope), self._formulas, self._effort)

    def _translate(self, goal: _Goal) -> _Steps:
        (term, positive, hope), op, args = goal, goal.term.op, goal.term.args
        if term.sort is not BOOL:
            return (yield from self._define(term, hope))
        if term.is_value:
            return TRUE if term.value == positive else FALSE
        if op is FORALL or op is EXISTS:
            if positive != (op is EXISTS):
                return negation((yield _Goal(term, not positive, -hope)), self._effort)
            variables, body, _ = binding(term)
            bound = [self._variable(variable) for variable in variables]
            return self._exists(bound, (yield _Goal(body, positive, hope)))
        if not args:
            return atom(generator(self._variable(term)), GT if positive else LE)
        if op is NOT:
            return (yield _Goal(args[0], not positive, hope))
        parts = []
        if op is AND or op is OR or op is IMPLIES:
            for place, arg in enumerate(args, start=1):
                is_premise = op is IMPLIES and place < len(args)
                parts.append((yield _Goal(arg, positive != is_premise, hope)))
            return junction((op is AND) == positive, parts)
        if op is DISTINCT or (len(args) > 2 and op in RELATIONS):
            pairs = combinations(args, 2) if op is DISTINCT else pairwise(args)
            simpler = AND(*(NOT(plugin.EQ(*p)) if op is DISTINCT else op(*p) for p in pairs))
        elif op is XOR:
            simpler = args[0]
            for arg in args[1:]:
                simpler = ITE(arg, NOT(simpler), simpler)
        elif op is ITE:
            simpler = OR(AND(args[0], args[1]), AND(NOT(args[0]), args[2]))
        elif args[0].sort is BOOL:
            simpler = ITE(args[0], args[1], NOT(args[1]))
        else:
            polynomial = self.polynomial(term)
            return (yield from self._close(self.comparison(term, positive), [polynomial], hope))
        return (yield _Goal(simpler, positive, hope))

    def _exists(self, bound: list[int], body: Formula) -> Formula:
        with self._effort.allowance(_STEPS_PER_ATOM * self._most_atoms):
            return virtual.exists(bound, body, self._effort, self._most_atoms)
        return quantified(bound, body)

    def _close(self, formula: Formula, polynomials: list[Polynomial], hope: int) -> _Steps:
        """Eliminate the variables of these polynomials that stand for terms with a definition."""
        unknowns = {v: self.unknowns[v] for each in polynomials for v in each.variables}
        defined = list(filter(self._is_defined, unknowns.values()))
        for term in defined:
            definition = yield _Goal(term, True, hope)
            cases = [definition]
            if isinstance(definition, Junction) and not definition.conjunctive:
                cases = list(definition.parts) if len(defined) <= _MOST_SPLIT_VARIABLES else cases
            formula = any_of(*(self._exists([term.id], all_of(case, formula)) for case in cases))
        return formula

    def _is_defined(self, term: Term) -> bool:
        if not term.args:
            return term.op is ROOT
        is_by_zero = term.op is DIVIDE and term.args[1].is_value
        return term.has_variables or (self._opens_all and not is_by_zero)

    def _define(self, term: Term, hope: int) -> _Steps:
        own = generator(term.id)
        if term.op is ROOT:
            return _root_definition(term.id, term.indices[0])
        first, second = map(self.polynomial, term.args[-2:])
        if term.op is ITE:
            cases = []
            for holds, branch in (True, first), (False, second):
                value = yield from self._close(atom(own - branch, EQ), [branch], hope)
                cases.append(all_of((yield _Goal(term.args[0], holds, hope)), value))
            return any_of(*cases)
        if term.op is QUOTIENT:
            by_zero = atom(own, EQ)  # any value will do, as the rewriter has guarded it
        elif term.args[0].has_variables:
            by_zero = TRUE if hope > 0 else FALSE
        else:
            by_zero = atom(own - self.polynomial(DIVIDE(term.args[0], 0)), EQ)
        product = own.times(second, self._effort)
        quotient = all_of(atom(second, NE), atom(product - first, EQ))
        return any_of(
            (yield from self._close(quotient, [first, second], hope)),
            (yield from self._close(all_of(atom(second, EQ), by_zero), [second], hope)),
        )

    def term(self, formula: Formula) -> Term:
        return formula_term(formula, self.unknowns, self._effort)


def root_lemma(root: Term) -> Term:
    """What singles out an irrational constant."""
    return formula_term(_root_definition(root.id, root.indices[0]), {root.id: root}, Effort())


def _root_definition(variable: int, number: Algebraic) -> Formula:
    root = number._root
    minimal = from_coefficients(variable, number.coefficients)
    lower, upper = (generator(variable) - constant(end) for end in (root.lower, root.upper))
    return all_of(atom(minimal, EQ), atom(lower, GT), atom(upper, LT))


def formula_term(
    formula: Formula,
    unknowns: dict[int, Term],
    effort: Effort,
    known: dict[Formula, Term] | None = None,
) -> Term:
    """The term for a formula. `known` must have a term for each of its quantifiers."""

    def step(node: Formula) -> Generator[Formula, Term, Term]:
        if isinstance(node, Atom):
            return _atom_term(node, unknowns)
        assert isinstance(node, Junction)
        parts = []
        for part in node.parts:
            parts.append((yield part))
        if not parts:
            return plugin.TRUE if node.conjunctive else plugin.FALSE
        return (AND if node.conjunctive else OR)(*parts)

    return unwind(step, formula, {} if known is None else known, effort)


def _atom_term(comparison: Atom, unknowns: dict[int, Term]) -> Term:
    """With no minus sign: negative terms go to the right."""
    polynomial, relation = comparison
    if (first := unknowns[polynomial.variables[0]]).sort is BOOL:
        return {0: plugin.FALSE, LT: NOT(first), GT: first, NE: plugin.TRUE}[relation & NE]
    sides: list[list[Term]] = [[], []]
    for monomial, coefficient in polynomial.terms:
        factors = [unknowns[variable] for variable, power in monomial for _ in range(power)]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, RealVal(exported(abs(coefficient))))
        sides[coefficient < 0].append(MUL(*factors) if len(factors) > 1 else factors[0])
    left, right = (lra.ADD(*s) if len(s) > 1 else s[0] if s else RealVal(0) for s in sides)
    return NOT(plugin.EQ(left, right)) if relation == NE else _OPERATORS[relation](left, right)
