"""Strings of known lengths as rows of cells, with a union-find over the cells that must be equal.

Explanations come from a breadth-first search over the links, since a shorter chain makes a more
general lemma.
"""

cimport cython
from libc.stdint cimport uint32_t
from libcpp.algorithm cimport stable_sort
from libcpp.vector cimport vector


cdef extern from "Python.h":
    str PyUnicode_FromKindAndData(int kind, const void* buffer, Py_ssize_t size)

cdef enum:
    FREE = -1
    MIXED = -2
    CHARACTERS = 0x30000

cdef bytes READABLE = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"


cdef struct Crossing:  # one direction of a link
    int start, stop, shift, number
    int reach  # once sorted: the greatest stop of it and of those before it in its row


cdef struct Cell:
    int row, parent
    int pin  # its own
    int code  # for a root: that of its group's pins
    int choice  # for a root with no pins
    int search, previous, crossed  # the last search to reach it, from where and by which link


@cython.final
cdef class Cells:
    cdef vector[Cell] cells
    cdef vector[vector[Crossing]] crossings  # by row
    cdef vector[int] queue
    cdef int links, searches

    def add_row(self, int length):
        cdef int start = self.cells.size(), row = self.crossings.size(), cell
        self.crossings.resize(row + 1)
        for cell in range(start, start + length):
            self.cells.push_back(Cell(row, cell, FREE, FREE, FREE, 0, 0, 0))
        return start

    def link(self, int left, int right, int count):
        cdef int offset, one, other, number = self.links
        self.check(left, count)
        self.check(right, count)
        self.links += 1
        if count == 0:
            return
        self.crossings[self.cells[left].row].push_back(
            Crossing(left, left + count, right - left, number, 0)
        )
        self.crossings[self.cells[right].row].push_back(
            Crossing(right, right + count, left - right, ~number, 0)
        )
        for offset in range(count):
            one, other = self.root(left + offset), self.root(right + offset)
            self.cells[max(one, other)].parent = min(one, other)

    cpdef bint pin(self, int cell, int code) except -1:
        self.check(cell, 1)
        cdef Cell* root = &self.cells[self.root(cell)]
        if self.cells[cell].pin != FREE:
            return self.cells[cell].pin == code
        self.cells[cell].pin = code
        root.code = code if root.code == FREE or root.code == code else MIXED
        return True

    def pin_word(self, int start, str word):
        cdef int offset
        for offset in range(len(word)):
            self.pin(start + offset, <Py_UCS4> word[offset])

    def joins(self, int one, int other):
        self.check(one, 1)
        self.check(other, 1)
        return self.root(one) == self.root(other)

    def first_clash(self, int start, int count):
        cdef int cell
        self.check(start, count)
        for cell in range(start, start + count):
            if self.cells[self.root(cell)].code == MIXED:
                return cell
        return -1

    def nearest_pin(self, int cell, int ignored=FREE):
        return self.search(cell, -1, ignored)

    def path(self, int source, int target):
        cdef list steps = []
        if target < 0 or self.search(source, target, FREE) != target:
            raise ValueError("no links join these cells")
        while target != source:
            steps.append(self.cells[target].crossed)
            target = self.cells[target].previous
        steps.reverse()
        return steps

    def symbols(self, int start, int count):
        cdef int cell, root
        cdef list found = []
        self.check(start, count)
        for cell in range(start, start + count):
            root = self.root(cell)
            found.append(~root if self.cells[root].code < 0 else self.cells[root].code)
        return found

    def choose(self, int symbol, int code):
        self.check(~symbol, 1)
        self.cells[~symbol].choice = code

    def spell(self, set taken, bint varied):
        cdef vector[uint32_t] text = vector[uint32_t](self.cells.size() + 1)
        cdef int cell, root, code, rank = 0, spare = FREE
        for cell in range(<int> self.cells.size()):
            root = self.root(cell)
            if root < cell:
                text[cell] = text[root]
                continue
            code = max(self.cells[cell].code, self.cells[cell].choice)
            if code < 0 and (varied or spare == FREE):
                for _ in range(CHARACTERS):
                    spare = candidate(rank)
                    rank = (rank + 1) % CHARACTERS
                    if spare not in taken:
                        break
            text[cell] = spare if code < 0 else code
        return PyUnicode_FromKindAndData(4, text.data(), self.cells.size())

    cdef int check(self, int start, int count) except -1:
        if start < 0 or count < 0 or <size_t> start + count > self.cells.size():
            raise IndexError("there is no such cell")
        return 0

    cdef inline int root(self, int cell) noexcept:
        """The first cell of its group."""
        while self.cells[cell].parent != cell:
            self.cells[cell].parent = self.cells[self.cells[cell].parent].parent
            cell = self.cells[cell].parent
        return cell

    cdef void sort_crossings(self) noexcept:
        cdef size_t row, place
        cdef int reach
        for row in range(self.crossings.size()):
            stable_sort(self.crossings[row].begin(), self.crossings[row].end(), starts_before)
            reach = 0
            for place in range(self.crossings[row].size()):
                reach = max(reach, self.crossings[row][place].stop)
                self.crossings[row][place].reach = reach

    cdef int search(self, int source, int target, int ignored) except -2:
        """Reach the target or, if there is none, a pin that is not ignored."""
        cdef size_t done = 0
        cdef int cell, pin, place
        cdef Cell* neighbour
        cdef Crossing crossing
        cdef vector[Crossing]* row
        self.check(source, 1)
        if not self.searches:
            self.sort_crossings()
        self.searches += 1
        self.cells[source].search = self.searches
        self.queue.assign(1, source)
        while done < self.queue.size():
            cell = self.queue[done]
            done += 1
            pin = self.cells[cell].pin
            if cell == target or target < 0 and pin != FREE and pin != ignored:
                return cell
            row = &self.crossings[self.cells[cell].row]
            for place in range(first_to_reach(row, cell), <int> row.size()):
                crossing = row[0][place]
                if crossing.start > cell:
                    break
                if cell < crossing.stop:
                    neighbour = &self.cells[cell + crossing.shift]
                    if neighbour.search != self.searches:
                        neighbour.search = self.searches
                        neighbour.previous, neighbour.crossed = cell, crossing.number
                        self.queue.push_back(cell + crossing.shift)
        return -1


cdef bint starts_before(const Crossing& one, const Crossing& other) noexcept:
    return one.start < other.start


cdef inline int first_to_reach(vector[Crossing]* row, int cell) noexcept:
    cdef int low = 0, high = row.size(), middle
    while low < high:
        middle = (low + high) // 2
        if row[0][middle].reach > cell:
            high = middle
        else:
            low = middle + 1
    return low


cdef inline int candidate(int rank) except -1:
    """The characters in the order in which models use them."""
    return READABLE[rank] if rank < len(READABLE) else (rank + 0xC0 - len(READABLE)) % CHARACTERS
