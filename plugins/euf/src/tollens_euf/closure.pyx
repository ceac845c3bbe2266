"""Backtrackable congruence closure over integer nodes (Downey, Sethi and Tarjan, 1980).

Invariants, once `close` has returned without failing:
- Each node that is not redundant is in `signatures`, under the present roots of its arguments.
- Two classes that a false atom separates are in `separations`, and each lists a witness.
- No open atom has both sides in one class, or in two that are separated.

Entries under former roots stay in both tables: nothing looks them up, and they are right again
after a pop. A true `distinct` gives each argument a tag, a unary application of a function of its
own, so that two equal arguments show up as two congruent tags.

An implication's token is 2 * atom, or 2 * node + 1 for a formula that has joined true or false.
"""

cimport cython

from tollens_euf.forest cimport ASSERTED, CONGRUENT, NONE, Edge, cut, link
from tollens_euf.table cimport fill, home, probe, resize, truncate


cdef inline uint64_t pair_key(int first, int second) noexcept:
    return <uint64_t> max(first, second) << 32 | min(first, second)


cdef inline bint outranks(Node* first, Node* second) noexcept:
    """Which root absorbs the other. Only the absorbed class's atoms are examined, so a class
    that is known to differ from others wins whatever its size."""
    if first.is_value != second.is_value:
        return first.is_value
    if (first.label == NONE) != (second.label == NONE):
        return second.label == NONE
    return first.size >= second.size


