"""Operators, and the checked way to build terms from them."""

from tollens._terms.term cimport (
    AND_KIND, BINDER_KIND, CONSTANT_KIND, DISTINCT_KIND, EQ_KIND, IMPLIES_KIND, ITE_KIND, NOT_KIND,
    OR_KIND, VALUE_KIND, VARIABLE_KIND, XOR_KIND, make,
)

from tollens._terms.conversion import conversions, mismatch
from tollens._terms.names import FreshName, fresh_name
from tollens._terms.registry import OPERATORS
from tollens._terms.sort import Sort, theory_set

cdef int MOST_REMEMBERED_ARGUMENTS = 16

cdef dict KINDS = {
    "value": VALUE_KIND, "constant": CONSTANT_KIND, "variable": VARIABLE_KIND,
    "forall": BINDER_KIND, "exists": BINDER_KIND, "not": NOT_KIND, "and": AND_KIND, "or": OR_KIND,
    "=>": IMPLIES_KIND, "xor": XOR_KIND, "=": EQ_KIND, "distinct": DISTINCT_KIND, "ite": ITE_KIND,
}


cdef class Operator(Head):
    def __init__(
        self, str name, rank, *, theory, evaluate=None, rewrite=None, expand=None, spelling=None,
        int indices=0, bint qualified=False, bint associative=False, bint partial=False,
    ):
        self.name, self.rank, self.theory = name, rank, theory
        self.theories = theory_set(frozenset([theory] if theory else []))
        self.evaluate, self.rewrite, self.expand = evaluate, rewrite, expand
        self.spelling, self.indices, self.qualified = spelling, indices, qualified
        self.associative, self.partial = associative, partial
        self.results = {}
        if expand is None and not (theory == "euf" and partial):  # which pickles hold otherwise
            OPERATORS.add(theory, name, self)

    def __call__(self, *args, tuple indices=()):
        return self.apply(args, indices)

    def __repr__(self):
        return f"<operator {self.name}>"

    cdef Term apply(self, tuple args, tuple indices):
        cdef Term term = self.apply_exactly(args, indices)
        if term is not None:
            return term
        if len(args) == 2 and type(self.rank) is not tuple:
            term = self.apply_exactly(like_each_other(args[0], args[1]), indices)
            if term is not None:
                return term
        for converted in conversions(self, args, indices):
            term = self.apply_exactly(converted, indices)
            if term is not None:
                return term
        raise mismatch(self, args, indices)

    cdef Term apply_exactly(self, tuple args, tuple indices):
        """None where the arguments do not fit as they are."""
        for arg in args:
            if type(arg) is not Term:
                return None
        if len(indices) != self.indices + self.qualified:
            return None
        sort = self.result_sort(args, indices)
        if sort is None:
            return None
        if self.expand is not None:
            return self.expand(*indices, *args)
        return make(self, args, indices, sort)

    cdef object result_sort(self, tuple args, tuple indices):
        cdef Py_ssize_t index, count = len(args)
        if type(self.rank) is tuple:
            if len(<tuple> self.rank) != count + 1:
                return None
            for index in range(count):
                if (<Term> args[index]).sort is not (<tuple> self.rank)[index]:
                    return None
            return (<tuple> self.rank)[count]
        sorts = tuple([(<Term> arg).sort for arg in args])
        key = (sorts, indices) if indices else sorts
        sort = self.results.get(key)
        if sort is None:
            sort = self.rank(sorts, indices)
            if sort is not None and count <= MOST_REMEMBERED_ARGUMENTS:
                self.results[key] = sort
        return sort


cdef tuple like_each_other(object left, object right):
    """A short cut for the commonest conversion, that of `x + 1`."""
    if type(left) is Term and type(right) is int:
        sort = (<Term> left).sort
        return left, sort.constructor.convert(sort, right)
    if type(left) is int and type(right) is Term:
        sort = (<Term> right).sort
        return sort.constructor.convert(sort, left), right
    return None, None


def core_operator(name, rank, **details):
    cdef Operator op = Operator(name, rank, theory=None, **details)
    op.kind = KINDS[name]
    return op


cdef Operator value_head = core_operator("value", ())
cdef Operator constant_head = core_operator("constant", ())
cdef Operator variable_head = core_operator("variable", ())


cdef Term leaf(Operator head, object payload, object sort):
    if type(sort) is not Sort:
        raise TypeError(f"expected a sort, got {sort!r}")
    return make(head, (), payload, sort)


def Value(value, sort):
    return leaf(value_head, value, sort)


def Const(name, sort):
    if not isinstance(name, str):
        raise TypeError(f"a constant's name must be a str, not {type(name).__name__}")
    return leaf(constant_head, name, sort)


def FreshConst(sort, str hint="k"):
    return leaf(constant_head, fresh_name("@" + hint), sort)


def Variable(name, sort):
    return leaf(variable_head, name if type(name) is FreshName else fresh_name(name), sort)
