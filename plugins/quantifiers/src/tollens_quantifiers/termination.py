"""Which recursive definitions terminate, and so have a solution whatever else the model says.

Calls that lie on a cycle must go down in some measure: an integer that their conditions bound
below, or a datatype parameter, by its selectors. Once some do, and none goes up, those are set
aside and the rest need another measure, which makes the order lexicographic.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from tollens import FreshConst, Term, substitute, unsat
from tollens.plugin import AND, FALSE, ITE, NOT, OR, TRUE, Context, Operator, subterms
from tollens_quantifiers.axioms import Definition
from tollens_quantifiers.formulas import callers_in

_FLOOR = -(2**256)  # any bound will do
_MOST_STEPS = 20_000
_MOST_COMBINATIONS = 64


class _Call(NamedTuple):
    caller: Definition
    term: Term
    condition: Term


def terminating(definitions: Sequence[Definition], context: Context) -> dict[Definition, Term]:
    """Those that terminate, each with a result that has only `ite` above its guarded calls."""
    counts = Counter(definition.call.op for definition in definitions)
    plain = {d.call.op: d for d in definitions if counts[d.call.op] == 1 and not d.is_nested}
    results = {each: _guarded(each.result, set(plain)) for each in plain.values()}
    # One that cannot be analysed might close a cycle that is not seen here.
    if len(plain) < len(definitions):
        return {}
    try:
        calls = [call for each in results for call in _calls(each, results[each], set(plain))]
    except OverflowError:
        return {}
    doubtful: set[Operator] = set()
    while cycles := _on_a_cycle(calls):
        descending = _descending(cycles, plain, context)
        if not descending:
            doubtful.update(call.term.op for call in cycles)
        settled = {id(call) for call in descending or cycles}
        calls = [call for call in calls if id(call) not in settled]
    return {each: result for each, result in results.items() if each.call.op not in doubtful}


def _guarded(result: Term, functions: set[Operator]) -> Term:
    """In `and` and `or`, the arguments without a call become the condition for the others."""
    new: dict[Term, Term] = {}
    calling = callers_in(result, functions)
    for term in subterms([result]):
        new[term] = term.with_args([new[arg] for arg in term.args]) if term in calling else term
        if term in calling and (term.op is AND or term.op is OR):
            guard = term.op(*(arg for arg in term.args if arg not in calling))
            rest = term.op(*(new[arg] for arg in term.args if arg in calling))
            new[term] = ITE(guard, rest, FALSE) if term.op is AND else ITE(guard, TRUE, rest)
    return new[result]


def _calls(caller: Definition, result: Term, functions: set[Operator]) -> Iterator[_Call]:
    calling = callers_in(result, functions)
    stack, seen = [(result, TRUE)], set()
    while stack:
        term, condition = stack.pop()
        if term not in calling or (term.id, condition.id) in seen:
            continue
        seen.add((term.id, condition.id))
        if len(seen) > _MOST_STEPS:
            raise OverflowError
        if term.op in functions:
            yield _Call(caller, term, condition)
        if term.op is ITE:
            test, then, otherwise = term.args
            stack += [(test, condition), (then, condition & test), (otherwise, condition & ~test)]
        else:
            stack += [(arg, condition) for arg in term.args]


def _on_a_cycle(calls: list[_Call]) -> list[_Call]:
    """The calls among one group of functions that all lead to one another."""
    callees: dict[Operator, set[Operator]] = {}
    for call in calls:
        callees.setdefault(call.caller.call.op, set()).add(call.term.op)

    def reach(start: Operator) -> set[Operator]:
        found, pending = set[Operator](), [start]
        while pending:
            new = callees.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    for function in callees:
        if function in (reached := reach(function)):
            group = {other for other in reached if function in reach(other)}
            return [
                call for call in calls if call.caller.call.op in group and call.term.op in group
            ]
    return []


def _descending(
    calls: list[_Call], definitions: dict[Operator, Definition], context: Context
) -> list[_Call]:
    """The calls that go down in a measure in which none goes up."""
    callers = list(dict.fromkeys(call.caller for call in calls))
    for choice in islice(product(*map(_measures, callers)), _MOST_COMBINATIONS):
        measures, descending = dict(zip(callers, choice, strict=True)), []
        for call in calls:
            callee = definitions[call.term.op]
            arguments = dict(zip(callee.variables, call.term.args, strict=True))
            down, level = _order(substitute(measures[callee], arguments), measures[call.caller])
            if _follows(call, down, context):
                descending.append(call)
            elif not _follows(call, level, context):
                break
        else:
            if descending:
                return descending
    return []


def _measures(definition: Definition) -> list[Term]:
    found = [each for each in definition.variables if each.sort.theory in ("lia", "datatypes")]
    for part in subterms([definition.result]):
        if part.op.name == "<=" and part.has_variables and part.args[0].sort.theory == "lia":
            gap = part.args[0] - part.args[1]
            if not any(each.op.theory == "euf" for each in subterms([gap])):
                found += [gap, -gap]
    return found


def _order(after: Term, before: Term) -> tuple[Term, Term]:
    """Conditions under which a measure has gone down, and under which it has not gone up."""
    if after.sort.theory == before.sort.theory == "lia":
        return (after < before) & (before > _FLOOR), after <= before
    if after is before:
        return FALSE, TRUE
    conditions = []
    while after.op.theory == "datatypes" and after.op.partial:
        from tollens_datatypes import IsSpecified

        conditions.append(IsSpecified(after))
        after = after.args[0]
    return AND(*conditions) if after is before else FALSE, FALSE


def _follows(call: _Call, claim: Term, context: Context) -> bool:
    if claim is TRUE or claim is FALSE:
        return claim is TRUE
    constants = {variable: FreshConst(variable.sort) for variable in call.caller.variables}
    answer = context.solver().check(substitute(call.condition & NOT(claim), constants))
    context.poll()
    return answer is unsat
