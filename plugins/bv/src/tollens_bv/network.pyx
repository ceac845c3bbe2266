"""The values of a problem's terms, kept up to date as its constants change.

Only terms with a changed argument are computed again, and only as far as the first assertion that
is false. So repairs to the early assertions cost nothing in the later ones.
"""

cimport cython
from libcpp.vector cimport vector

from tollens import BOOL, plugin
from tollens_bv import operators

cdef enum Step:
    OTHER  # by the operator's own evaluator
    LEAF, COMPLEMENT, CONJUNCTION, DISJUNCTION, CHOICE, EQUALITY, BELOW, JOIN, SLICE, SUM

cdef dict STEPS = {
    plugin.NOT: COMPLEMENT, plugin.AND: CONJUNCTION, plugin.OR: DISJUNCTION, plugin.ITE: CHOICE,
    plugin.EQ: EQUALITY, operators.BVNOT: COMPLEMENT, operators.BVAND: CONJUNCTION,
    operators.BVOR: DISJUNCTION, operators.BVULT: BELOW, operators.CONCAT: JOIN,
    operators.EXTRACT: SLICE, operators.BVADD: SUM,
}
cdef int BITS_PER_UNIT = 256  # of work
cdef int COST_OF_A_CALL = 6
cdef int WORK_BETWEEN_POLLS = 10_000


cdef struct Node:
    Step step
    int width
    bint is_asserted
    bint is_stale
    vector[int] args
    vector[int] parents


@cython.final
cdef class Network:
    cdef list terms, values, masks
    cdef dict places
    cdef vector[Node] nodes
    cdef size_t settled  # the nodes before this one are up to date, and true if asserted
    cdef readonly long long work
    cdef long long work_at_poll
    cdef object poll

    def __init__(self, terms, assertions, poll):
        cdef Node* node
        cdef int place, below
        self.terms, self.values, self.masks, self.places = list(terms), [], [], {}
        self.nodes.resize(len(self.terms))
        self.poll = poll
        for place, term in enumerate(self.terms):
            self.places[term] = place
            node = &self.nodes[place]
            node.step = STEPS.get(term.op, OTHER if term.args else LEAF)
            node.width = 1 if term.sort is BOOL else term.sort.indices[0]
            node.is_stale = node.step != LEAF
            self.values.append(int(term.value) if term.is_value else 0)
            self.masks.append((<object> 1 << node.width) - 1)
            for arg in term.args:
                below = self.places[arg]
                node.args.push_back(below)
                self.nodes[below].parents.push_back(place)
        for term in assertions:
            self.nodes[<int> self.places[term]].is_asserted = True

    def value(self, term):
        return self.values[<int> self.places[term]]

    def assign(self, constant, value):
        cdef size_t place = self.places[constant]
        self.store(place, value)
        self.settled = min(self.settled, place)

    cdef int store(self, size_t place, object value) except -1:
        cdef int parent
        if value != self.values[place]:
            self.values[place] = value
            self.work += self.nodes[place].parents.size() >> 4
            for parent in self.nodes[place].parents:
                self.nodes[parent].is_stale = True
        return 0

    def first_false(self):
        cdef Node* node
        cdef size_t start = self.settled
        while self.settled < self.nodes.size():
            node = &self.nodes[self.settled]
            if node.is_stale:
                node.is_stale = False
                self.work += node.args.size() * (1 + node.width // BITS_PER_UNIT)
                self.store(self.settled, self.computed(self.settled))
                if self.work > self.work_at_poll + WORK_BETWEEN_POLLS:
                    self.work_at_poll = self.work
                    self.poll()
            if node.is_asserted and not self.values[self.settled]:
                break
            self.settled += 1
        self.work += (self.settled - start) >> 3
        return self.terms[self.settled] if self.settled < self.nodes.size() else None

    cdef object computed(self, size_t place):
        cdef Node* node = &self.nodes[place]
        cdef list values = self.values
        cdef size_t index
        result = values[node.args[0]]
        if node.step == OTHER:
            term = self.terms[place]
            self.work += COST_OF_A_CALL + (node.width // BITS_PER_UNIT) ** 2
            return int(term.op.evaluate(term, *[values[below] for below in node.args]))
        if node.step == COMPLEMENT:
            return result ^ self.masks[place]
        if node.step == CHOICE:
            return values[node.args[1 if result else 2]]
        if node.step == EQUALITY:
            return 1 if result == values[node.args[1]] else 0
        if node.step == BELOW:
            return 1 if result < values[node.args[1]] else 0
        if node.step == SLICE:
            return result >> self.terms[place].indices[1] & self.masks[place]
        for index in range(1, node.args.size()):
            other = values[node.args[index]]
            if node.step == CONJUNCTION:
                result &= other
            elif node.step == DISJUNCTION:
                result |= other
            elif node.step == JOIN:
                result = result << self.nodes[node.args[index]].width | other
            else:
                result = result + other & self.masks[place]
        return result
