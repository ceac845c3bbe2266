"""The e-graph: the congruence closure, in the terms and literals of a search."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens_euf.closure cimport FALSE_NODE, TRUE_NODE, Atom, Closure
from tollens_euf.explain cimport Pair, asserted_path, explain_pairs
from tollens_euf.forest cimport ASSERTED, GIVEN, NONE

from itertools import combinations

from tollens import BOOL
from tollens.plugin import DISTINCT, EQ, EXISTS, FALSE, FORALL, TRUE

cdef int WIDEST_PAIRWISE = 32
cdef int MOST_PAIR_ATOMS = 50_000
cdef size_t SHORTEST_CHAIN = 5  # nodes
cdef int CHAIN_INTERVAL = 8  # uses of one disequality

cdef enum Role:
    EQUALITY
    FORMULA
    ALL_DIFFERENT


cdef struct Listener:  # what to do when a variable is assigned
    Role role
    int subject  # the atom, the node, or the first tag
    int count  # of tags
    int next


@cython.final
cdef class EGraph:
    cdef object context
    cdef Closure closure
    cdef dict nodes  # by term
    cdef list terms  # by node; None for a tag
    cdef dict heads
    cdef vector[int] first_listeners  # by variable
    cdef vector[Listener] listeners
    cdef list given  # the reasons for other theories' merges
    cdef vector[size_t] given_counts  # at each push
    cdef list watchers  # (context, filter on sorts, queue)
    cdef set tagged  # the arguments of each `distinct` that has tags alone
    cdef int pair_atoms
    cdef vector[Pair] pairs
    cdef vector[int] uses  # by variable: how often its disequality has been in an explanation
    cdef public object _on_chain, _on_settled
    cdef readonly list shared
    cdef readonly list applications
    cdef readonly dict _referees

    def __init__(self, context):
        self.context = context
        self.closure = Closure(context.imply_lazily)
        self.nodes, self.terms, self.heads, self.given, self.watchers = {}, [], {}, [], []
        self.shared, self.applications, self._referees = [], [], {}
        self.tagged = set()
        self.uses.resize(1)
        for truth in TRUE, FALSE:
            self.add_node(truth, False)

    # For other theories.

    def __contains__(self, term):
        return term in self.nodes

    def find(self, term):
        return self.terms[self.root(term)]

    def are_equal(self, left, right):
        return self.root(left) == self.root(right)

    def members(self, term):
        cdef int first = self.root(term), node = self.closure.nodes[first].next
        members = [self.terms[first]]
        while node != first:
            members.append(self.terms[node])
            node = self.closure.nodes[node].next
        return members

    def parents(self, term):
        cdef int node
        found = [
            self.terms[node]
            for node in self.closure.classes[self.root(term)].parents
            if not self.closure.nodes[node].redundant and not self.closure.nodes[node].is_tag
        ]
        return list(dict.fromkeys(found))

    def explain(self, left, right):
        if self.root(left) != self.root(right):
            raise ValueError("only terms that are equal have an explanation")
        self.add_pair(self.nodes[left], self.nodes[right])
        return explain_pairs(self.closure, &self.pairs, self.given)

    def merge(self, left, right, reasons):
        if left.sort is not right.sort:
            raise ValueError("only terms of one sort can be merged")
        self.closure.attach_created()
        if not self.closure.failed and self.root(left) != self.root(right):
            index = len(self.given)
            self.given.append(list(reasons))
            self.closure.assert_equal(self.nodes[left], self.nodes[right], GIVEN, index)
            self.context.wake()
        return self.report()

    def watch_merges(self, context, wanted):
        cdef int node
        self.watchers.append((context, wanted, []))
        for term, node in self.nodes.items():
            self.closure.nodes[node].watchers = self.watchers_of(term)
        return self.watchers[len(self.watchers) - 1][2]

    def check_values(self, theory, referee):
        self._referees[theory] = referee

    cdef int root(self, object term) except -1:
        return self.closure.roots[<int> self.nodes[term]]

    cdef uint64_t watchers_of(self, object term) except? 0:
        cdef uint64_t bits = 0
        cdef int index
        for index in range(len(self.watchers)):
            if self.watchers[index][1](term.sort):
                bits |= 1ULL << index
        return bits

    # For the euf theory.

    def _register(self, term):
        cdef int literal, atom
        op = term.op
        if op is EQ:
            left, right = term.args
            literal = self.context.literal(term)
            atom = self.closure.add_atom(self.nodes[left], self.nodes[right], literal)
            self.listen(literal, EQUALITY, atom, 0)
        elif op is DISTINCT:
            self.add_tags(term)
            self.add_pairs(term)
        elif term not in self.nodes:
            is_binder = op is FORALL or op is EXISTS
            self.add_node(term, term.args and not is_binder and self.context.owns(term))
        if self.closure.attached < self.closure.created.size():
            self.context.wake()

    def _share(self, term):
        self.shared.append(term)
        self.closure.nodes[<int> self.nodes[term]].is_shared = True

    cdef int add_node(self, object term, bint is_application) except -1:
        cdef vector[int] args
        cdef int head = NONE, node
        if is_application:
            for arg in term.args:
                known = self.nodes.get(arg)  # a formula has no node until it is an argument
                args.push_back(self.add_node(arg, False) if known is None else known)
            self.applications.append(term)
            function = term.op, term.indices, term.sort, args.size()
            head = self.heads.setdefault(function, len(self.heads))
        node = self.nodes[term] = self.closure.add_node(head, &args)
        self.terms.append(term)
        self.closure.nodes[node].is_value = term.is_value
        self.closure.nodes[node].watchers = self.watchers_of(term)
        if node > FALSE_NODE and term.sort is BOOL:
            literal = self.context.literal(term)
            self.closure.nodes[node].literal = literal
            self.listen(literal, FORMULA, node, 0)
        return node

    cdef int add_tags(self, object distinct) except -1:
        cdef int head = self.heads.setdefault(distinct, len(self.heads))
        cdef int literal = self.context.literal(distinct), first = len(self.terms), tag
        cdef vector[int] args
        for arg in distinct.args:
            args.assign(1, <int> self.nodes[arg])
            tag = self.closure.add_node(head, &args)
            self.terms.append(None)
            self.closure.nodes[tag].is_tag = True
            self.closure.nodes[tag].literal = literal
        return self.listen(literal, ALL_DIFFERENT, first, len(distinct.args))

    cdef int add_pairs(self, object distinct) except -1:
        """Tags imply a disequality only between classes that one `distinct` has labelled. Where
        arguments take their values from another, as in a Latin square, atoms propagate far more."""
        cdef Py_ssize_t count = len(distinct.args)
        if count > WIDEST_PAIRWISE or self.pair_atoms > MOST_PAIR_ATOMS:
            return 0
        if not any([arg.args or arg in self.tagged for arg in distinct.args]):
            self.tagged.update(distinct.args)
            return 0
        self.pair_atoms += count * (count - 1) // 2
        literal = self.context.literal(distinct)
        for left, right in combinations(distinct.args, 2):
            self.context.lemma([-literal, -self.context.equality(left, right)])
        return 0

    cdef int listen(self, int literal, Role role, int subject, int count) except -1:
        cdef size_t variable = abs(literal)
        if variable >= self.first_listeners.size():
            self.first_listeners.resize(variable + 1, NONE)
            self.uses.resize(variable + 1)
        self.listeners.push_back(Listener(role, subject, count, self.first_listeners[variable]))
        self.first_listeners[variable] = self.listeners.size() - 1
        self.context.watch(literal)
        return 0

    def _propagate(self, list literals):
        cdef Closure closure = self.closure
        cdef Listener* listener
        cdef int literal, index, truth
        closure.attach_created()
        for literal in literals:
            index = self.first_listeners[abs(literal)]
            while index != NONE and not closure.failed:
                listener = &self.listeners[index]
                if listener.role == EQUALITY:
                    closure.assert_atom(listener.subject, literal > 0)
                elif listener.role == FORMULA:
                    truth = self.truth_node(listener.subject, literal)
                    closure.assert_equal(listener.subject, truth, ASSERTED, literal)
                elif literal > 0:
                    closure.assert_distinct(listener.subject, listener.count)
                index = listener.next
        if self.report() and self._on_settled is not None:
            derived = [(self.terms[two.first], self.terms[two.second]) for two in closure.derived]
            closure.derived.clear()
            if derived or self.given_counts.empty():
                self._on_settled(derived)

    cdef inline int truth_node(self, int formula, int literal) noexcept:
        return TRUE_NODE if literal == self.closure.nodes[formula].literal else FALSE_NODE

    cdef bint report(self) except -1:
        """Pass on a conflict, and then return False, or else the merges that theories watch."""
        cdef Closure closure = self.closure
        cdef pair[int, int] merge
        cdef int index
        if closure.failed:
            if closure.clash_left != NONE:
                self.note_chain(
                    closure.clash_literal, closure.clash_left, NONE, NONE, closure.clash_right
                )
                self.add_pair(closure.clash_left, closure.clash_right)
                self.context.conflict(self.reasons(closure.clash_literal))
            return False
        for merge in closure.reports:
            for index in range(len(self.watchers)):
                if closure.nodes[merge.first].watchers >> index & 1:
                    context, _, queue = self.watchers[index]
                    queue.append((self.terms[merge.first], self.terms[merge.second]))
                    context.wake()
        closure.reports.clear()
        return True

    def _explain(self, int literal, int token):
        cdef int subject = token >> 1
        cdef Atom atom
        if token & 1:
            self.add_pair(subject, self.truth_node(subject, literal))
            return self.reasons(0)
        atom = self.closure.atoms[subject]
        if literal > 0:
            self.add_pair(atom.left, atom.right)
            return self.reasons(0)
        self.note_chain(atom.because, atom.near_left, atom.left, atom.right, atom.near_right)
        self.add_pair(atom.left, atom.near_left)
        self.add_pair(atom.right, atom.near_right)
        return self.reasons(atom.because)

    cdef inline int add_pair(self, int left, int right) except -1:
        if left != right:
            self.pairs.push_back(Pair(left, right))
        return 0

    cdef list reasons(self, int literal):
        cdef list literals = explain_pairs(self.closure, &self.pairs, self.given)
        if literal:
            literals.append(literal)
        return literals

    cdef int note_chain(self, int because, int start, int before, int after, int end) except -1:
        """Now and then, report a long chain of equalities that a disequality rules out.

        The chain has a gap, for the atom being explained, between `before` and `after`.
        """
        cdef vector[int] path
        cdef int node
        self.uses[abs(because)] += 1
        if self._on_chain is None or self.uses[abs(because)] % CHAIN_INTERVAL:
            return 0
        if start <= FALSE_NODE:
            return 0
        if not asserted_path(self.closure, start, end if before == NONE else before, &path):
            return 0
        if before != NONE and not asserted_path(self.closure, after, end, &path):
            return 0
        if path.size() >= SHORTEST_CHAIN:
            self._on_chain([self.terms[node] for node in path])
        return 0

    def _push(self):
        self.closure.push()
        self.given_counts.push_back(len(self.given))

    def _pop(self, int count):
        cdef size_t depth = self.given_counts.size() - count
        self.closure.pop(count)
        del self.given[self.given_counts[depth]:]
        self.given_counts.resize(depth)
        for _, _, queue in self.watchers:
            queue.clear()
        if self.closure.attached < self.closure.created.size():
            self.context.wake()

    def _statistics(self):
        return {
            "nodes": self.closure.nodes.size(),
            "atoms": self.closure.atoms.size(),
            "merges": self.closure.merges,
        }
