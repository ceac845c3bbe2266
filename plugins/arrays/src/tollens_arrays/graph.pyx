"""Weak equivalence (Christ and Hoenicke, 2015), for the arrays of one sort.

The nodes are classes of equal arrays, and each `store` is an edge, labelled by its index, between
its own class and its argument's. Two arrays that a path joins hold the same element at every
index that labels no edge of it. A cell is something known to be at an index: the result of a
`select`, or what a `store` wrote. A constant array is a cell at every index.
"""

cimport cython
from libcpp.vector cimport vector

cdef enum:
    NONE = -1


cdef struct Edge:
    int target
    int index
    int store


cdef struct Cell:
    int array
    int element
    int source  # in `sources`


cdef inline int number(dict numbers, object key) except -1:
    return numbers.setdefault(key, len(numbers))


@cython.final
cdef class WeakGraph:
    cdef list sources  # the stores, then the selects, then the constant arrays
    cdef dict arrays
    cdef object find
    cdef vector[vector[Edge]] edges
    cdef vector[vector[Cell]] cells  # by index
    cdef vector[Cell] constants
    # The state of a search, by node.
    cdef int stamp
    cdef vector[int] reached  # the stamp of the last search to get there; negated at a goal
    cdef vector[int] origins  # the cell from which it came
    cdef vector[Edge] steps  # back towards that cell
    cdef vector[int] queue

    def __init__(self, list stores, list selects, list constants, find, index_key, element_key):
        cdef dict arrays = {}, indices = {}, elements = {}
        cdef int source = 0, upper, lower, index
        cdef tuple args
        self.sources, self.arrays, self.find = stores + selects + constants, arrays, find
        self.edges.resize(len(self.sources) + len(stores))
        self.cells.resize(len(self.sources))
        for term in stores:
            args = term.args
            upper, lower = number(arrays, find(term)), number(arrays, find(args[0]))
            index = number(indices, index_key(args[1]))
            self.edges[upper].push_back(Edge(lower, index, source))
            self.edges[lower].push_back(Edge(upper, index, source))
            self.cells[index].push_back(Cell(upper, number(elements, element_key(args[2])), source))
            source += 1
        for term in selects:
            args = term.args
            self.cells[number(indices, index_key(args[1]))].push_back(
                Cell(number(arrays, find(args[0])), number(elements, element_key(term)), source)
            )
            source += 1
        for term in constants:
            upper = number(arrays, find(term))
            element = number(elements, element_key(term.args[0]))
            self.constants.push_back(Cell(upper, element, source))
            source += 1
        self.cells.resize(len(indices))
        self.reached.resize(len(arrays))
        self.origins.resize(len(arrays))
        self.steps.resize(len(arrays))

    def clashes(self, poll):
        cdef list found = []
        cdef vector[Cell] cells
        cdef size_t index
        for index in range(self.cells.size()):
            cells = self.cells[index]
            cells.insert(cells.end(), self.constants.begin(), self.constants.end())
            if not unanimous(&cells):
                poll()
                self.collect_clashes(&cells, index, found)
        if not found:
            self.collect_clashes(&self.constants, NONE, found)
        return found

    cdef int collect_clashes(self, vector[Cell]* cells, int index, list found) except -1:
        """Spread from all the cells at once, so that the paths are short where two meet."""
        cdef size_t position = 0
        cdef int cell, node
        cdef Edge edge
        self.begin_search()
        for cell in range(<int> cells.size()):
            node = cells[0][cell].array
            if self.reached[node] != self.stamp:
                self.reach(node, cell, Edge(NONE, NONE, NONE))
            else:
                self.compare(cells, self.origins[node], cell, [], found)
        while position < self.queue.size():
            node = self.queue[position]
            position += 1
            for edge in self.edges[node]:
                if edge.index == index:
                    continue
                if self.reached[edge.target] != self.stamp:
                    self.reach(edge.target, self.origins[node], Edge(node, edge.index, edge.store))
                elif node < edge.target and (
                    cells[0][self.origins[node]].element
                    != cells[0][self.origins[edge.target]].element
                ):
                    path = [*self.way_back(node)[::-1], self.sources[edge.store]]
                    path += self.way_back(edge.target)
                    self.compare(cells, self.origins[node], self.origins[edge.target], path, found)
        return 0

    cdef int compare(
        self, vector[Cell]* cells, int first, int second, list path, list found
    ) except -1:
        cdef Cell one = cells[0][first], other = cells[0][second]
        cdef int constants_start = len(self.sources) - self.constants.size()
        if one.element == other.element:
            return 0
        # A read's index makes the best anchor: its lemmas then share their atoms, where those of
        # each store's index would be new.
        cdef int anchor = max(one.source, other.source)
        if anchor >= constants_start:
            anchor = min(one.source, other.source)
        if anchor >= constants_start:
            anchor = cells[0][0].source
        found.append(
            (self.sources[one.source], path, self.sources[other.source], self.sources[anchor])
        )
        return 0

    cdef list way_back(self, int node):
        cdef list stores = []
        while self.steps[node].target != NONE:
            stores.append(self.sources[self.steps[node].store])
            node = self.steps[node].target
        return stores

    def contents(self, array):
        start = self.arrays.get(self.find(array))
        if start is None:
            return None, []
        cdef vector[Cell] nowhere
        self.nearest(start, &nowhere, NONE)
        cdef vector[int] connected = self.reached
        cdef int stamp = self.stamp
        cdef size_t index
        cdef Cell cell
        cdef bint is_tree = self.reached_a_tree()
        found = []
        background = self.nearest(start, &self.constants, NONE)
        if is_tree and (background is None or self.constants.size() == 1):
            return background, self.tree_contents(start)
        for index in range(self.cells.size()):
            for cell in self.cells[index]:
                if connected[cell.array] == stamp:
                    source = self.nearest(start, &self.cells[index], index)
                    if source is None and background is not None:
                        source = self.nearest(start, &self.constants, index)
                    if source is not None:
                        found.append((self.sources[cell.source].args[1], source))
                    break
        return background, found

    cdef bint reached_a_tree(self) noexcept:
        cdef size_t ends = 0
        cdef int node
        for node in self.queue:
            ends += self.edges[node].size()
        return ends == 2 * (self.queue.size() - 1)

    cdef list tree_contents(self, int start):
        """With one path to each node, one walk serves every index: it counts those on its path."""
        cdef vector[vector[Edge]] held  # by node: the index and source of each cell there
        cdef vector[int] crossed
        cdef vector[Edge] pending  # an edge to take, or with no target, one to come back over
        cdef Edge step, edge
        cdef Cell cell
        cdef int index
        cdef dict found = {}
        held.resize(self.reached.size())
        crossed.resize(self.cells.size())
        for index in range(<int> self.cells.size()):
            for cell in self.cells[index]:
                held[cell.array].push_back(Edge(NONE, index, cell.source))
        pending.push_back(Edge(start, NONE, NONE))
        while not pending.empty():
            step = pending.back()
            pending.pop_back()
            if step.target == NONE:
                crossed[step.index] -= 1
                continue
            if step.index != NONE:
                crossed[step.index] += 1
                pending.push_back(Edge(NONE, step.index, NONE))
            for edge in held[step.target]:
                if not crossed[edge.index]:
                    found[edge.index] = self.sources[edge.store]
            for edge in self.edges[step.target]:
                if edge.store != step.store:
                    pending.push_back(edge)
        return [(source.args[1], source) for source in found.values()]

    cdef object nearest(self, int start, vector[Cell]* cells, int index):
        """The source of one of these cells that `start` is joined to, avoiding an index."""
        cdef size_t position = 0
        cdef int node
        cdef Edge edge
        cdef Cell cell
        self.begin_search()
        for cell in cells[0]:
            self.reached[cell.array], self.origins[cell.array] = -self.stamp, cell.source
        if self.reached[start] == -self.stamp:
            return self.sources[self.origins[start]]
        self.reach(start, 0, Edge(NONE, NONE, NONE))
        while position < self.queue.size():
            node = self.queue[position]
            position += 1
            for edge in self.edges[node]:
                if edge.index != index and self.reached[edge.target] != self.stamp:
                    if self.reached[edge.target] == -self.stamp:
                        return self.sources[self.origins[edge.target]]
                    self.reach(edge.target, 0, edge)
        return None

    cdef inline void begin_search(self) noexcept:
        self.stamp += 1
        self.queue.clear()

    cdef inline int reach(self, int node, int origin, Edge step) except -1:
        self.reached[node], self.origins[node], self.steps[node] = self.stamp, origin, step
        self.queue.push_back(node)
        return 0


cdef bint unanimous(vector[Cell]* cells) noexcept:
    cdef Cell cell
    for cell in cells[0]:
        if cell.element != cells[0][0].element:
            return False
    return True
