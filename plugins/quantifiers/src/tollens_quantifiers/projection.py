"""Terms for arithmetic variables that keep a formula true in a model.

The terms come from a finite set that the formula fixes, so that instances end. Over the reals they
are Loos and Weispfenning's (1993), and over the integers Cooper's (1972); the model picks among
them, as in Reynolds, King and Kuncak (2017). Any term makes a sound instance, so no answer rests on
this choice.
"""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import floor, lcm
from typing import Any, NamedTuple

from tollens import Sort, Term
from tollens.plugin import DISTINCT, EQ, ITE, value_term
from tollens_lra import GE, GT, LE, LT, REAL, linear_form, linear_term
from tollens_quantifiers.formulas import is_number, occurrences
from tollens_quantifiers.relevancy import Relevancy

_Form = dict[Term | None, Fraction]  # a sum; None stands for the number 1
_COMPARISONS = frozenset([LE, LT, GE, GT, EQ, DISTINCT])


class _Is(Enum):
    ZERO = 0
    AT_MOST_ZERO = 1
    NEGATIVE = 2
    WHOLE = 3


class _Constraint(NamedTuple):
    form: _Form
    kind: _Is


def _plus(form: _Form, other: _Form, factor: Fraction | int = 1) -> _Form:
    total = dict(form)
    for key, each in other.items():
        total[key] = total.get(key, 0) + factor * each
    return {key: each for key, each in total.items() if each}


def _number(value: Fraction | int) -> _Form:
    return {None: Fraction(value)}


def _is_integral(form: _Form) -> bool:
    return all(
        each.denominator == 1 and (key is None or key.sort is not REAL)
        for key, each in form.items()
    )


def _rounds(term: Term) -> bool:
    """Whether it is `to_int`, or `div` by a number, which rewriting has made positive."""
    if term.op.theory != "lia":
        return False
    if term.op.name == "div":
        return term.args[1].is_value and term.args[1].value > 0
    return term.op.name == "to_int"


def is_transparent(term: Term) -> bool:
    """Whether a variable that is an argument of this term can be solved for."""
    if term.op in _COMPARISONS or term.op is ITE or _rounds(term):
        return True
    return is_number(term.sort) and term not in linear_form(term)[0]


def project(
    formula: Term, variables: Sequence[Term], value: Callable[[Term], Any], poll: Callable[[], None]
) -> dict[Term, Term]:
    """A term for each of these variables. Atoms in which one cannot be solved for are ignored."""
    projection = _Projection(variables, value)
    projection.gather(formula)
    solutions = []
    while projection.variables:
        poll()
        solutions.append(projection.eliminate())
    terms: dict[Term, Term] = {}
    for variable, form in reversed(solutions):
        ground: _Form = {}
        for key, each in form.items():
            ground = _plus(ground, {terms.get(key, key) if key is not None else None: each})
        terms[variable] = _term_for(ground, variable.sort)
    return {variable: terms[variable] for variable in variables}


def _term_for(form: _Form, sort: Sort) -> Term:
    """The sum, rounded down if the sort is Int."""
    unknowns = {key: each for key, each in form.items() if key is not None}
    constant = form.get(None, Fraction(0))
    if sort is REAL:
        return linear_term(dict(unknowns), constant, sort)
    if not unknowns:
        return value_term(floor(constant), sort)
    if any(key.sort is REAL for key in unknowns):
        from tollens_lia import ToInt

        return ToInt(linear_term(dict(unknowns), constant, REAL))
    scale = lcm(*(each.denominator for each in form.values()))
    whole = linear_term(
        {key: each * scale for key, each in unknowns.items()}, constant * scale, sort
    )
    return whole if scale == 1 else whole // scale


