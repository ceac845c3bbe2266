"""What one row of the tableau says about integers: the GCD test, and Gomory's mixed cut."""

from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from tollens_lia.lattice import Number, add_multiple
from tollens_lra import Simplex

_LARGEST_COEFFICIENT = 1000  # larger ones in a cut slow the simplex more than the cut helps
_LONGEST_CUT = 100


def gcd_conflict(simplex: Simplex, basic: int) -> list[int] | None:
    """The reasons why a row has no whole solution, if divisibility shows it.

    The terms with the least coefficient are also tried apart: their bounds may leave no multiple
    of what divides the rest.
    """
    scale, row = simplex.row(basic)
    if basic in row:  # it is not basic after all
        return None
    row[basic] = -scale
    reasons, total = [], Fraction(0)
    loose = []
    for variable, coefficient in row.items():
        lower, upper = simplex.lower(variable), simplex.upper(variable)
        if lower and upper and lower[0] == upper[0]:
            reasons += [lower[1], upper[1]]
        elif simplex.is_integer(variable):
            total += coefficient * simplex.value(variable)[0]
            loose.append((coefficient, lower, upper))
        else:
            return None
    if not loose:
        return None
    if total % gcd(*(coefficient for coefficient, _, _ in loose)):
        return reasons
    least, divisor = min(abs(coefficient) for coefficient, _, _ in loose), 0
    low = high = total
    for coefficient, lower, upper in loose:
        if abs(coefficient) > least:
            divisor = gcd(divisor, coefficient)
        elif lower and upper:
            ends = coefficient * lower[0][0], coefficient * upper[0][0]
            low, high = low - max(ends), high - min(ends)
            reasons += [lower[1], upper[1]]
        else:
            return None
    return reasons if divisor and high // divisor * divisor < low else None


class Cut(NamedTuple):
    """The reasons imply that the sum is at least the bound."""

    reasons: list[int]
    coefficients: dict[int, int]
    bound: Number


def gomory_cut(simplex: Simplex, basic: int) -> Cut | None:
    """A cut that excludes the present vertex, if the row's variables are at their bounds."""
    scale, row = simplex.row(basic)
    fraction = simplex.value(basic)[0] % 1
    if not fraction or basic in row or len(row) > _LONGEST_CUT:
        return None
    reasons, weights, bound = [], {}, Fraction(1)
    for variable, coefficient in row.items():
        value, is_integer = simplex.value(variable), simplex.is_integer(variable)
        if is_integer and coefficient % scale == 0 and value[0].denominator == 1:
            continue
        lower, upper = simplex.lower(variable), simplex.upper(variable)
        if lower and upper and lower[0] == upper[0]:
            reasons += [lower[1], upper[1]]
            continue
        sign, touched = (1, lower) if lower and lower[0] == value else (-1, upper)
        if not touched or touched[0] != value:
            return None
        reasons.append(touched[1])
        # How fast the basic variable falls as this one leaves its bound.
        rate = Fraction(-sign * coefficient, scale)
        if is_integer:
            rate = rate % 1 - (rate % 1 > fraction)
        weights[variable] = sign * (rate / fraction if rate > 0 else rate / (fraction - 1))
        bound += weights[variable] * value[0]
    common = lcm(*(weight.denominator for weight in weights.values()))
    coefficients: dict[int, int] = {}
    for variable, weight in weights.items():
        add_multiple(coefficients, int(weight * common), simplex.definition(variable))
    if not 0 < len(coefficients) <= _LONGEST_CUT:
        return None
    if max(map(abs, coefficients.values())) > _LARGEST_COEFFICIENT * gcd(*coefficients.values()):
        return None
    return Cut(reasons, coefficients, bound * common)
