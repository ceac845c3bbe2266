"""The occurs check: no value is a part of itself."""

from collections.abc import Callable, Iterator, Mapping

from tollens import Term


def find_cycle(
    constructors: Mapping[Term, Term], find: Callable[[Term], Term], poll: Callable[[], None]
) -> list[tuple[Term, Term]]:
    """The links of a cycle, if there is one: each a field, and the constructor term it equals."""
    finished: set[Term] = set()
    for start in constructors:
        if start in finished:
            continue
        depths = {start: 0}
        links: list[tuple[Term, Term]] = []
        stack: list[Iterator[Term]] = [iter(constructors[start].args)]
        while stack:
            if (field := next(stack[-1], None)) is None:
                poll()
                stack.pop()
                finished.add(depths.popitem()[0])
                del links[-1:]
            elif (root := find(field)) in constructors and root not in finished:
                links.append((field, constructors[root]))
                if root in depths:
                    return links[depths[root] :]
                depths[root] = len(links)
                stack.append(iter(constructors[root].args))
    return []
