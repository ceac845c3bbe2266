"""Tseitin's encoding (1968), in time linear in the number of distinct subterms.

A connective gets a variable and the clauses that make it equivalent to its formula. Everything
else is registered with the theories that must know of it, arguments first. Theories encode more
terms while they register, so every method here may be entered again.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from tollens._budget cimport Budget, tick
from tollens._sat.engine cimport Engine
from tollens._terms.operator cimport Operator
from tollens._terms.term cimport (
    AND_KIND, BINDER_KIND, CONSTANT_KIND, DISTINCT_KIND, EQ_KIND, IMPLIES_KIND, ITE_KIND, NOT_KIND,
    OR_KIND, THEORY_KIND, VALUE_KIND, VARIABLE_KIND, XOR_KIND, Head, Term, make,
)

from tollens._encoding.distinct import collision, pairwise
from tollens._errors import SortError, TollensError
from tollens._passes.connectives import conjuncts
from tollens._passes.rewriter import Rewriter
from tollens._terms import boolean

cdef object BOOL = boolean.BOOL
cdef Term TRUE = boolean.TRUE
cdef Head EQ = boolean.EQ


@cython.final
cdef class Seat:
    """A theory, as the encoder needs it."""

    cdef readonly object theory
    cdef readonly tuple chain  # its bases, the root first, and then itself
    cdef object context, register
    cdef uint64_t bit
    cdef bint handles_ite, handles_distinct

    def __init__(self, theory, int index, Seat base):
        self.theory, self.context, self.register = theory, theory.context, theory.register
        self.chain = (*(base.chain if base is not None else ()), self)
        self.bit = 1ULL << index
        self.handles_ite, self.handles_distinct = theory.handles_ite, theory.handles_distinct


@cython.final
cdef class Encoder:
    cdef Engine engine
    cdef Budget budget
    cdef object host
    cdef dict seats
    cdef readonly dict table  # a formula's literal; for other terms, the bits of their theories
    cdef dict formulas  # by variable
    cdef dict visitors  # for an atom, the bits of the theories that got it besides its owner
    cdef set facts  # each `distinct` that is asserted for good, and so is never false
    cdef readonly object rewrite
    cdef readonly list constants
    cdef readonly list equalities
    cdef readonly list applications  # of the operators that a model must give a table

    def __init__(self, Engine engine, Budget budget, host):
        self.engine, self.budget, self.host, self.seats = engine, budget, host, host.seats
        self.table, self.formulas, self.visitors, self.facts = {}, {}, {}, set()
        self.rewrite = Rewriter(budget, settled=self.table)
        self.constants, self.equalities, self.applications = [], [], []

    def require(self, formulas, int guard):
        cdef Term term, atom
        cdef int sign, first, second
        for term in conjuncts(formulas):
            sign = -1 if term.kind == NOT_KIND else 1
            atom = term.args[0] if sign < 0 else term
            if term.kind == DISTINCT_KIND and not guard:
                self.facts.add(term)
            if atom in self.table:
                self.clause(-guard, self.literal(term))
            elif atom.kind == (OR_KIND if sign > 0 else AND_KIND):
                self.wide_clause(-guard, [sign * self.literal(arg) for arg in atom.args])
            elif atom.kind == EQ_KIND and (<Term> atom.args[0]).sort is BOOL:
                first, second = self.literal(atom.args[0]), sign * self.literal(atom.args[1])
                self.clause(-guard, -first, second)
                self.clause(-guard, first, -second)
            elif atom.kind == ITE_KIND:
                first = self.literal(atom.args[0])
                self.clause(-guard, -first, sign * self.literal(atom.args[1]))
                self.clause(-guard, first, sign * self.literal(atom.args[2]))
            else:
                self.clause(-guard, self.literal(term))

    cpdef int literal(self, Term formula) except 0:
        known = self.table.get(formula)
        if known is None:
            self.encode(formula)
            known = self.table[formula]
        return known

    def literal_for_theory(self, Term formula not None):
        if formula.sort is not BOOL:
            raise SortError(f"a term of sort {formula.sort} has no literal")
        known = self.table.get(formula)
        return self.literal(self.rewrite(formula)) if known is None else known

    cpdef int equality(self, Term left, Term right) except 0:
        if left is None or right is None or left.sort is not right.sort:
            raise SortError("an equality needs two terms of one sort")
        if left is right:
            return self.literal(TRUE)
        sides = (left, right) if left.id < right.id else (right, left)
        return self.literal(make(EQ, sides, (), BOOL))

    def formula(self, int literal):
        formula = self.formulas.get(abs(literal))
        return formula if formula is None or literal > 0 else boolean.NOT(formula)

    def introduce(self, Term term not None, name):
        cdef Seat seat = self.seat(name), link
        cdef uint64_t holders = 0
        self.encode(term)
        if term.sort is not BOOL:
            self.deliver(term, seat)
            return
        for link in self.owner(term).chain:
            holders |= link.bit
        for arg in term.args:
            self.deliver(arg, seat)
        for link in seat.chain:
            if not link.bit & (holders | <uint64_t> self.visitors.get(term, 0)):
                self.visitors[term] = self.visitors.get(term, 0) | link.bit
                self.announce(term, link)

    def interpreter(self, Term term not None):
        if term.kind == CONSTANT_KIND or is_connective(term):
            return None
        cdef Seat owner = self.owner(term)
        if term.kind == ITE_KIND and not owner.handles_ite:
            return None
        return owner.context._family

    cdef int encode(self, Term root) except -1:
        cdef list stack = [root]
        cdef Term term
        cdef Py_ssize_t index
        while stack:
            tick(self.budget)
            term = stack.pop()
            if term is None:  # marks that the term beneath has had its arguments encoded
                term = stack.pop()
                if term not in self.table:
                    self.define(term)
            elif term not in self.table:
                stack.append(term)
                stack.append(None)
                if term.kind != BINDER_KIND:
                    for index in range(len(term.args) - 1, -1, -1):
                        stack.append(term.args[index])
        return 0

    cdef int define(self, Term term) except -1:
        if term.kind == VARIABLE_KIND:
            raise TollensError(f"the variable {term.name} occurs outside its binder")
        if term.kind == CONSTANT_KIND:
            self.constants.append(term)
        elif (<Operator> term.op).partial:
            self.applications.append(term)
        if term.sort is not BOOL:
            self.define_term(term)
        elif term.kind == CONSTANT_KIND:
            self.name(term)
        elif is_connective(term):
            self.define_connective(term)
        else:
            self.define_atom(term)
        return 0

    cdef int name(self, Term formula) except 0:
        variable = self.table[formula] = self.engine.new_variable()
        self.formulas[variable] = formula
        return variable

    cdef int define_connective(self, Term term) except -1:
        cdef list inputs = [self.table[arg] for arg in term.args]
        cdef int gate, sign, first, second, third
        if term.kind == NOT_KIND:
            self.table[term] = -inputs[0]
        elif term.kind == VALUE_KIND:
            if term is TRUE:
                self.clause(self.name(term))
            else:
                self.table[term] = -self.literal(TRUE)
        elif term.kind == AND_KIND or term.kind == OR_KIND:
            sign = 1 if term.kind == OR_KIND else -1
            gate = sign * self.name(term)
            for first in inputs:
                self.clause(gate, -sign * first)
            self.wide_clause(-gate, inputs if sign > 0 else [-first for first in inputs])
        elif term.kind == ITE_KIND:
            gate = self.name(term)
            first, second, third = inputs
            for sign in (1, -1):
                self.clause(-first, -sign * second, sign * gate)
                self.clause(first, -sign * third, sign * gate)
                self.clause(-sign * second, -sign * third, sign * gate)  # redundant, but propagates
        elif term.kind == EQ_KIND and len(inputs) == 2:
            gate = self.name(term)
            first, second = inputs
            for sign in (1, -1):
                self.clause(-gate, sign * first, -sign * second)
                self.clause(gate, sign * first, sign * second)
        else:  # a theory has introduced a term with a connective that rewriting removes
            self.table[term] = self.literal(self.rewrite(term))
        return 0

    cdef int define_atom(self, Term term) except -1:
        cdef Seat owner = self.owner(term), link
        if term.kind == DISTINCT_KIND and not owner.handles_distinct:
            self.table[term] = self.literal(self.rewrite(pairwise(term)))
            return 0
        if term.kind != BINDER_KIND:
            for arg in term.args:
                self.deliver(arg, owner)
        if term in self.table:
            return 0
        cdef int variable = self.name(term)
        if term.kind == EQ_KIND:
            self.equalities.append(term)
        for link in owner.chain:
            self.announce(term, link)
        if term.kind == DISTINCT_KIND and term not in self.facts:
            self.clause(variable, self.literal(self.rewrite(collision(term))))
        return 0

    cdef int define_term(self, Term term) except -1:
        cdef Seat owner = self.owner(term)
        cdef bint opaque = term.kind == ITE_KIND and not owner.handles_ite
        cdef int condition
        if not opaque:
            for arg in term.args:
                self.deliver(arg, owner)
        self.table.setdefault(term, 0)
        self.deliver(term, owner)
        self.deliver(term, self.seat(term.sort.theory))
        if opaque:
            condition = self.table[term.args[0]]
            self.clause(-condition, self.equality(term, term.args[1]))
            self.clause(condition, self.equality(term, term.args[2]))
        return 0

    cdef Seat owner(self, Term term):
        if term.kind == BINDER_KIND:
            return self.seat(self.host.claimant(term))
        if term.kind == EQ_KIND or term.kind == DISTINCT_KIND:
            name = (<Term> term.args[0]).sort.theory
        else:
            name = term.op.theory if term.kind == THEORY_KIND else term.sort.theory
        if name is None:
            raise TollensError(f"no theory decides the operator {term.op.name}")
        return self.seat(name)

    cdef inline Seat seat(self, object name):
        seat = self.seats.get(name)
        return self.host.seat(name) if seat is None else seat

    cdef int deliver(self, Term term, Seat seat) except -1:
        """Register a term that is no formula with a theory and its bases, unless they have it."""
        cdef Seat link
        cdef uint64_t holders
        if term.sort is BOOL or <uint64_t> self.table[term] & seat.bit:
            return 0
        for link in seat.chain:
            holders = self.table[term]
            if not holders & link.bit:
                self.table[term] = holders | link.bit
                self.announce(term, link)
                if holders and len(link.chain) == 1:
                    self.share(term, holders, link)
        return 0

    cdef int share(self, Term term, uint64_t earlier, Seat newcomer) except -1:
        cdef Seat seat
        cdef list holders = [
            seat.theory
            for seat in self.seats.values()
            if earlier & seat.bit and len(seat.chain) == 1
        ]
        holders.append(newcomer.theory)
        self.host.share(term, holders, holders if len(holders) == 2 else [newcomer.theory])
        return 0

    cdef int announce(self, Term term, Seat seat) except -1:
        try:
            seat.register(term)
        except Exception as error:
            raise seat.context._blame(error)
        return 0

    cdef int clause(self, int first, int second=0, int third=0) except -1:
        """Add a clause of the literals that are not 0."""
        cdef int[3] literals
        cdef int size = 0, literal
        for literal in (first, second, third):
            if literal:
                literals[size] = literal
                size += 1
        return self.engine.defer(literals, size)

    cdef int wide_clause(self, int first, list rest) except -1:
        cdef vector[int] literals = rest
        if first:
            literals.push_back(first)
        return self.engine.defer(literals.data(), literals.size())


cdef inline bint is_connective(Term term) except -1:
    if term.kind == EQ_KIND or term.kind == DISTINCT_KIND:
        return (<Term> term.args[0]).sort is BOOL
    if term.kind == ITE_KIND or term.kind == VALUE_KIND:
        return term.sort is BOOL
    return term.kind in (NOT_KIND, AND_KIND, OR_KIND, IMPLIES_KIND, XOR_KIND)
