"""The normal form of arithmetic.

An atom is `sum <= value`, `sum >= value`, `sum = value` or `unknown = unknown`. Its sum lists
unknowns in order of id, with whole, coprime coefficients of which the first is positive. Over
the integers the value is rounded and only `<=` and `=` remain. Other sums are merely kept
shallow, since most of them vanish into an atom.
"""

from tollens_lra.linear cimport divided, is_linear, linear_form, linear_term, plain, primitive

from math import ceil, floor
from operator import attrgetter

from tollens import plugin
from tollens_lra import operators, sorts

cdef object ADD = operators.ADD, MUL = operators.MUL
cdef object LE = operators.LE, LT = operators.LT, GE = operators.GE, GT = operators.GT
cdef object MONOMIAL = operators.MONOMIAL, QUOTIENT = operators.QUOTIENT
cdef object AND = plugin.AND, EQ = plugin.EQ, NOT = plugin.NOT, ITE = plugin.ITE
cdef object TRUE = plugin.TRUE, FALSE = plugin.FALSE
cdef object REAL = sorts.REAL, REALS = sorts.REALS
cdef object by_id = attrgetter("id")

cdef Py_ssize_t WIDEST_MERGE = 16  # a wider sum stays whole, or a chain of sums would be quadratic
cdef Py_ssize_t MOST_FACTORS = 64  # likewise, or repeated squaring would be exponential


def comparison(term):
    cdef tuple args = term.args
    op = term.op
    if len(args) > 2:
        return AND(*[op(args[index - 1], args[index]) for index in range(1, len(args))])
    if (op is LE or op is GE and args[0].sort is REAL) and is_normal(args[0], args[1]):
        return None
    coefficients, constant = linear_form(args[0], args[1])
    return atom(op, coefficients, -constant)


def equality(term):
    """The rule of a sort of numbers, which the core also offers each `ite`."""
    if term.op is not EQ:
        return None
    left, right = term.args
    if is_unknown(left) and is_unknown(right):
        return EQ(right, left) if left.id > right.id else None
    if is_normal(left, right) and (right.value or not is_difference(left)):
        return None
    coefficients, constant = linear_form(left, right)
    return atom(EQ, coefficients, -constant)


cpdef object atom(op, dict coefficients, bound):
    """The normal form of `sum op bound`."""
    if not coefficients:
        if op is EQ:
            return FALSE if bound else TRUE
        return TRUE if op.evaluate(None, 0, bound) else FALSE
    leader = min(coefficients, key=by_id)
    sort = leader.sort
    for unknown in coefficients:
        if unknown.sort is REAL:
            sort = REAL
            break
    coefficients, divisor = primitive(coefficients, leader)
    bound = divided(bound, divisor)
    number = sort.constructor.number
    if op is EQ:
        if sort is not REAL and bound.denominator != 1:
            return FALSE
        total = linear_term(coefficients, 0, sort)
        if not bound and is_difference(total):
            return EQ(total.args[0], total.args[1].args[1])
        return EQ(total, number(bound))
    total = linear_term(coefficients, 0, sort)
    cdef bint strict = op is LT or op is GT
    cdef bint upper = (op is LE or op is LT) == (divisor > 0)
    if upper != strict:
        formula = LE(total, number(bound if sort is REAL else floor(bound)))
    elif sort is REAL:
        formula = GE(total, number(bound))
        return NOT(formula) if upper else formula
    else:
        formula = LE(total, number(ceil(bound) - 1))
    return formula if upper else NOT(formula)


cdef bint is_unknown(term) except -1:
    return not term.is_value and not is_linear(term)


cdef bint is_difference(total) except -1:
    if total.op is not ADD or len(total.args) != 2:
        return False
    first, second = total.args
    return (
        is_unknown(first)
        and second.op is MUL
        and second.args[0].is_value
        and second.args[0].value == -1
        and is_unknown(second.args[1])
    )


cdef bint is_normal(total, bound) except -1:
    """A quick test, which may miss some, that saves building an atom to find it unchanged."""
    cdef long long previous = 0
    cdef bint has_unit = False
    if not bound.is_value:
        return False
    if total.op is not ADD:
        return is_unknown(total)
    for part in total.args:
        if part.op is MUL and part.args[0].is_value:
            coefficient, part = plain(part.args[0].value), part.args[1]
            if type(coefficient) is not int or 0 <= coefficient <= 1:
                return False
            if coefficient < 0 and not previous:
                return False
            has_unit |= coefficient == -1
        else:
            has_unit = True
        if part.id <= previous or not is_unknown(part):
            return False
        previous = part.id
    return has_unit


def addition(term):
    """Merge into a sum or a difference the small, flat sums that it holds."""
    cdef bint is_nested = False
    if len(term.args) == 1 and term.op is ADD:
        return term.args[0]
    for arg in term.args:
        arg = unscaled(arg)
        if is_linear(arg):
            if len(arg.args) > WIDEST_MERGE:
                return None
            for inner in arg.args:
                if is_linear(unscaled(inner)):
                    return None
            is_nested = True
    if not is_nested:
        return None
    coefficients, constant = linear_form(term)
    return linear_term(coefficients, constant, term.sort)


cdef object unscaled(term):
    if term.op is MUL and is_linear(term):
        term = term.args[1] if term.args[0].is_value else term.args[0]
    return term.args[0] if len(term.args) == 1 and is_linear(term) else term


def multiplication(term):
    """At most one value, times one factor or one product of factors."""
    cdef tuple args = term.args
    cdef list factors = []
    if len(args) == 2 and term.op is MUL and args[0].is_value and args[1].op is not MUL:
        coefficient = plain(args[0].value)
        return args[1] if coefficient == 1 else None if coefficient else args[0]
    coefficient = 1
    for arg in args:
        if arg.op is MUL and arg.args[0].is_value:
            coefficient, arg = coefficient * plain(arg.args[0].value), arg.args[1]
        if arg.is_value:
            coefficient *= plain(arg.value)
        elif (arg.op is MUL or arg.op is MONOMIAL) and len(arg.args) <= MOST_FACTORS:
            factors.extend(arg.args)
        else:
            factors.append(arg)
    scale = term.sort.constructor.number(coefficient)
    if not factors or not coefficient:
        return scale
    factors.sort(key=by_id)
    product = factors[0]
    if len(factors) > 1:
        product = (MONOMIAL if term.sort is REAL else MUL)(*factors)
    return product if coefficient == 1 else MUL(scale, product)


def division(term):
    dividend, divisor = term.args
    if divisor.is_value:
        return MUL(REALS.number(1 / divisor.value), dividend) if divisor.value else None
    zero = REALS.number(0)
    return ITE(EQ(divisor, zero), term.op(dividend, zero), QUOTIENT(dividend, divisor))


def quotient(term):
    """A substitution may have made the divisor a value."""
    divisor = term.args[1]
    if not divisor.is_value:
        return None
    return division(term) if divisor.value else divisor
