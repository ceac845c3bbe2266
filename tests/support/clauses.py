"""Random clauses, their models by brute force, and bare SAT engines to try on them."""

from functools import cache
from itertools import combinations, product
from random import Random

from scripts import random_script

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
    """Clauses that seat one pigeon too many. Above about 12 holes, no search ends."""
    seats = [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)]
    return [*map(list, seats), *apart]


def as_dimacs(clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def as_assertions(clauses):
    names = sorted({abs(literal) for clause in clauses for literal in clause})
    lines = [f"(declare-const v{name} Bool)" for name in names]
    for clause in clauses:
        literals = (f"v{each}" if each > 0 else f"(not v{-each})" for each in clause)
        lines.append(f"(assert (or {' '.join(literals)}))")
    return "\n".join([*lines, ""])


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


def follows_by_propagation(clause, clauses):
    """Whether unit propagation refutes the negation of the clause."""
    true, size = {-literal for literal in clause}, -1
    while size != len(true):
        size = len(true)
        for other in clauses:
            if true.isdisjoint(other):
                rest = {literal for literal in other if -literal not in true}
                if not rest:
                    return True
                true |= rest if len(rest) == 1 else set()
    return any(-literal in true for literal in true)


def random_problem(seed, arithmetic=False, steps=20):
    """An SMT-LIB script in QF_UF, or with reals in place of the declared sort."""
    rng = Random(seed)
    sort = "Real" if arithmetic else "U"
    declarations = "(declare-sort U 0)(declare-const p Bool)"
    declarations += "".join(f"(declare-const {name} {sort})" for name in "abc")
    declarations += f"(declare-fun f ({sort}) {sort})(declare-fun q ({sort} Bool) Bool)"

    def term():
        name = rng.choice("abc")
        return rng.choice([name, name, f"(f {name})", f"(f (f {name}))", f"(ite p a {name})"])

    def atom():
        relation = rng.choice(["=", "<", "<="]) if arithmetic else "="
        return rng.choice([f"(q {term()} p)", *[f"({relation} {term()} {term()})"] * 5])

    return random_script(rng, declarations, atom, steps=steps, depth=1)
