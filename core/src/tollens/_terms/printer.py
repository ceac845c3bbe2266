"""Terms as SMT-LIB text, with `let` for shared subterms, which could be exponential without."""

from collections import Counter

from tollens._terms.binders import EXISTS, FORALL, PATTERN, binding
from tollens._terms.names import quote
from tollens._terms.term import Term
from tollens._terms.walk import subterms

_WORTH_A_NAME = 12  # nodes, written out as a tree


def show(root: Term) -> str:
    names: dict[Term, str] = {}
    pieces: list[str] = []
    # Work to do, last first: text, a term, a term that opens a scope, or names that end with one.
    stack: list[str | Term | tuple[Term] | list[Term]] = [(root,)]
    prefix = _unused_prefix(root)
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif isinstance(item, list):
            for term in item:
                del names[term]
        elif isinstance(item, tuple):
            shared = _shared(item[0], names)
            stack += [shared, ")" * len(shared), item[0]]
            for term in shared:
                names[term] = f"{prefix}{len(names) + 1}"
            for term in reversed(shared):
                stack += [")) ", *reversed(_layout(term)), f"(let (({names[term]} "]
        elif item in names:
            pieces.append(names[item])
        else:
            stack += reversed(_layout(item))
    return "".join(pieces)


def _unused_prefix(root: Term) -> str:
    taken = {term.name for term in subterms([root]) if term.name.startswith("?")}
    prefix = "?t"
    while any(name.startswith(prefix) for name in taken):
        prefix += "t"
    return prefix


def _shared(root: Term, named: dict[Term, str]) -> list[Term]:
    """The subterms worth naming in this scope, which ends at the binders within it."""
    uses = Counter([root])
    stack = [root]
    while stack:
        term = stack.pop()
        if term not in named and term.op not in (FORALL, EXISTS):
            for arg in term.args:
                uses[arg] += 1
                if uses[arg] == 1:
                    stack.append(arg)
    sizes: dict[Term, int] = {}
    shared = []
    for term in sorted(uses, key=lambda term: term.id):
        size = 1 if term in named else 1 + sum(sizes.get(arg, _WORTH_A_NAME) for arg in term.args)
        if uses[term] > 1 and size >= _WORTH_A_NAME:
            shared.append(term)
            size = 1
        sizes[term] = size
    return shared


def _layout(term: Term) -> list[str | Term | tuple[Term]]:
    if term.is_value:
        return [term.sort.show(term.value)]
    if term.op in (FORALL, EXISTS):
        variables, body, patterns = binding(term)
        declared = " ".join(f"({quote(each.name)} {each.sort})" for each in variables)
        if not patterns:
            return [f"({term.name} ({declared}) ", (body,), ")"]
        hints = [part for pattern in patterns for part in _layout(pattern)]
        return [f"({term.name} ({declared}) (! ", (body,), *hints, "))"]
    spaced: list[str | Term] = [part for arg in term.args for part in (" ", arg)]
    if term.op is PATTERN:
        return [" :pattern (", *spaced[1:], ")"]
    head = quote(term.name)
    if count := term.op.indices:
        indices = [quote(i) if isinstance(i, str) else str(i) for i in term.indices[:count]]
        head = f"(_ {head} {' '.join(indices)})"
    if term.op.qualified:
        head = f"(as {head} {term.indices[-1]})"
    if not term.args and term.op.associative:
        return [f"({head})"]
    return [f"({head}", *spaced, ")"] if term.args else [head]
