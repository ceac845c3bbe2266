import random

import z3
from flint import fmpq

from tollens_rcf.cell import Interval, Reason
from tollens_rcf.conjunction import Conflict, Conjunction
from tollens_rcf.covering import Covering
from tollens_rcf.effort import Effort
from tollens_rcf.formula import EQ, GE, GT, LE, LT, NE, Atom, atom
from tollens_rcf.point import Point
from tollens_rcf.polynomial import constant, from_terms, generator

X, Y, Z = map(generator, range(3))


def random_atom(rng, variables):
    """Mostly with no constant term, so that it often vanishes on a whole fibre."""
    terms = [
        ([(rng.randrange(variables), 1) for _ in range(rng.choice([0, 1, 2, 2, 2, 2, 2, 3]))], sign)
        for sign in rng.choices([fmpq(1), fmpq(-1), fmpq(2)], k=rng.randint(1, 3))
    ]
    return atom(from_terms(terms), rng.choice([EQ, EQ, EQ, NE, LT, GT, LE, GE]))


def is_satisfiable_by_z3(atoms):
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=300)
    for polynomial, relation in atoms:
        total = sum(
            z3.Product([z3.RealVal(str(c)), *(z3.Real(f"x{v}") for v, n in m for _ in range(n))])
            for m, c in polynomial.terms
        )
        signs = {LT: total < 0, EQ: total == 0, GT: total > 0}
        solver.add(z3.Or([case for sign, case in signs.items() if sign & relation]))
    return solver.check() == z3.sat


def check_random_conjunction(seed, effort):
    rng = random.Random(seed)
    variables = rng.randint(3, 5)
    atoms = [random_atom(rng, variables) for _ in range(rng.randint(3, 7))]
    atoms = [each for each in atoms if isinstance(each, Atom)]
    with effort.allowance(5000):
        try:
            conjunction = Conjunction(atoms, effort)
            if seed % 4 == 0:
                conjunction.simplify()
            conjunction.solve({}, attempt=seed % 5)
        except Conflict as conflict:
            assert not is_satisfiable_by_z3([atoms[place] for place in conflict.places]), seed


def test_each_conflict_is_unsatisfiable_by_itself_even_where_polynomials_vanish():
    effort = Effort()
    for seed in range(150):
        check_random_conjunction(seed, effort)
    assert effort.counts["nullifications"] > 10
    assert effort.counts["covering_conflicts"] > 20


def test_a_conflict_leaves_out_constraints_that_play_no_part():
    one = constant(1)
    constraints = [atom(Z * Z - X, GT), atom(X * X + Y * Y - one, LT), atom(X * Y - one, GT)]
    assert Covering(Effort()).search([0, 1, 2], constraints).origins == 0b110


def test_a_polynomial_that_vanishes_on_a_fibre_keeps_its_order_by_its_derivatives():
    """Over x = y = 0, this has order 2 at z = 1 and order 1 elsewhere."""
    polynomial, point = X * (Z - constant(1)) + Y * Y, Point(Effort())
    for variable in range(3):
        point.push(variable, fmpq(0))
    for order, upper in (False, None), (True, 1):
        reason = Reason()
        reason.keep([polynomial], order)
        assert Interval(point, 2, reason).upper == upper
