"""Linear forms: terms as sums of unknowns with coefficients, and back.

An unknown is any term that is not a value, a sum, a difference, a constant multiple or `to_real`.
Numbers are ints where they are whole, since a Fraction's arithmetic is many times slower.
"""

from fractions import Fraction
from heapq import heappop, heappush
from math import gcd, lcm
from operator import attrgetter

from tollens_lra import operators, sorts

cdef object ADD = operators.ADD, SUB = operators.SUB, MUL = operators.MUL
cdef object TO_REAL = sorts.TO_REAL
cdef object by_id = attrgetter("id")


cpdef object plain(number):
    if type(number) is int:
        return number
    top, bottom = number.as_integer_ratio()
    return top if bottom == 1 else number


cpdef object divided(dividend, divisor):
    if divisor == 1:
        return dividend
    if divisor == -1:
        return -dividend
    return plain(Fraction(dividend, divisor))


cpdef bint is_linear(term) except -1:
    """Whether its operator is one that `linear_form` looks through."""
    op = term.op
    if op is MUL:
        return len(term.args) == 2 and (term.args[0].is_value or term.args[1].is_value)
    return op is ADD or op is SUB or op is TO_REAL


cpdef tuple linear_form(term, subtrahend=None):
    """The coefficients of the unknowns of a rewritten term, less another, and the constant."""
    cdef dict coefficients = {}, factors = {}
    cdef list ready = [(term, 1)], waiting = []
    cdef tuple args
    cdef bint has_zeros = False
    constant = 0
    if subtrahend is not None:
        ready.append((subtrahend, -1))
    while ready or waiting:
        if not ready:
            # The latest sum has heard from all that hold it, so a shared one is opened once.
            term = heappop(waiting)[1]
            factor, args = factors.pop(term), term.args
            if term.op is ADD:
                ready = [(arg, factor) for arg in args]
            else:
                ready = [(arg, -factor) for arg in args]
                if len(args) > 1:
                    ready[0] = args[0], factor
        term, factor = ready.pop()
        op = term.op
        if op is ADD or op is SUB:
            if term in factors:
                factors[term] += factor
            else:
                factors[term] = factor
                heappush(waiting, (-term.id, term))
        elif term.is_value:
            constant += factor * plain(term.value)
        elif op is TO_REAL:
            ready.append((term.args[0], factor))
        elif op is MUL and is_linear(term):
            first, second = term.args
            if not first.is_value:
                first, second = second, first
            ready.append((second, factor * plain(first.value)))
        else:
            if term in coefficients:
                factor += coefficients[term]
            coefficients[term] = factor
            has_zeros |= not factor
    if has_zeros:
        coefficients = {term: factor for term, factor in coefficients.items() if factor}
    return coefficients, constant


cpdef object linear_term(dict coefficients, constant, sort):
    """The term of this sort for a linear form."""
    number = sort.constructor.number
    cdef list parts = []
    for unknown in sorted(coefficients, key=by_id):
        coefficient = coefficients[unknown]
        if unknown.sort is not sort:
            unknown = TO_REAL(unknown)
        parts.append(unknown if coefficient == 1 else MUL(number(coefficient), unknown))
    if constant or not parts:
        parts.append(number(constant))
    return ADD(*parts) if len(parts) > 1 else parts[0]


cpdef tuple primitive(dict coefficients, leader):
    """The form with whole, coprime coefficients and the leader's positive; and the divisor."""
    divisor = 1
    for coefficient in coefficients.values():
        if type(coefficient) is not int:
            divisor = lcm(*[each.denominator for each in coefficients.values()])
            coefficients = {
                key: each.numerator * (divisor // each.denominator)
                for key, each in coefficients.items()
            }
            break
    common = gcd(*coefficients.values())
    if coefficients[leader] < 0:
        common = -common
    if common != 1:
        coefficients = {key: each // common for key, each in coefficients.items()}
    return coefficients, divided(common, divisor)
