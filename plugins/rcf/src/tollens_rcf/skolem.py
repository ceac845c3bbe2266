"""Skolemisation: an existential over the reals with no universal around it gets constants."""

from tollens import FreshConst, Term, substitute
from tollens.plugin import AND, EXISTS, FORALL, NOT, OR, Batch, binding
from tollens_rcf.plugin import is_about_reals


def witnessed(quantifier: Term) -> Term:
    """Its body, with a new constant for each variable."""
    variables, body, _ = binding(quantifier)
    return substitute(body, {each: FreshConst(each.sort, str(each.name)) for each in variables})


def skolemise(batch: Batch) -> None:
    done: dict[tuple[Term, bool], Term] = {}
    parts: dict[tuple[Term, bool], list[tuple[Term, bool]]] = {}
    stack = [(assertion, True) for assertion in batch.assertions]
    while stack:
        batch.poll()
        term, positive = task = stack[-1]
        if task not in parts:
            parts[task] = []
            if term.has_variables and term.op in (AND, OR, NOT):
                parts[task] = [(arg, positive != (term.op is NOT)) for arg in term.args]
            elif term.op is (EXISTS if positive else FORALL) and is_about_reals(term):
                parts[task] = [(witnessed(term), positive)]
                batch.count("skolemised_quantifiers")
            stack += parts[task]
        elif stack.pop() not in done:
            if args := [done[part] for part in parts[task]]:
                term = term.with_args(args) if term.op in (AND, OR, NOT) else args[0]
            done[task] = term
    batch.assertions = [done[assertion, True] for assertion in batch.assertions]
