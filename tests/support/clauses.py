"""Random clauses, their models by brute force, and bare SAT engines to try on them."""

from functools import cache
from itertools import combinations, product

from tollens._budget import Budget
from tollens._plugins.options import CORE_OPTIONS
from tollens._sat.engine import Engine

SIMPLIFICATIONS = (
    "variable_elimination",
    "subsumption",
    "equivalent_literals",
    "probing",
    "vivification",
)


def new_engine(variables=0, clauses=(), budget=None, **options):
    defaults = {option.name: option.default for option in CORE_OPTIONS}
    engine = Engine(budget or Budget(), defaults | options)
    for _ in range(variables):
        engine.new_variable()
    for clause in clauses:
        engine.add_clause(clause)
    return engine


def random_clause(rng, variables, size=3):
    return [rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(size)]


def random_gate(rng, output, inputs):
    """The clauses that make `output` a random function of these literals, or their AND."""
    if rng.random() < 0.5:
        return [[-output, each] for each in inputs] + [[output, *(-each for each in inputs)]]
    return [
        [rng.choice((1, -1)) * output, *(s * each for s, each in zip(signs, inputs, strict=True))]
        for signs in product((1, -1), repeat=len(inputs))
    ]


def mixed_clauses(rng, variables, density=1.6):
    """Gates, equivalences and plain clauses: something for every simplification."""
    clauses = []
    for output in range(variables // 2, variables + 1):
        if rng.random() < 0.7:
            clauses += random_gate(rng, output, random_clause(rng, output - 1, rng.randint(1, 3)))
    sizes = rng.choices((2, 3, 4, 5), (1, 9, 3, 1), k=int(density * variables))
    return clauses + [random_clause(rng, variables, size) for size in sizes]


def pigeonhole(holes):
    """The number of variables, and clauses that seat one pigeon too many."""
    seats = [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return holes * (holes + 1), [*map(list, seats), *apart]


@cache
def _columns(variables):
    everything = (1 << (1 << variables)) - 1
    columns = {}
    for variable in range(1, variables + 1):
        width = 1 << (variable - 1)
        column = (1 << width) - 1
        for doubling in range(variable, variables):
            column |= column << (1 << doubling)
        columns[-variable], columns[variable] = column, everything ^ column
    return everything, columns


def models(variables, clauses, among=None):
    """The assignments that satisfy the clauses, as the bits of one int."""
    everything, columns = _columns(variables)
    found = everything if among is None else among
    for clause in clauses:
        satisfying = 0
        for literal in clause:
            satisfying |= columns[literal]
        found &= satisfying
    return found


def satisfies(truth, clauses):
    return all(any(truth(literal) for literal in clause) for clause in clauses)
