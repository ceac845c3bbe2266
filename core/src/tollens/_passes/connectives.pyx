"""Rewrite rules for the Core theory. Arguments are in normal form already.

In normal form there is no `=>` or `xor`; `=` is binary; `and` and `or` have two or more
arguments, in order, none repeated or opposed; and no condition or side of `=` is negated.
"""

from cpython.object cimport PyObject
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._terms.term cimport (
    AND_KIND, DISTINCT_KIND, IMPLIES_KIND, ITE_KIND, NOT_KIND, VALUE_KIND, XOR_KIND, Head, make
)

from operator import attrgetter

from tollens._terms import boolean

ctypedef PyObject* Borrowed

cdef object BOOL = boolean.BOOL
cdef Term TRUE = boolean.TRUE, FALSE = boolean.FALSE
cdef Head NOT = boolean.NOT, AND = boolean.AND, OR = boolean.OR, EQ = boolean.EQ
cdef int MOST_PAIRWISE = 3  # a wider `distinct` stays whole, for its theory to handle


cdef inline Term formula(Head op, tuple args):
    return make(op, args, (), BOOL)


cdef Term negation(Term term):
    if term.kind == NOT_KIND:
        return term.args[0]
    if term.kind == VALUE_KIND:
        return FALSE if term is TRUE else TRUE
    return formula(NOT, (term,))


cdef Term junction(Term term):
    """The normal form of an `and` or an `or`."""
    cdef Term neutral = TRUE if term.kind == AND_KIND else FALSE
    cdef vector[pair[int64_t, Borrowed]] keyed  # a literal sorts next to its negation
    cdef Term arg
    cdef int64_t key, previous = 0
    cdef size_t index
    for arg in term.args:
        if arg.kind == VALUE_KIND:
            if arg is not neutral:
                return arg
        else:
            key = 2 * (<Term> arg.args[0]).id + 1 if arg.kind == NOT_KIND else 2 * arg.id
            keyed.push_back(pair[int64_t, Borrowed](key, <Borrowed> arg))
    sort(keyed.begin(), keyed.end())
    cdef list kept = []
    for index in range(keyed.size()):
        if keyed[index].first == previous ^ 1:
            return negation(neutral)
        if keyed[index].first != previous:
            kept.append(<object> keyed[index].second)
        previous = keyed[index].first
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return formula(term.op, tuple(kept))


cdef Term lowered(Term term):
    """`=>`, `xor`, `distinct` or a chain of `=`, in terms of the other connectives."""
    cdef tuple args = term.args
    cdef Py_ssize_t count = len(args), i, j
    cdef Term result = args[0]
    if term.kind == IMPLIES_KIND:
        return formula(OR, (*[negation(args[i]) for i in range(count - 1)], args[count - 1]))
    if term.kind == XOR_KIND:
        for i in range(1, count):
            result = negation(formula(EQ, (result, args[i])))
        return result
    if term.kind != DISTINCT_KIND:
        return formula(AND, tuple([formula(EQ, args[i:i + 2]) for i in range(count - 1)]))
    room = result.sort.cardinality
    if len(set(args)) < count or room is not None and room < count:
        return FALSE
    if count > MOST_PAIRWISE:
        for result in args:
            if result.kind != VALUE_KIND:
                return formula(term.op, tuple(sorted(args, key=attrgetter("id"))))
        return TRUE
    return formula(AND, tuple([
        negation(formula(EQ, (args[i], args[j]))) for j in range(count) for i in range(j)
    ]))


cdef Term equality(Term term):
    cdef Term left = term.args[0], right = term.args[1]
    if left is right:
        return TRUE
    if left.kind == VALUE_KIND and right.kind == VALUE_KIND:
        return FALSE
    if left.sort is BOOL:
        if right.kind == VALUE_KIND or right.kind == NOT_KIND:
            left, right = right, left
        if left.kind == VALUE_KIND:
            return right if left is TRUE else negation(right)
        if left.kind == NOT_KIND:
            return negation(formula(EQ, (left.args[0], right)))
    elif left.sort.constructor.rewrite is not None:
        return left.sort.constructor.rewrite(term)
    return formula(EQ, (right, left)) if left.id > right.id else term


cdef Term choice(Term term):
    cdef Term condition = term.args[0], then = term.args[1], otherwise = term.args[2]
    if condition.kind == VALUE_KIND:
        return then if condition is TRUE else otherwise
    if then is otherwise:
        return then
    if condition.kind == NOT_KIND:
        return make(term.op, (condition.args[0], otherwise, then), (), term.sort)
    if then.kind == ITE_KIND and then.args[0] is condition:
        return make(term.op, (condition, then.args[1], otherwise), (), term.sort)
    if otherwise.kind == ITE_KIND and otherwise.args[0] is condition:
        return make(term.op, (condition, then, otherwise.args[2]), (), term.sort)
    if term.sort is not BOOL:
        rewrite = term.sort.constructor.rewrite
        return term if rewrite is None else rewrite(term)
    if then is TRUE or then is condition:
        return formula(OR, (condition, otherwise))
    if otherwise is FALSE or otherwise is condition:
        return formula(AND, (condition, then))
    if then is FALSE:
        return formula(AND, (negation(condition), otherwise))
    if otherwise is TRUE:
        return formula(OR, (negation(condition), then))
    return term


def conjuncts(formulas):
    cdef list found = [], stack = []
    cdef set seen = {TRUE}
    cdef Term term
    for term in formulas:
        if term is FALSE:  # the rest need not even be made
            return [FALSE]
        stack.append(term)
    stack.reverse()
    while stack:
        term = stack.pop()
        if term is FALSE:
            return [FALSE]
        if term not in seen:
            seen.add(term)
            if term.kind == AND_KIND:
                stack.extend(reversed(term.args))
            elif term.kind == NOT_KIND and (<Term> term.args[0]).op is OR:
                stack.extend([negation(arg) for arg in reversed((<Term> term.args[0]).args)])
            else:
                found.append(term)
    return found