class _Projection:
    """Constraints that hold in the model, and imply the formula."""

    def __init__(self, variables: Sequence[Term], value: Callable[[Term], Any]) -> None:
        self.variables = dict.fromkeys(variables)
        """Those that remain. A quotient of one counts as another."""
        self._value = cache(value)
        self._rounded: dict[Term, int] = {}  # the values of terms that are made here
        self._constraints: list[_Constraint] = []

    def gather(self, formula: Term) -> None:
        relevancy = Relevancy(self._value)
        relevancy.add(formula)
        mentions = occurrences([formula], self.variables)
        forms: dict[Term, _Form] = {each: {each: Fraction(1)} for each in self.variables}

        def form_of(term: Term) -> _Form | None:
            unknowns, constant = linear_form(term)
            form = _number(constant)
            for unknown, factor in unknowns.items():
                if mentions[unknown] and unknown not in forms:
                    return None
                form = _plus(form, forms.get(unknown, {unknown: Fraction(1)}), factor)
            return form

        for term in sorted(relevancy.terms, key=lambda term: term.id):
            if not mentions[term]:
                continue
            if term.op is ITE and is_number(term.sort):
                if (form := form_of(term.args[2 - self._value(term.args[0])])) is not None:
                    forms[term] = form
            elif _rounds(term) and (form := form_of(term.args[0])) is not None:
                self.variables[term] = None
                forms[term] = {term: Fraction(1)}
                divisor = term.args[1].value if len(term.args) == 2 else 1
                remainder = _plus(form, forms[term], -divisor)
                self._require(_plus({}, remainder, -1), _Is.AT_MOST_ZERO)
                self._require(_plus(remainder, _number(-divisor)), _Is.NEGATIVE)
            elif term.op in _COMPARISONS and is_number(term.args[0].sort):
                for left, right in combinations(map(form_of, term.args), 2):
                    if left is not None and right is not None:
                        self._compare(term, _plus(left, right, -1))

    def _compare(self, atom: Term, difference: _Form) -> None:
        value = self._evaluate(difference)
        if atom.op is EQ or atom.op is DISTINCT:
            is_below, kind = value < 0, _Is.NEGATIVE if value else _Is.ZERO
        else:
            holds = self._value(atom)
            is_below = holds == (atom.op is LE or atom.op is LT)
            kind = _Is.AT_MOST_ZERO if holds == (atom.op is LE or atom.op is GE) else _Is.NEGATIVE
        self._require(difference if is_below else _plus({}, difference, -1), kind)

    def _require(self, form: _Form, kind: _Is) -> None:
        if kind is _Is.WHOLE:
            form = {key: each for key, each in form.items() if not _is_integral({key: each})}
        elif kind is _Is.NEGATIVE and _is_integral(form):
            form, kind = _plus(form, _number(1)), _Is.AT_MOST_ZERO
        if self._has_variables(form):
            self._constraints.append(_Constraint(form, kind))

    def _has_variables(self, keys: Iterable[Term | None]) -> bool:
        return any(key in self.variables for key in keys)

    def _evaluate(self, form: _Form) -> Fraction:
        total = form.get(None, Fraction(0))
        for key, each in form.items():
            if key is not None:
                total += each * (self._rounded[key] if key in self._rounded else self._value(key))
        return total

    def eliminate(self) -> tuple[Term, _Form]:
        variable = min(self.variables, key=self._difficulty)
        del self.variables[variable]
        own = [each for each in self._constraints if variable in each.form]
        self._constraints = [each for each in self._constraints if variable not in each.form]
        solution = self._solve(variable, own)
        if variable.sort is not REAL:
            self._require(solution, _Is.WHOLE)
        change = _plus(solution, {variable: Fraction(-1)})
        for form, kind in own:
            self._require(_plus(form, change, form[variable]), kind)
        return variable, solution

    def _difficulty(self, variable: Term) -> tuple[bool, bool, bool]:
        """Reals go first. Then those that need no rounding, which would make for many cases."""
        own = [each for each in self._constraints if variable in each.form]
        equations = [each for each in own if each.kind is _Is.ZERO]
        exact = [
            kind is not _Is.WHOLE and self._is_exact(_root(form, variable))
            for form, kind in equations or own
        ]
        return variable.sort is not REAL, not (any if equations else all)(exact), not equations

    def _is_exact(self, root: _Form) -> bool:
        return _is_integral(root) or not self._has_variables(root)

    def _solve(self, variable: Term, own: list[_Constraint]) -> _Form:
        if roots := [_root(form, variable) for form, kind in own if kind is _Is.ZERO]:
            return min(roots, key=lambda root: not _is_integral(root))
        sides: dict[int, list[tuple[_Form, bool]]] = {1: [], -1: []}  # lower and upper bounds
        period = 1
        for form, kind in own:
            if kind is _Is.WHOLE:
                period = lcm(period, form[variable].denominator)
            else:
                side = sides[1 if form[variable] < 0 else -1]
                side.append((_root(form, variable), kind is _Is.NEGATIVE))
        nearest = {
            sign: max(bounds, key=lambda bound: (sign * self._evaluate(bound[0]), bound[1]))
            for sign, bounds in sorted(sides.items(), key=lambda side: len(side[1]))
            if bounds
        }
        if variable.sort is REAL:
            return _between(nearest)
        residue = self._value(variable) % period
        if not nearest:
            return _number(residue)
        sign = min(nearest, key=lambda sign: not self._is_exact(nearest[sign][0]))
        bound, is_strict = nearest[sign]
        if self._has_variables(bound):
            gap = sign * (self._value(variable) - self._evaluate(bound)) % period
            return _plus(bound, _number(gap or period * is_strict), sign)
        # The nearest number to the bound that has the residue, whatever the bound's value.
        direction = sign if is_strict else -sign
        periods = _plus({}, _plus(bound, _number(-residue)), Fraction(direction, period))
        if not _is_integral(periods):
            rounded = _term_for(periods, variable.sort)
            self._rounded[rounded] = floor(self._evaluate(periods))
            periods = {rounded: Fraction(1)}
        return _plus(_number(residue + sign * period * is_strict), periods, direction * period)


def _root(form: _Form, variable: Term) -> _Form:
    """The variable's value where the form is zero."""
    return _plus({variable: Fraction(1)}, form, -1 / form[variable])


def _between(bounds: dict[int, tuple[_Form, bool]]) -> _Form:
    """A real that lies above the nearest lower bound and below the nearest upper one."""
    for bound, is_strict in bounds.values():
        if not is_strict:
            return bound
    if len(bounds) == 2:
        return _plus({}, _plus(bounds[1][0], bounds[-1][0]), Fraction(1, 2))
    for sign, (bound, _) in bounds.items():
        return _plus(bound, _number(sign))
    return {}
