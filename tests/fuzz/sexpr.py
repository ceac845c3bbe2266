"""SMT-LIB text as nested lists of tokens."""

import re
from itertools import accumulate

_TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"(?:[^"]|"")*"|[()]|[^\s()]+')


def parse(text):
    stack = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        elif token[0] != ";":
            stack[-1].append(token)
    return stack[0]


def depth(text):
    steps = ((token == "(") - (token == ")") for token in _TOKEN.findall(text))
    return max(accumulate(steps), default=0)


def show(tree):
    return tree if isinstance(tree, str) else f"({' '.join(map(show, tree))})"


def script_text(commands):
    return "\n".join(map(show, commands)) + "\n"


def places(tree, path=()):
    """(path, subtree) for everything that is an argument of something, outermost first."""
    if isinstance(tree, list) and tree[:1] not in (["_"], ["as"]):
        for index, child in enumerate(tree[1:], start=1):
            yield (*path, index), child
            yield from places(child, (*path, index))


def replaced(tree, path, new):
    if not path:
        return new
    return [*tree[: path[0]], replaced(tree[path[0]], path[1:], new), *tree[path[0] + 1 :]]
