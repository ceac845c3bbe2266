"""One candidate solution: a row of cells for each class of strings, as long as arithmetic says.

Links join cells into groups that hold one character. Literals and reads pin characters to cells.
"""

from bisect import bisect_right
from typing import NamedTuple

from tollens import Term
from tollens.plugin import Context
from tollens_euf import egraph_of
from tollens_strings.cells import Cells
from tollens_strings.constraints import Constraints, Link, Read
from tollens_strings.sums import Integers, Sum

MOST_CELLS = 5_000_000


class Pin(NamedTuple):
    """The reason why a cell holds a character."""

    cell: int
    text: Term
    position: Sum
    code: Sum


class Row(NamedTuple):
    root: Term
    start: int
    length: int


class Layout:
    def __init__(self, context: Context, integers: Integers, constraints: Constraints) -> None:
        self.context, self.integers, self.constraints = context, integers, constraints
        self.egraph = egraph_of(context)
        self.cells = Cells()
        self.rows: dict[Term, Row] = {}
        """For each string term, the row of its class."""
        self.links: list[Link] = []
        """By number. Those of no characters are left out."""
        self.offsets: list[tuple[int, int, int]] = []
        """For each link: its two first cells, and its count."""
        self.literals: list[Row] = []
        self.reads: dict[int, Pin] = {}
        """By cell, but for the cells of literals."""
        self.rejected: list[Pin] = []
        """Reads of cells that are pinned to something else."""
        self.taken: set[int] = set()
        """The codes that a cell with no pin should stay clear of."""
        self.spelling = ""

    def fill_in(self, lengths: dict[Term, int]) -> None:
        """Given the length of each class."""
        cells, value, rows = self.cells, self.integers.value, self.rows
        for root, length in lengths.items():
            rows[root] = Row(root, cells.add_row(length), length)
        self.literals = [row for row in rows.values() if row.root.is_value and row.length]
        for term in self.constraints.lengths:
            rows[term] = rows[self.egraph.find(term)]
        for link in self.constraints.in_force(self.constraints.links):
            if (count := value(link.count)) > 0:
                self.context.poll()
                left = rows[link.text].start + value(link.start)
                right = rows[link.other].start + value(link.other_start)
                cells.link(left, right, count)
                self.links.append(link)
                self.offsets.append((left, right, count))
        for row in self.literals:
            cells.pin_word(row.start, row.root.value)
        self.taken.update(map(ord, set("".join(row.root.value for row in self.literals))))
        for read in self.constraints.in_force(self.constraints.reads):
            self._pin(read)

    def _pin(self, read: Read) -> None:
        row, code = self.rows[read.text], self.integers.value(read.code)
        pin = Pin(
            row.start + self.integers.value(read.position), read.text, read.position, read.code
        )
        if not self.cells.pin(pin.cell, code):
            self.rejected.append(pin)
        elif not row.root.is_value:
            self.reads.setdefault(pin.cell, pin)
            self.taken.add(code)

    def pin_at(self, cell: int) -> Pin:
        if cell in self.reads:
            return self.reads[cell]
        row = self.literals[bisect_right(self.literals, cell, key=lambda row: row.start) - 1]
        offset = cell - row.start
        return Pin(cell, row.root, Sum(offset), Sum(ord(row.root.value[offset])))

    def pin_for(self, cell: int) -> Pin:
        """The nearest pin of a cell's group."""
        return self.pin_at(self.cells.nearest_pin(cell))

    def spell(self, varied: bool = True) -> None:
        self.spelling = self.cells.spell(self.taken, varied)

    def word(self, term: Term) -> str:
        """After `spell`."""
        _, start, length = self.rows[term]
        return self.spelling[start : start + length]
