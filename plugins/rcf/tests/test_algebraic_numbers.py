import math
import operator
import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpz_poly

from tollens import TollensError
from tollens_rcf.algebraic import Algebraic, exported, imported, root_of
from tollens_rcf.effort import Effort
from tollens_rcf.point import Point
from tollens_rcf.polynomial import constant, generator
from tollens_rcf.roots import between, real_roots

X, Y, Z, W = map(generator, range(4))


def sqrt(number):
    return root_of([-number, 0, 1], 2)


def random_number(rng):
    while True:
        coefficients = [rng.randint(-6, 6) for _ in range(rng.randint(2, 4))] + [rng.randint(1, 3)]
        if count := len(real_roots(fmpz_poly(coefficients), Effort())):
            return root_of(coefficients, rng.randint(1, count))


def point_at(*values):
    point = Point(Effort())
    for variable, value in enumerate(values):
        point.push(variable, imported(value))
    return point


def test_roots_are_those_that_flint_finds_among_the_complex_ones():
    rng = random.Random(0)
    for _ in range(200):
        size = rng.choice([3, 100, 10**12])
        polynomial = fmpz_poly([rng.randint(-size, size) for _ in range(rng.randint(1, 9))] + [1])
        polynomial *= fmpz_poly([rng.randint(-3, 3), rng.randint(1, 3)]) ** rng.randint(0, 2)
        expected = sorted(float(r.real) for r, _ in polynomial.complex_roots() if r.imag == 0)
        assert [float(exported(r)) for r in real_roots(polynomial, Effort())] == pytest.approx(
            expected
        )


def test_very_close_roots_are_told_apart():
    mignotte = fmpz_poly([0] * 15 + [1]) - 2 * fmpz_poly([-1, 1000]) ** 2
    first, second, _ = real_roots(mignotte, Effort())
    assert first < between(first, second) < second
    assert float(exported(first)) == pytest.approx(float(exported(second)), abs=1e-18)


def test_arithmetic_agrees_with_floats_and_undoes_itself_exactly():
    rng = random.Random(1)
    inverse = {operator.add: operator.sub, operator.mul: operator.truediv}
    for _ in range(60):
        first, second = random_number(rng), rng.choice([random_number(rng), Fraction(-2, 3), 5])
        assert (first < second) == (float(first) < float(second)) == (second > first)
        assert math.floor(first) == math.floor(float(first))
        for forward, backward in inverse.items() if second else ():
            result = forward(second, first)
            assert float(result) == pytest.approx(forward(float(first), float(second)))
            assert backward(result, second) == first
            assert hash(backward(result, second)) == hash(first)


def test_a_rational_result_is_a_fraction():
    for result in sqrt(2) * sqrt(8), sqrt(2) ** 4, 4 + sqrt(3) - sqrt(3), sqrt(32) / sqrt(2):
        assert type(result) is Fraction and result == 4
    assert 2 / sqrt(2) == sqrt(2) == abs(-sqrt(2)) != 1
    with pytest.raises(ZeroDivisionError):
        sqrt(2) / 0


def test_numbers_from_many_fields_are_compared_without_a_minimal_polynomial():
    roots = [root_of([-prime, -1, 0, 0, 0, 0, 0, 1], 1) for prime in (2, 3, 5, 7, 11, 13)]
    total = sum(roots)
    assert total > 7 and total - sum(roots[1:]) == roots[0]
    assert len({total, sum(reversed(roots))}) == 1


def test_a_number_prints_and_pickles():
    assert str(sqrt(2)) == "(root-obj (+ (^ x 2) (- 2)) 2)"
    assert (sqrt(2) + sqrt(3)).coefficients == (1, 0, -10, 0, 1)
    assert repr(sqrt(2)) == "root_of([-2, 0, 1], 2)"
    assert isinstance(copy := pickle.loads(pickle.dumps(sqrt(2))), Algebraic) and copy == sqrt(2)


@pytest.mark.parametrize(("coefficients", "index"), [([1, 0, 1], 1), ([0], 1), ([-2, 0, 1], 0)])
def test_a_root_that_does_not_exist_is_an_error(coefficients, index):
    with pytest.raises(TollensError, match="root"):
        root_of(coefficients, index)


def test_signs_are_exact_at_several_irrational_coordinates():
    point = point_at(sqrt(2), sqrt(3), sqrt(2) + sqrt(3))
    tiny = constant(fmpq(1, 10**200))
    assert [point.sign(X + Y - Z + offset) for offset in (-tiny, tiny * 0, tiny)] == [-1, 0, 1]
    assert point.sign(Z * Z - X * Y * 2 - constant(5)) == 0


def test_roots_above_a_point_leave_out_those_of_its_conjugates():
    point = point_at(sqrt(2), sqrt(2), 3)
    assert point.roots(W - X - Y, 3) == [imported(sqrt(8))]
    assert point.roots((W - X) * (W - Y), 3) == [imported(sqrt(2))]
    assert point.roots(W * W + X, 3) == []
    assert point.roots((X - Y) * W + Z, 3) == []
    assert point.roots((X - Y) * W, 3) is None
    assert point.roots((X + Y) * (W - Z), 3) == [3]  # it is zero throughout at a conjugate
