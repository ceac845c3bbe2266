from collections.abc import Callable, Hashable
from typing import Any, TypeAlias

from tollens._terms.sort import Sort
from tollens._terms.term import Term

Rank: TypeAlias = tuple[Sort, ...] | Callable[[tuple[Sort, ...], tuple[Any, ...]], Sort | None]

class Operator:
    """A function symbol. Call it with arguments, and `indices=`, to build a term.

    - `rank`: the argument sorts and then the result sort; or a rule `(sorts, indices)` that gives
      the result sort, or None where they do not fit. The rule may raise SortError to say why.
    - `theory`: the theory that decides its applications.
    - `evaluate(term, *values)`: its meaning, with which every model is checked.
    - `rewrite(term)`: a simpler, equal term, or None. The arguments are rewritten already, and
      so will the result be.
    - `expand(*indices, *args)`: makes it an abbreviation, replaced as soon as it is applied.
    - `spelling`: its Python operator, such as "+", "<=", "-x", "~", "abs" or "[]".
    - `indices`: how many it takes, as in `(_ extract 7 0)`.
    - `qualified`: it is written `(as name Sort)`, and gets that sort as a last index.
    - `associative`: nested applications may be flattened before `rewrite` sees them.
    - `partial`: `evaluate` may return UNSPECIFIED, and the model then picks the value.
    """

    rewrite: Callable[[Term], Term | None] | None
    def __init__(
        self,
        name: str,
        rank: Rank,
        *,
        theory: str | None,
        evaluate: Callable[..., Any] | None = None,
        rewrite: Callable[[Term], Term | None] | None = None,
        expand: Callable[..., Term] | None = None,
        spelling: str | None = None,
        indices: int = 0,
        qualified: bool = False,
        associative: bool = False,
        partial: bool = False,
    ) -> None: ...
    def __call__(self, *args: object, indices: tuple[Any, ...] = ()) -> Term: ...
    @property
    def name(self) -> str: ...
    @property
    def rank(self) -> Rank: ...
    @property
    def theory(self) -> str | None: ...
    @property
    def evaluate(self) -> Callable[..., Any] | None: ...
    @property
    def expand(self) -> Callable[..., Term] | None: ...
    @property
    def spelling(self) -> str | None: ...
    @property
    def indices(self) -> int: ...
    @property
    def qualified(self) -> bool: ...
    @property
    def associative(self) -> bool: ...
    @property
    def partial(self) -> bool: ...

def core_operator(name: str, rank: Rank, **details: Any) -> Operator: ...
def Value(value: Hashable, sort: Sort) -> Term:
    """The term for a value of a sort, which the caller vouches for."""

def Const(name: str, sort: Sort) -> Term:
    """An unknown. The same name and sort give the same term."""

def FreshConst(sort: Sort, hint: str = "k") -> Term:
    """An unknown that differs from every other."""

def Variable(name: str, sort: Sort) -> Term:
    """A new variable, for a binder to bind."""
