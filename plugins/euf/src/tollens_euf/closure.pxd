cimport cython
from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens_euf.forest cimport Cause, Forest
from tollens_euf.table cimport Table

cdef enum:
    TRUE_NODE = 0
    FALSE_NODE = 1

cdef enum Standing:  # of an equality atom
    OPEN
    SETTLED  # true, or false for a reason that the closure knew already
    WITNESS  # false, and what keeps its two classes apart


cdef struct Node:
    int head  # equal for applications of one function
    int first_arg  # in `Closure.args`
    int arity
    int next  # round its class
    int size  # of its class, at a root
    int literal  # for a formula, its own; for a tag, that of its `distinct`
    int label  # at a root: the tag of one member that is in a true `distinct`, or NONE
    bint is_value  # always a root, and different from every other value
    bint is_tag
    bint redundant  # a congruent node stands for it in the table
    bint is_shared  # with a theory outside the e-graph
    uint64_t watchers


cdef struct Atom:
    int left, right, literal
    # Once it is implied false: `because` makes near_left differ from near_right.
    int because, near_left, near_right


cdef struct Side:  # an atom, seen from one of its nodes
    int atom
    int other


cdef struct Class:  # what to look at again when a class is absorbed
    vector[int] parents
    vector[Side] sides


cdef struct Merge:
    int left, right
    Cause cause
    int detail


cdef enum Change:
    MERGED
    NODE_ATTACHED
    ATOM_ATTACHED
    LABELLED


cdef struct Undo:
    Change change
    int subject  # the absorbed root, the node or the atom
    int left, right  # of the merge's edge in the forest
    int parents, sides, label  # what the absorbing class had


cdef struct Scope:
    size_t changes, settled, redundant, signatures, separations, attached


@cython.final
cdef class Closure:
    cdef vector[Node] nodes
    cdef vector[int] roots
    cdef vector[int] args
    cdef vector[Class] classes
    cdef vector[Atom] atoms
    cdef vector[int8_t] standings
    cdef Forest forest
    cdef Table signatures  # head and roots of arguments -> node
    cdef Table separations  # two roots -> witness atom
    cdef vector[Merge] pending
    cdef vector[int] fresh_witnesses
    cdef vector[pair[int, int]] reports  # (kept, absorbed) for merges that a theory watches
    cdef vector[pair[int, int]] derived  # shared nodes that were merged, and by no atom

    cdef vector[int] created  # nodes, and atoms as ~atom, in order
    cdef size_t attached  # how many of those the classes know of
    cdef vector[Undo] changes
    cdef vector[int] settled
    cdef vector[int] redundant
    cdef vector[Scope] scopes

    cdef object imply
    cdef bint failed
    cdef int clash_literal, clash_left, clash_right  # equal nodes that the literal sets apart
    cdef int64_t merges

    cdef int add_node(self, int head, vector[int]* args) except -1
    cdef int add_atom(self, int left, int right, int literal) except -1
    cdef int attach_created(self) except -1
    cdef int assert_equal(self, int left, int right, Cause cause, int detail) except -1
    cdef int assert_atom(self, int atom, bint holds) except -1
    cdef int assert_distinct(self, int first_tag, int count) except -1
    cdef int push(self) except -1
    cdef int pop(self, int count) except -1

    cdef int attach_node(self, int node) except -1
    cdef int close(self) except -1
    cdef int merge(self, Merge merge) except -1
    cdef int find_congruent(self, int node) except -1
    cdef int move_sides(self, int absorbed, int root) except -1
    cdef int examine(self, int atom) except -1
    cdef int separate(self, int atom) except -1
    cdef int examine_between(self, int first, int second) except -1
    cdef int separate_arguments(self, int atom) except -1
    cdef int settle(self, int atom, Standing standing) except -1
    cdef int announce(self, int literal, int token) except -1
    cdef void fail(self, int literal, int left, int right) noexcept
    cdef int revert(self, Undo* undo) except -1
