"""The eager approach to QF_UF: one translation to clauses, and one call to a SAT solver."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from tollens import BOOL, Cnf, Model, Sort, Term, TollensError, sat, unsat
from tollens.plugin import Outcome, Problem, subterms
from tollens_strategies.circuit import Circuit
from tollens_strategies.equalities import Equalities
from tollens_strategies.external import solve_externally, write_dimacs
from tollens_strategies.functions import Translation


def solve(problem: Problem) -> Outcome:
    if problem.cnfs:
        raise TollensError("the strategy eager takes QF_UF formulas, and these are clauses already")
    options, circuit = problem.options, Circuit(problem.budget)
    equalities = Equalities(circuit)
    translation = Translation(circuit, equalities, nested=options["eliminate"] == "bryant")
    given = problem.assertions + problem.assumptions
    formulas = [problem.rewrite(formula) for formula in given]
    terms = subterms(formulas)
    for term in terms:
        translation.add(term)
    for formula in formulas:
        circuit.require(translation.literals[formula])
    if options["encode"] == "direct":
        equalities.encode_direct()
    else:
        equalities.encode_small_domain()
    problem.count("eager.variables", circuit.variables)
    problem.count("eager.clauses", len(circuit.clauses))
    if options["dump_cnf"]:
        write_dimacs(circuit, options["dump_cnf"])
    true = _solve_clauses(problem, circuit)
    if true is None or isinstance(true, str):
        return true or problem.assumptions
    return _model(problem, terms, translation, equalities.classes(true), true)


def _solve_clauses(problem: Problem, circuit: Circuit) -> set[int] | str | None:
    """The true literals, None if there is no model, or why it is unknown."""
    if command := problem.options["sat_solver"]:
        return solve_externally(command, circuit, problem.budget)
    solver, cnf = problem.solver(seed=problem.options["seed"]), Cnf(circuit.clauses)
    solver.add(cnf)
    answer = solver.check()
    if answer is sat:
        return {*solver.model()[cnf], *range(-circuit.variables, -cnf.variables)}
    return None if answer is unsat else solver.reason_unknown


def _model(
    problem: Problem,
    terms: list[Term],
    translation: Translation,
    classes: list[list[int]],
    true: set[int],
) -> Model:
    leaders = {constant: members[0] for members in classes for constant in members}
    supplies: dict[Sort, Iterator[Any]] = {}
    elements: dict[int, Any] = {}

    def value(term: Term) -> Any:
        if term.sort is BOOL:
            return translation.literals[term] in true
        constant = next(each for each, holds in translation.cases[term].items() if holds in true)
        if (leader := leaders.get(constant, constant)) not in elements:
            elements[leader] = next(supplies.setdefault(term.sort, term.sort.values()))
        return elements[leader]

    tables: dict[Any, dict[tuple[Any, ...], Any]] = defaultdict(dict)
    for function, applications in translation.applications.items():
        for term in applications:
            tables[function][tuple(map(value, term.args))] = value(term)
    return problem.model({term: value(term) for term in terms if term.is_constant}, tables)
