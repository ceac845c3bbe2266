"""Functions that a model gives by a formula, which may be recursive."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tollens._running import poll
from tollens._terms.boolean import ITE
from tollens._terms.operator import Operator, Value
from tollens._terms.term import Term
from tollens._terms.walk import substitute


class Rule:
    def __init__(self, parameters: Sequence[Term], body: Term) -> None:
        self.parameters, self.body = tuple(parameters), body
        self.results: dict[tuple[Any, ...], Any] = {}

    def expand(self, args: tuple[Any, ...]) -> Term:
        pairs = zip(self.parameters, args, strict=True)
        return substitute(self.body, {each: Value(arg, each.sort) for each, arg in pairs})


def apply_rule(
    rules: Mapping[Operator, Rule],
    evaluate: Callable[[Term], Any],
    function: Operator,
    args: tuple[Any, ...],
) -> Any:
    """Evaluate a call. Only the chosen branch of an `ite` is entered, so that recursion ends."""
    values: dict[Term, Any] = {}
    stack = [root := rules[function].expand(args)]
    while stack:
        poll()
        term = stack[-1]
        needed = term.args[:1] if term.op is ITE else term.args
        if missing := [arg for arg in needed if arg not in values]:
            stack += missing
            continue
        given, rule = tuple(values[arg] for arg in needed), rules.get(term.op)
        if rule is not None and given in rule.results:
            values[stack.pop()] = rule.results[given]
        elif rule is None and term.op is not ITE:
            step = [Value(values[arg], arg.sort) for arg in needed]
            values[stack.pop()] = evaluate(term.with_args(step) if step else term)
        elif (result := rule.expand(given) if rule else term.args[2 - given[0]]) not in values:
            stack.append(result)
        else:
            values[stack.pop()] = values[result]
            if rule is not None:
                rule.results[given] = values[result]
    return values[root]
