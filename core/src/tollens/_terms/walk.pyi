from collections.abc import Iterable, Mapping

from tollens._terms.term import Term

def subterms(roots: Iterable[Term], seen: set[Term] | None = None) -> list[Term]:
    """Each subterm once, arguments first. It does not enter `seen`, and adds what it visits."""

def substitute(root: Term, replacements: Mapping[Term, object]) -> Term:
    """Replace subterms, all at once, by terms or Python values of the same sort.

    A variable stays where an inner binder binds it again.
    """
