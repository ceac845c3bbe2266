"""Random bit-vector terms as SMT-LIB text, over every operator and rich in corner cases."""

UNARY = ["bvnot", "bvneg"]
COMMON = ["bvadd", "bvadd", "bvsub", "bvmul", "bvand", "bvor", "bvxor"]
RARE = [
    "bvudiv",
    "bvurem",
    "bvsdiv",
    "bvsrem",
    "bvsmod",
    "bvshl",
    "bvlshr",
    "bvashr",
    "bvnand",
    "bvnor",
    "bvxnor",
]
ORDERS = ["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"]
OVERFLOWS = ["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvumulo", "bvsmulo", "bvsdivo"]


class Generator:
    """With `mixed`, terms also apply uninterpreted functions and read arrays."""

    def __init__(self, rng, *, constants=2, widths=(1, 2, 3, 4, 5, 8), mixed=False):
        self.rng, self.constants, self.mixed = rng, constants, mixed
        self.widths = sorted(set(rng.choices(widths, k=2)))
        self.deepest = rng.randint(1, 3)
        self.earlier = {}
        lines = ["(declare-const p Bool) (declare-const q Bool)"]
        for width in self.widths:
            sort = f"(_ BitVec {width})"
            lines += [f"(declare-const x{width}_{n} {sort})" for n in range(constants)]
            if mixed:
                index = f"(_ BitVec {self.widths[0]})"
                lines.append(f"(declare-fun f{width} ({index}) {sort})")
                lines += [f"(declare-const a{width}_{n} (Array {index} {sort}))" for n in range(2)]
        self.declarations = "\n".join(lines)

    def value(self, width):
        rng = self.rng
        power = 1 << rng.randrange(width)
        corners = [0, 1, -1, -2, 1 << width - 1, (1 << width - 1) - 1, power, power - 1, -power]
        value = rng.choice([*corners, rng.getrandbits(width), rng.getrandbits(width)]) % 2**width
        return rng.choice([f"(_ bv{value} {width})", f"#b{value:0{width}b}"])

    def constant(self, width):
        own = width if width in self.widths else self.rng.choice(self.widths)
        return self.resized(f"x{own}_{self.rng.randrange(self.constants)}", own, width)

    def resized(self, term, width, wanted):
        if wanted < width:
            low = self.rng.choice([0, width - wanted, self.rng.randint(0, width - wanted)])
            return f"((_ extract {low + wanted - 1} {low}) {term})"
        kind = self.rng.choice(["zero", "sign"])
        return term if wanted == width else f"((_ {kind}_extend {wanted - width}) {term})"

    def term(self, width, depth):
        """Often one that has occurred before, so that rules about repeats get their turn."""
        rng, earlier = self.rng, self.earlier.setdefault(width, [])
        if earlier and rng.random() < 0.2:
            return rng.choice(earlier[-4:])
        if depth <= 0 or rng.random() < 0.15:
            return self.constant(width) if rng.random() < 0.65 else self.value(width)
        term = self.application(width, depth - 1)
        if len(term) < 300:
            earlier.append(term)
        return term

    def application(self, width, depth):
        rng, choice = self.rng, self.rng.random()

        def term(bits=width):
            return self.term(bits, depth)

        if self.mixed and width in self.widths and rng.random() < 0.5:
            head = f"f{width}" if choice < 0.4 else f"select {self.array(width, depth)}"
            return f"({head} {term(self.widths[0])})"
        if choice < 0.35:
            name = rng.choice(COMMON)
            count = 2 if name == "bvsub" else rng.choice([2, 2, 2, 3])
            return f"({name} {' '.join(term() for _ in range(count))})"
        if choice < 0.5:
            return f"({rng.choice(RARE)} {term()} {term()})"
        if choice < 0.6:
            return f"({rng.choice(UNARY)} {term()})"
        if choice < 0.67:
            return f"(ite {self.atom(depth)} {term()} {term()})"
        if choice < 0.72:
            return f"(ite {self.atom(depth)} {self.value(width)} {self.value(width)})"
        if choice < 0.75:
            return f"((_ rotate_{rng.choice(['left', 'right'])} {rng.randrange(9)}) {term()})"
        if choice < 0.77:
            count = rng.choice([count for count in range(1, width + 1) if width % count == 0])
            return f"((_ repeat {count}) {term(width // count)})"
        if choice < 0.87 and width > 1:
            split = rng.randint(1, width - 1)
            return f"(concat {term(width - split)} {term(split)})"
        other = rng.choice([*self.widths, width + 1, max(1, width - 1)])
        if choice < 0.82:
            return f"(bvcomp {term(other)} {term(other)})"
        if choice < 0.87:
            return f"({rng.choice(['bvredor', 'bvredand'])} {term(other)})"
        return self.resized(term(other), other, width)

    def array(self, width, depth):
        if depth <= 0 or self.rng.random() < 0.4:
            return f"a{width}_{self.rng.randrange(2)}"
        index, element = self.term(self.widths[0], depth - 1), self.term(width, depth - 1)
        return f"(store {self.array(width, depth - 1)} {index} {element})"

    def atom(self, depth=None):
        rng, choice = self.rng, self.rng.random()
        width, depth = rng.choice(self.widths), self.deepest if depth is None else depth
        if choice < 0.05:
            return rng.choice("pq")
        if self.mixed and choice < 0.15:
            return f"(= {self.array(width, depth)} {self.array(width, depth)})"
        relation = "=" if choice < 0.55 else rng.choice(ORDERS if choice < 0.85 else OVERFLOWS)
        if choice > 0.98:
            return f"(bvnego {self.term(width, depth)})"
        if choice > 0.96:
            return f"(distinct {' '.join(self.term(width, depth) for _ in range(4))})"
        return f"({relation} {self.term(width, depth)} {self.term(width, depth)})"

    def polynomial(self, width, depth):
        rng = self.rng
        if depth == 0:
            return rng.choice([f"x{width}_0", f"x{width}_1", f"x{width}_2", self.value(width)])
        a, b = (self.polynomial(width, rng.randrange(depth)) for _ in range(2))
        others = [f"(bvnot {a})", f"(bvshl {a} (_ bv1 {width}))", f"(bvshl {a} {b})"]
        others += [f"(bvurem {a} {b})", f"(bvmul {b} (bvudiv {a} {b}))"]
        return rng.choice([f"(bvadd {a} {b})", f"(bvsub {a} {b})", f"(bvmul {a} {b})"] * 3 + others)

    def definitions(self):
        """A script of equations, guarded or not, that is asked about and then extended."""
        rng, lines = self.rng, [self.declarations]
        for _ in range(rng.randint(1, 7)):
            width, choice = rng.choice(self.widths), rng.random()
            target, guard = self.constant(width), self.atom(0)
            a, b = self.term(width, 1), self.term(width, 1)
            if choice < 0.15:
                formula = f"(and (=> {guard} (= {target} {a})) (or {guard} (= {target} {b})))"
            elif choice < 0.17:
                formula = f"(ite {guard} (= {target} {a}) (= {b} {target}))"
            elif choice < 0.2:
                first = f"(ite {guard} (= {target} {a}) {self.atom()})"
                formula = f"(and {first} (or {guard} (= {b} {target})))"
            elif choice < 0.24:
                part = rng.randint(1, width)
                formula = f"(= {self.resized(target, width, part)} {self.term(part, 1)})"
            elif choice < 0.28:
                formula = f"(= (concat {target} {self.constant(width)}) {self.term(2 * width, 1)})"
            elif choice < 0.35:
                formula = f"(= {self.resized(target, width, 1)} {self.value(1)})"
            elif choice < 0.6:
                relation = rng.choice(["=", "distinct", "bvult"])
                formula = f"({relation} {self.polynomial(width, 3)} {self.polynomial(width, 3)})"
            else:
                formula = self.atom() if choice < 0.85 else f"(not {self.atom()})"
            lines.append(f"(assert {formula})")
        return "\n".join([*lines, "(check-sat)", f"(assert {self.atom()})", "(check-sat)"])