@cython.final
cdef class Closure:
    def __init__(self, imply):
        self.imply = imply
        resize(&self.signatures, 256)
        resize(&self.separations, 256)

    cdef int add_node(self, int head, vector[int]* args) except -1:
        cdef int node = self.nodes.size()
        self.nodes.push_back(
            Node(head, self.args.size(), args.size(), node, 1, 0, NONE, 0, 0, 0, 0, 0)
        )
        self.args.insert(self.args.end(), args.begin(), args.end())
        self.roots.push_back(node)
        self.classes.resize(node + 1)
        self.forest.edges.push_back(Edge(NONE, ASSERTED, 0, 0, 0))
        if not args.empty():
            self.created.push_back(node)
        return node

    cdef int add_atom(self, int left, int right, int literal) except -1:
        cdef int atom = self.atoms.size()
        self.atoms.push_back(Atom(left, right, literal, 0, 0, 0))
        self.standings.push_back(OPEN)
        self.created.push_back(~atom)
        return atom

    cdef int attach_created(self) except -1:
        """Enter new nodes and atoms in their classes; again, if a pop has taken them out."""
        cdef int item
        cdef Atom* atom
        while self.attached < self.created.size() and not self.failed:
            item = self.created[self.attached]
            self.attached += 1
            if item < 0:
                atom = &self.atoms[~item]
                self.classes[self.roots[atom.left]].sides.push_back(Side(~item, atom.right))
                self.classes[self.roots[atom.right]].sides.push_back(Side(~item, atom.left))
                self.changes.push_back(Undo(ATOM_ATTACHED, ~item, 0, 0, 0, 0, 0))
                self.examine(~item)
            elif not self.nodes[item].is_tag:
                self.attach_node(item)
                self.close()
        return 0

    cdef int attach_node(self, int node) except -1:
        cdef int index, first = self.nodes[node].first_arg
        if not self.find_congruent(node):
            for index in range(first, first + self.nodes[node].arity):
                self.classes[self.roots[self.args[index]]].parents.push_back(node)
            self.changes.push_back(Undo(NODE_ATTACHED, node, 0, 0, 0, 0, 0))
        return 0

    cdef int assert_equal(self, int left, int right, Cause cause, int detail) except -1:
        self.pending.push_back(Merge(left, right, cause, detail))
        return self.close()

    cdef int assert_atom(self, int atom, bint holds) except -1:
        cdef Atom* parts = &self.atoms[atom]
        if self.standings[atom] != OPEN:
            return 0
        if holds:
            self.settle(atom, SETTLED)
            return self.assert_equal(parts.left, parts.right, ASSERTED, parts.literal)
        self.settle(atom, WITNESS)  # it was open, so its classes are neither one nor separated
        self.separate(atom)
        self.examine_between(self.roots[parts.left], self.roots[parts.right])
        return self.separate_arguments(atom)

    cdef int assert_distinct(self, int first_tag, int count) except -1:
        cdef int tag, root
        cdef Side side
        for tag in range(first_tag, first_tag + count):
            self.attach_node(tag)
            root = self.roots[self.args[self.nodes[tag].first_arg]]
            if self.nodes[root].label == NONE:
                self.nodes[root].label = tag
                self.changes.push_back(Undo(LABELLED, root, 0, 0, 0, 0, 0))
        for tag in range(first_tag, first_tag + count):
            for side in self.classes[self.roots[self.args[self.nodes[tag].first_arg]]].sides:
                if self.standings[side.atom] == OPEN and not self.failed:
                    self.examine(side.atom)
        return 0

    cdef int close(self) except -1:
        cdef size_t done = 0
        while done < self.pending.size() and not self.failed:
            self.merge(self.pending[done])
            done += 1
        self.pending.clear()
        return 0

    cdef int merge(self, Merge merge) except -1:
        cdef int absorbed = self.roots[merge.left], root = self.roots[merge.right], node, atom
        if absorbed == root:
            return 0
        if self.nodes[absorbed].size <= self.nodes[root].size:
            link(&self.forest, merge.left, merge.right, merge.cause, merge.detail)
        else:
            link(&self.forest, merge.right, merge.left, merge.cause, merge.detail)
        if not outranks(&self.nodes[root], &self.nodes[absorbed]):
            absorbed, root = root, absorbed
        cdef Class* kept = &self.classes[root]
        self.changes.push_back(Undo(
            MERGED, absorbed, merge.left, merge.right,
            kept.parents.size(), kept.sides.size(), self.nodes[root].label,
        ))
        self.merges += 1
        if self.nodes[absorbed].is_value:
            self.fail(0, absorbed, root)
        node = absorbed
        while True:
            self.roots[node] = root
            if root <= FALSE_NODE and not self.failed:
                if merge.cause != ASSERTED or node != merge.left:
                    self.announce((1 - 2 * root) * self.nodes[node].literal, 2 * node + 1)
            node = self.nodes[node].next
            if node == absorbed:
                break
        self.nodes[root].next, self.nodes[node].next = self.nodes[node].next, self.nodes[root].next
        self.nodes[root].size += self.nodes[absorbed].size
        if self.nodes[root].label == NONE:
            self.nodes[root].label = self.nodes[absorbed].label
        if self.nodes[root].watchers:
            self.reports.push_back(pair[int, int](root, absorbed))
        if merge.cause != ASSERTED and self.nodes[merge.left].is_shared:
            if self.nodes[merge.right].is_shared:
                self.derived.push_back(pair[int, int](merge.left, merge.right))

        self.move_sides(absorbed, root)
        for node in self.classes[absorbed].parents:
            if self.failed:
                return 0
            if not self.nodes[node].redundant and not self.find_congruent(node):
                kept.parents.push_back(node)
        for atom in self.fresh_witnesses:
            self.examine_between(
                self.roots[self.atoms[atom].left], self.roots[self.atoms[atom].right]
            )
        return 0

    cdef int find_congruent(self, int node) except -1:
        """Enter a node in the table; or, and then True, queue its merge with one that is there."""
        cdef Node* parts = &self.nodes[node]
        cdef int* roots = self.roots.data()
        cdef int* args = self.args.data() + parts.first_arg
        cdef int* rival_args
        cdef uint64_t key = parts.head
        cdef int index, rival
        for index in range(parts.arity):
            key = (key ^ key >> 31) * 0xBF58476D1CE4E5B9ULL + roots[args[index]]
        key |= 1ULL << 63
        cdef size_t place = probe(&self.signatures, key, home(&self.signatures, key))
        while self.signatures.slots[place].key:
            rival = self.signatures.slots[place].value
            if rival == node:
                return False
            rival_args = self.args.data() + self.nodes[rival].first_arg
            if self.nodes[rival].head == parts.head and not self.nodes[rival].redundant:
                for index in range(parts.arity):
                    if roots[args[index]] != roots[rival_args[index]]:
                        break
                else:
                    parts.redundant = True
                    self.redundant.push_back(node)
                    if parts.is_tag:
                        self.fail(parts.literal, args[0], rival_args[0])
                    elif roots[node] != roots[rival]:
                        self.pending.push_back(Merge(node, rival, CONGRUENT, 0))
                    return True
            place = probe(&self.signatures, key, (place + 1) & self.signatures.mask)
        fill(&self.signatures, place, key, node)
        return False

    cdef int move_sides(self, int absorbed, int root) except -1:
        cdef Side side
        cdef Atom* atom
        self.fresh_witnesses.clear()
        for side in self.classes[absorbed].sides:
            if self.standings[side.atom] == SETTLED:
                continue
            if self.failed:
                break
            if self.standings[side.atom] == OPEN:
                if self.examine(side.atom):
                    continue
            elif self.roots[side.other] == root:
                atom = &self.atoms[side.atom]
                self.fail(-atom.literal, atom.left, atom.right)
            elif self.separate(side.atom):
                self.fresh_witnesses.push_back(side.atom)
            else:
                continue
            self.classes[root].sides.push_back(side)
        return 0

    cdef int examine(self, int atom) except -1:
        """Imply an open atom or its negation, and then return True, if its classes decide it."""
        cdef Atom* parts = &self.atoms[atom]
        cdef int left = self.roots[parts.left], right = self.roots[parts.right]
        cdef int left_label = self.nodes[left].label, right_label = self.nodes[right].label
        cdef uint64_t key = pair_key(left, right)
        cdef size_t place
        cdef Atom* witness
        if left == right:
            self.settle(atom, SETTLED)
            self.announce(parts.literal, 2 * atom)
            return True
        if self.nodes[left].is_value and self.nodes[right].is_value:
            parts.because, parts.near_left, parts.near_right = 0, left, right
        elif (
            left_label != NONE
            and right_label != NONE
            and self.nodes[left_label].head == self.nodes[right_label].head
        ):
            parts.because = self.nodes[left_label].literal
            parts.near_left = self.args[self.nodes[left_label].first_arg]
            parts.near_right = self.args[self.nodes[right_label].first_arg]
        else:
            place = probe(&self.separations, key, home(&self.separations, key))
            if not self.separations.slots[place].key:
                return False
            witness = &self.atoms[self.separations.slots[place].value]
            parts.because = -witness.literal
            parts.near_left, parts.near_right = witness.left, witness.right
            if self.roots[witness.left] != left:
                parts.near_left, parts.near_right = witness.right, witness.left
        self.settle(atom, SETTLED)
        self.announce(-parts.literal, 2 * atom)
        return True

    cdef int separate(self, int atom) except -1:
        """Note that a witness's classes differ. False if that was known."""
        cdef uint64_t key = pair_key(
            self.roots[self.atoms[atom].left], self.roots[self.atoms[atom].right]
        )
        cdef size_t place = probe(&self.separations, key, home(&self.separations, key))
        if self.separations.slots[place].key:
            return False
        fill(&self.separations, place, key, atom)
        return True

    cdef int examine_between(self, int first, int second) except -1:
        cdef Side side
        if self.classes[first].sides.size() > self.classes[second].sides.size():
            first, second = second, first
        for side in self.classes[first].sides:
            if self.roots[side.other] == second and self.standings[side.atom] == OPEN:
                if self.failed:
                    break
                self.examine(side.atom)
        return 0

    cdef int separate_arguments(self, int atom) except -1:
        """Applications that differ, and have all but one argument in common, differ in that one."""
        cdef Node* one = &self.nodes[self.atoms[atom].left]
        cdef Node* other = &self.nodes[self.atoms[atom].right]
        cdef int index, near = NONE, far = NONE
        cdef Side side
        cdef Atom* parts
        if one.head == NONE or one.head != other.head:
            return 0
        for index in range(one.arity):
            if self.args[one.first_arg + index] != self.args[other.first_arg + index]:
                if near != NONE:
                    return 0
                near, far = self.args[one.first_arg + index], self.args[other.first_arg + index]
        if self.classes[self.roots[near]].sides.size() > self.classes[self.roots[far]].sides.size():
            near, far = far, near
        for side in self.classes[self.roots[near]].sides:
            if self.roots[side.other] == self.roots[far] and self.standings[side.atom] == OPEN:
                if self.failed:
                    break
                parts = &self.atoms[side.atom]
                parts.because = -self.atoms[atom].literal
                parts.near_left, parts.near_right = near, far
                if side.other == parts.left:
                    parts.near_left, parts.near_right = far, near
                self.settle(side.atom, SETTLED)
                self.announce(-parts.literal, 2 * side.atom)
        return 0

    cdef inline int settle(self, int atom, Standing standing) except -1:
        self.standings[atom] = standing
        self.settled.push_back(atom)
        return 0

    cdef inline int announce(self, int literal, int token) except -1:
        if not self.imply(literal, token):
            self.fail(0, NONE, NONE)  # the engine has the conflict, and will ask for the reasons
        return 0

    cdef inline void fail(self, int literal, int left, int right) noexcept:
        if not self.failed:
            self.failed = True
            self.clash_literal, self.clash_left, self.clash_right = literal, left, right

    cdef int push(self) except -1:
        self.scopes.push_back(Scope(
            self.changes.size(), self.settled.size(), self.redundant.size(),
            self.signatures.history.size(), self.separations.history.size(), self.attached,
        ))
        return 0

    cdef int pop(self, int count) except -1:
        cdef Scope scope = self.scopes[self.scopes.size() - count]
        cdef size_t index
        self.scopes.resize(self.scopes.size() - count)
        while self.changes.size() > scope.changes:
            self.revert(&self.changes.back())
            self.changes.pop_back()
        for index in range(scope.settled, self.settled.size()):
            self.standings[self.settled[index]] = OPEN
        self.settled.resize(scope.settled)
        for index in range(scope.redundant, self.redundant.size()):
            self.nodes[self.redundant[index]].redundant = False
        self.redundant.resize(scope.redundant)
        truncate(&self.signatures, scope.signatures)
        truncate(&self.separations, scope.separations)
        self.attached = scope.attached
        self.reports.clear()
        self.derived.clear()
        self.failed = False
        return 0

    cdef inline int revert(self, Undo* undo) except -1:
        cdef int node = undo.subject, root, index
        if undo.change == MERGED:
            root = self.roots[node]
            cut(&self.forest, undo.left, undo.right)
            self.classes[root].parents.resize(undo.parents)
            self.classes[root].sides.resize(undo.sides)
            self.nodes[root].label = undo.label
            self.nodes[root].size -= self.nodes[node].size
            self.nodes[root].next, self.nodes[node].next = (
                self.nodes[node].next, self.nodes[root].next
            )
            while self.roots[node] == root:
                self.roots[node] = undo.subject
                node = self.nodes[node].next
        elif undo.change == NODE_ATTACHED:
            for index in range(self.nodes[node].arity):
                root = self.roots[self.args[self.nodes[node].first_arg + index]]
                self.classes[root].parents.pop_back()
        elif undo.change == ATOM_ATTACHED:
            self.classes[self.roots[self.atoms[undo.subject].left]].sides.pop_back()
            self.classes[self.roots[self.atoms[undo.subject].right]].sides.pop_back()
        else:
            self.nodes[node].label = NONE
        return 0
