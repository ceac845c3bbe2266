from tollens._budget import Budget
from tollens._terms.term import Term

class Rewriter:
    def __init__(
        self,
        budget: Budget,
        definitions: dict[Term, Term] | None = None,
        settled: dict[Term, int] | None = None,
    ) -> None:
        """Constants in `definitions` are replaced, and terms in `settled` are left as they are."""
    def __call__(self, root: Term) -> Term: ...
    def __len__(self) -> int:
        """How many results it remembers."""
    def forget(self) -> None:
        """Drop remembered results, as is needed whenever `definitions` changes."""

def flattened(term: Term) -> tuple[Term, ...]: ...
