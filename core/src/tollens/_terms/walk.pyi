from collections.abc import Iterable, Mapping

from tollens._terms.term import Term

def subterms(roots: Iterable[Term], seen: set[Term] | None = None) -> list[Term]:
    """Each subterm once, arguments first. It does not enter `seen`, and adds what it visits."""

def substitute(root: Term, replacements: Mapping[Term, Term]) -> Term:
    """Replace subterms, all at once. A variable stays where an inner binder binds it again."""
