"""The value of a term, from the values of the constants and the operators' own evaluators."""

cimport cython

from tollens._budget cimport Budget, tick
from tollens._terms.operator cimport Operator
from tollens._terms.term cimport (
    AND_KIND, BINDER_KIND, CONSTANT_KIND, DISTINCT_KIND, EQ_KIND, IMPLIES_KIND, ITE_KIND, NOT_KIND,
    OR_KIND, THEORY_KIND, VALUE_KIND, VARIABLE_KIND, XOR_KIND, Term, make,
)

from tollens._errors import PluginError, TollensError, blamed
from tollens._passes.rewriter import flattened
from tollens._terms.signature import UNSPECIFIED


@cython.final
cdef class Evaluator:
    cdef dict values  # of the constants at first, and then of every term that has been asked for
    cdef dict definitions
    cdef dict tables
    cdef public dict formulas  # by operator: what to call in place of its table

    def __init__(self, dict constants, dict definitions, dict tables):
        self.values, self.definitions, self.tables = dict(constants), definitions, tables
        self.formulas = {}

    def __call__(self, Term root not None, Budget budget=None):
        cdef list stack = [root]
        cdef Term term, flat
        while stack:
            term = stack.pop()
            if term is None:  # marks that the term beneath has had its arguments evaluated
                flat, term = stack.pop(), stack.pop()
                self.values[term] = self.compute(flat)
                if budget is not None:
                    tick(budget)
            elif term not in self.values:
                if term.kind == BINDER_KIND or term.kind == VARIABLE_KIND:
                    raise TollensError("a model gives no value to a quantified formula")
                flat = self.without_nests(term)
                stack.append(term)
                stack.append(flat)
                stack.append(None)
                stack.extend(flat.args)
                if term.kind == CONSTANT_KIND and term in self.definitions:
                    stack.append(self.definitions[term])
        return self.values[root]

    cdef Term without_nests(self, Term term):
        """The values within a deep concatenation or union would take quadratic space."""
        if term.kind == THEORY_KIND and (<Operator> term.op).associative:
            for arg in term.args:
                if (<Term> arg).op is term.op and arg not in self.values:
                    return make(term.op, flattened(term), term.payload, term.sort)
        return term

    cdef object compute(self, Term term):
        cdef list args = [self.values[arg] for arg in term.args]
        cdef Py_ssize_t last = len(args) - 1
        if term.kind == VALUE_KIND:
            return term.payload
        if term.kind == CONSTANT_KIND:
            if term in self.definitions:
                return self.values[self.definitions[term]]
            return next(term.sort.values())
        if term.kind == NOT_KIND:
            return not args[0]
        if term.kind == AND_KIND:
            return False not in args
        if term.kind == OR_KIND:
            return True in args
        if term.kind == IMPLIES_KIND:
            return args[last] or False in args[:last]
        if term.kind == XOR_KIND:
            return args.count(True) % 2 == 1
        if term.kind == EQ_KIND:
            return args.count(args[0]) == len(args)
        if term.kind == DISTINCT_KIND:
            return len(set(args)) == len(args)
        if term.kind == ITE_KIND:
            return args[1] if args[0] else args[2]
        return self.apply(term, args)

    cdef object apply(self, Term term, list args):
        cdef Operator op = <Operator> term.op
        if op.evaluate is not None:
            try:
                value = op.evaluate(term, *args)
            except Exception as error:
                raise blamed(f"plugin {op.theory}: evaluating {op.name}", error)
            if value is not UNSPECIFIED:
                return value
        if not op.partial:
            raise PluginError(f"plugin {op.theory}: the operator {op.name} has no evaluator")
        if op in self.formulas:
            return self.formulas[op](*args)
        table = self.tables.get((op, term.payload, term.sort))
        value = UNSPECIFIED if table is None else (<dict> table).get(tuple(args), UNSPECIFIED)
        return next(term.sort.values()) if value is UNSPECIFIED else value
