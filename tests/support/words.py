"""Random SMT-LIB terms over strings, integers and regular expressions."""

DECLARATIONS = """
(declare-const x String) (declare-const y String) (declare-const z String)
(declare-const i Int) (declare-const j Int)
"""
FLAVOURS = ("equations", "functions", "languages", "numbers", "everything")


class Words:
    """Each flavour draws on its own operators, so that they meet one another often."""

    def __init__(self, rng, flavour):
        self.rng, self.flavour = rng, flavour
        self.letters = "019a" if flavour == "numbers" else rng.choice(["ab", "ab", "abc"])

    def _pick(self, depth, **forms):
        """One of the flavour's forms, with a term for each S, I, R and B, and a literal for L."""
        if self.flavour == "everything":
            options = [form for group in forms.values() for form in group]
        else:
            options = [*forms["common"], *forms.get(self.flavour, ())]
        makers = {"S": self.string, "I": self.integer, "R": self.regex, "B": self.atom}
        makers["L"] = lambda depth: self.literal()
        parts = self.rng.choice(options).split()
        return f"({' '.join(makers[p](depth - 1) if p in makers else p for p in parts)})"

    def text(self):
        return "".join(self.rng.choices(self.letters, k=self.rng.choice([0, 1, 1, 1, 2, 2, 3, 5])))

    def literal(self):
        return f'"{self.text()}"'

    def string(self, depth):
        if depth <= 0 or self.rng.random() < 0.3:
            return self.rng.choice("xxyyz") if self.rng.random() < 0.65 else self.literal()
        return self._pick(
            depth,
            common=["str.++ S S", "str.++ S S S"],
            functions=["str.substr S I I", "str.at S I", "str.replace S S S", "str.replace S L L"],
            numbers=["str.from_int I", "str.from_code I", "str.at S I", "str.substr S I I"],
            everything=[
                *("ite B S S", "str.replace_all S S S", "str.replace_all S L L"),
                *("str.replace_re S R S", "str.replace_re_all S R L"),
            ],
        )

    def number(self):
        large = [10, 19, 48, 57, 97, 100] if self.flavour == "numbers" else []
        return self.rng.choice(["(- 1)", "0", "0", "1", "1", "2", "3", "5", *map(str, large)])

    def integer(self, depth):
        if depth <= 0 or self.rng.random() < 0.3:
            return self.rng.choice("ij") if self.rng.random() < 0.3 else self.number()
        return self._pick(
            depth,
            common=["str.len S", "str.len S", "+ I I", "- I I"],
            functions=["str.indexof S S I", "str.indexof S L 0"],
            numbers=["str.to_int S", "str.to_int S", "str.to_code S"],
        )

    def regex(self, depth):
        if depth <= 0 or self.rng.random() < 0.15:
            if self.flavour == "everything" and self.rng.random() < 0.1:
                return f"(str.to_re {self.string(0)})"
            first, last = sorted(self.rng.choices(self.letters, k=2))
            plain = [f"(str.to_re {self.literal()})"] * 4 + [f'(re.range "{first}" "{last}")'] * 2
            return self.rng.choice([*plain, "re.allchar", "re.all"])
        least, most = self.rng.randint(0, 2), self.rng.randint(1, 4)
        forms = ["re.++ R R", "re.++ R R R", "re.union R R", "re.* R", "re.* R", "re.+ R"]
        forms += ["re.opt R", "re.inter R R", "re.comp R", "re.diff R R"]
        return self._pick(depth, common=[*forms, f"(_ re.loop {least} {most}) R"])

    def atom(self, depth=3):
        return self._pick(
            depth,
            common=["= S S", "= S S", "<= I I", "= I I"],
            equations=["= S S"] * 4,
            functions=[
                "str.contains S S",
                "str.contains S L",
                "str.prefixof S S",
                "str.suffixof S S",
            ],
            languages=["str.in_re S R"] * 7 + ["str.contains S L"],
            numbers=["str.< S S", "str.<= S S", "str.is_digit S", "str.in_re S R", "= I I"],
        )
