class Cells:
    """Rows of cells, each of which holds one character. Cells are numbered along the rows.

    Add the rows, then the links, then the pins, and then ask.
    """

    def add_row(self, length: int) -> int:
        """The number of its first cell."""
    def link(self, left: int, right: int, count: int) -> None:
        """Two runs of cells, each within a row, hold the same. Links are numbered from 0."""
    def pin(self, cell: int, code: int) -> bool:
        """Say what a cell holds. False, with no effect, if it has a different pin already."""
    def pin_word(self, start: int, word: str) -> None: ...
    def joins(self, one: int, other: int) -> bool: ...
    def first_clash(self, start: int, count: int) -> int:
        """The first of these cells that is linked to two different pins, or -1."""
    def nearest_pin(self, cell: int, ignored: int = -1) -> int:
        """The pinned cell that the fewest links lead to, but for pins of one code; or -1."""
    def path(self, source: int, target: int) -> list[int]:
        """A shortest chain of links: `n` crosses link n from left to right, and `~n` back."""
    def symbols(self, start: int, count: int) -> list[int]:
        """For each cell, the code that pins force on it, or else a negative name for its group."""
    def choose(self, symbol: int, code: int) -> None:
        """Give a group with no pin a character, for `spell`."""
    def spell(self, taken: set[int], varied: bool) -> str:
        """Every cell's character. The groups that have none yet get codes that are not taken:
        each its own, as far as the alphabet goes, or else all the same."""
