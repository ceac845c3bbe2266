"""Seeded families of problems. Each function takes a random generator and a size."""

from itertools import combinations, pairwise, product


def _script(logic, sorts, assertions, preamble=""):
    declarations = [f"(declare-const {name} {sort})" for name, sort in sorts.items()]
    asserted = [f"(assert {each})" for each in assertions]
    return "\n".join([f"(set-logic {logic})", preamble, *declarations, *asserted, "(check-sat)\n"])


def _names(prefix, count):
    return [f"{prefix}{index}" for index in range(count)]


def random_cnf(rng, size):
    """Random 3-SAT at the threshold."""
    count = round(4.26 * size)
    clauses = (
        " ".join(str(rng.choice([-1, 1]) * v) for v in rng.sample(range(1, size + 1), 3))
        for _ in range(count)
    )
    return f"p cnf {size} {count}\n" + "".join(f"{clause} 0\n" for clause in clauses)


def latin_square(rng, size):
    """A quasigroup with some cells given at random."""
    elements = _names("e", size)
    cell = "(op {} {})".format
    facts = [f"(distinct {' '.join(elements)})"]
    for x, y in product(elements, repeat=2):
        facts.append(f"(or {' '.join(f'(= {cell(x, y)} {z})' for z in elements)})")
    for x in elements:
        facts.append(f"(distinct {' '.join(cell(x, y) for y in elements)})")
        facts.append(f"(distinct {' '.join(cell(y, x) for y in elements)})")
        facts.append(f"(= {cell(x, cell(x, rng.choice(elements)))} {rng.choice(elements)})")
    preamble = "(declare-sort U 0) (declare-fun op (U U) U)"
    return _script("QF_UF", dict.fromkeys(elements, "U"), facts, preamble)


def job_shop(rng, size):
    """As many jobs as machines, and a deadline near the best."""
    lengths = {f"s{j}_{m}": rng.randint(1, 9) for j, m in product(range(size), repeat=2)}
    after = "(>= (- {} {}) {})".format
    facts = []
    for job in range(size):
        steps = [f"s{job}_{machine}" for machine in rng.sample(range(size), size)]
        facts += [after(b, a, lengths[a]) for a, b in pairwise(steps)]
        facts += [after(steps[0], "zero", 0), f"(<= (- {steps[-1]} zero) {8 * size})"]
    for machine in range(size):
        for a, b in combinations([f"s{job}_{machine}" for job in range(size)], 2):
            facts.append(f"(or {after(a, b, lengths[b])} {after(b, a, lengths[a])})")
    return _script("QF_IDL", dict.fromkeys([*lengths, "zero"], "Int"), facts)


def half_spaces(rng, size):
    """Clauses of two random inequalities."""
    unknowns = _names("x", size)

    def inequality():
        signs = [rng.choice(["{}", "(- {})"]).format(rng.randint(1, 9)) for _ in range(4)]
        parts = [f"(* {c} {x})" for c, x in zip(signs, rng.sample(unknowns, 3), strict=False)]
        return f"(<= (+ {' '.join(parts)}) {signs[3]})"

    facts = [f"(or {inequality()} {inequality()})" for _ in range(7 * size)]
    return _script("QF_LRA", dict.fromkeys(unknowns, "Real"), facts)


def shuffled_stores(rng, size):
    """Writes to different indices commute."""
    sides = []
    for order in range(size), rng.sample(range(size), size):
        sides.append("(store " * size + "a" + "".join(f" i{k} e{k})" for k in order))
    sorts = dict.fromkeys(_names("i", size), "I") | dict.fromkeys(_names("e", size), "E")
    facts = [f"(distinct {' '.join(_names('i', size))})", f"(distinct {' '.join(sides)})"]
    preamble = "(declare-sort I 0) (declare-sort E 0)"
    return _script("QF_AX", sorts | {"a": "(Array I E)"}, facts, preamble)


def factoring(rng, size):
    """Two factors of `size` bits for a random odd number."""
    number = rng.getrandbits(2 * size - 2) | 1 | 1 << (2 * size - 2)
    wide = f"((_ zero_extend {size}) {{}})".format
    facts = [f"(= (bvmul {wide('x')} {wide('y')}) (_ bv{number} {2 * size}))"]
    return _script("QF_BV", dict.fromkeys("xy", f"(_ BitVec {size})"), facts)


def circles(rng, size):
    """Points in a disc that keep their distance."""
    points = [(f"x{index}", f"y{index}") for index in range(size)]
    norm = "(+ (* {0} {0}) (* {1} {1}))".format
    facts = [f"(< {norm(x, y)} {rng.randint(2, 5)})" for x, y in points]
    for (x, y), (u, v) in combinations(points, 2):
        facts.append(f"(> {norm(f'(- {x} {u})', f'(- {y} {v})')} 1)")
    return _script("QF_NRA", {name: "Real" for point in points for name in point}, facts)


HARD = {
    random_cnf: [150, 175, 200, 225],
    latin_square: [8, 11, 14, 17],
    job_shop: [6, 8, 10, 12],
    half_spaces: [5, 6, 7, 8],
    shuffled_stores: [50, 100, 150, 200],
    factoring: [10, 12, 14, 16],
    circles: [2, 3, 4],
}


# Easy families, on which time and memory should grow in step with the size.


def equality_chain(rng, size):
    names = _names("x", size)
    facts = [f"(= (f {a}) {b})" for a, b in pairwise(names)]
    facts += [f"(or (= {a} {b}) (= (f {b}) {a}))" for a, b in pairwise(names)]
    preamble = "(declare-sort U 0) (declare-fun f (U) U)"
    return _script("QF_UF", dict.fromkeys(names, "U"), facts, preamble)


def bound_chain(rng, size):
    names = _names("x", size)
    facts = [f"(<= (+ {a} {rng.randint(1, 9)}) {b})" for a, b in pairwise(names)]
    return _script("QF_LRA", dict.fromkeys(names, "Real"), facts)


def store_chain(rng, size):
    arrays = _names("a", size)
    facts = [f"(= {b} (store {a} i{k} e))" for k, (a, b) in enumerate(pairwise(arrays))]
    facts.append(f"(distinct (select {arrays[0]} j) (select {arrays[-1]} j))")
    sorts = dict.fromkeys(arrays, "(Array U U)") | dict.fromkeys([*_names("i", size), *"ej"], "U")
    return _script("QF_AX", sorts, facts, "(declare-sort U 0)")


def adder_chain(rng, size):
    names = _names("x", size // 10)
    facts = [
        f"(bvule (bvadd {a} {b}) (bvxor {a} (_ bv{rng.randrange(256)} 8)))"
        for a, b in pairwise(names)
    ]
    return _script("QF_BV", dict.fromkeys(names, "(_ BitVec 8)"), facts)


EASY = [equality_chain, bound_chain, store_chain, adder_chain]
