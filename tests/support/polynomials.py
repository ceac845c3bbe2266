"""Random text about polynomials, and a comparison with z3 that allows either to give up."""

from scripts import random_formula, replies, z3_answers

NAMES = ("x", "y", "z")
DECLARATIONS = "(declare-const p Bool) " + " ".join(f"(declare-const {n} Real)" for n in NAMES)


class Grammar:
    """`extras` may hold "ite", "/", "f" for a function, and "n" for an integer."""

    def __init__(self, rng, degree=2, extras=()):
        self.rng, self.degree, self.extras = rng, degree, extras

    def number(self):
        return self.rng.choice(["1.0", "1.0", "2.0", "3.0", "(- 1.0)", "(- 1.0)", "(- 2.0)", "0.5"])

    def factor(self, names):
        rng = self.rng
        if not self.extras or rng.random() < 0.8:
            return rng.choice(names)
        first, second = rng.choice(names), rng.choice([*names, "1.0", "0.0"])
        return {
            "ite": f"(ite (< {first} {second}) {rng.choice(names)} {self.number()})",
            "/": f"(/ {second} {first})",
            "f": f"(f (+ {first} {second}))",
            "n": "(to_real n)",
        }[rng.choice(self.extras)]

    def polynomial(self, names):
        terms = []
        for _ in range(self.rng.randint(1, 3)):
            factors = [self.factor(names) for _ in range(self.rng.randint(1, self.degree))]
            terms.append(f"(* {self.number()} {' '.join(factors)})")
        return f"(+ {' '.join(terms)} {self.rng.choice(['0.0', self.number()])})"

    def atom(self, names=NAMES, flags=("p",)):
        if self.rng.random() < 0.05:
            return self.rng.choice(flags)
        relation = self.rng.choice(["<", "<=", ">", ">=", "=", "="])
        return f"({relation} {self.polynomial(names)} 0.0)"

    def quantified(self, names, depth, flags=("p",)):
        rng, name = self.rng, f"v{depth}"
        sort = "Bool" if rng.random() < 0.1 else "Real"
        if sort == "Real":
            names = [*names, name, name]
        else:
            flags = [name]

        def part():
            if depth > 1 and rng.random() < 0.35:
                return self.quantified(names, depth - 1, flags)
            return self.atom(names, flags)

        body = random_formula(rng, part, rng.choice([1, 1, 2]))
        return f"({rng.choice(['forall', 'exists'])} (({name} {sort})) {body})"


def agreed_answers(script, seconds=1, **options):
    """The answers that both solvers give. They must not differ, nor Tollens blame itself."""
    reasons = []
    found = replies(
        f"(set-option :timeout {int(1000 * seconds)})" + script, reasons=reasons, **options
    )
    assert not any("bug" in reason for reason in reasons), f"{reasons}\n{script}"
    expected = z3_answers(f"(set-option :timeout {int(300 * seconds)})" + script)
    assert len(found) == len(expected) and set(found) <= {"sat", "unsat", "unknown"}, (
        f"{found}\n{script}"
    )
    pairs = [pair for pair in zip(found, expected, strict=True) if "unknown" not in pair]
    assert all(ours == theirs for ours, theirs in pairs), f"{found} {expected}\n{script}"
    return [ours for ours, _ in pairs]
