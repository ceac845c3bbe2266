"""The tree of splits, and what the cores of its cubes prove.

A core is a set of assumptions and literals that cannot all hold. It refutes every cube that has its
literals. Those of a cube's two halves resolve into one for the cube. Invariant: nothing but a core
refutes a cube, so the problem is refuted only once there is a core with no literal in it.
"""

from collections.abc import Hashable, Sequence
from typing import TypeAlias

from tollens_parallel.worker import Cube

Core: TypeAlias = frozenset[Hashable]


class Tree:
    def __init__(self) -> None:
        self._halves: dict[Cube, list[Cube]] = {}
        self._cores: dict[Cube, Core] = {}
        self._literals: set[Hashable] = set()

    @property
    def core(self) -> Core | None:
        """That of the whole problem, once it is refuted."""
        return self._cores.get(())

    def is_refuted(self, cube: Cube) -> bool:
        return any(cube[:size] in self._cores for size in range(len(cube) + 1))

    def split(self, cube: Cube, halves: Sequence[Hashable]) -> list[Cube]:
        """By a literal and its negation."""
        self._literals.update(halves)
        self._halves[cube] = [(*cube, literal) for literal in halves]
        return self._halves[cube]

    def refute(self, core: Core) -> None:
        pending = [core]
        while pending:
            core = pending.pop()
            for cube in self._topmost_with(core & self._literals):
                self._cores[cube] = core
                halves = self._halves[cube[:-1]] if cube else []
                if halves and all(half in self._cores for half in halves):
                    first, second = (self._cores[half] - {half[-1]} for half in halves)
                    pending.append(first | second)

    def _topmost_with(self, literals: Core) -> list[Cube]:
        """The open cubes that have these literals, but none that lies within another."""
        found: list[Cube] = []
        pending: list[Cube] = [()]
        while pending:
            if (cube := pending.pop()) in self._cores:
                continue
            if literals.issubset(cube):
                found.append(cube)
            else:
                pending += self._halves.get(cube, ())
        return found
