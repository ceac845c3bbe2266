"""Random scripts and options, and mutations of given scripts."""

import re
from contextlib import contextmanager

from grammar import (
    DIFFERENCES,
    LITERALS,
    LOGICS,
    NONLINEAR,
    PREAMBLES,
    PRODUCTIONS,
    RECURSIONS,
    REGEXES,
    SORTS,
)
from scripts import random_script
from sexpr import parse, places, replaced

from tollens._plugins.catalog import Catalog

_HOLE = re.compile(r"<(\w+)>")
_ALIKE = [["and", "or", "xor", "=>"], ["=", "distinct"], ["+", "-"], *LITERALS.values()]
# These make small scripts take the paths that only large ones take by default.
_EXTREMES = {"upkeep_interval": [1, 3, 10], "bv_abstraction": [2, 4], "bv_local_search": [0]}
_STRATEGIES = {"QF_UF": ["offline", "dnf", "eager"]}


class Generator:
    """Each script uses a random part of its logic, which finds more than using all of it does."""

    def __init__(self, rng, logic, spare_unknowns=0):
        names, self.features = LOGICS[logic]
        self.rng, self.sorts = rng, ["Bool", *names.split()]
        self.element = "Int" if "Int" in self.sorts else "Colour"
        self.unknowns = {
            sort: [
                f"{sort.lower()}{index}"
                for index in range(
                    rng.randint(2, 3 if "p" in self.features else 4) + spare_unknowns
                )
            ]
            for sort in self.sorts
        }
        self.lines = [
            PREAMBLES[s].format(element=self.element) for s in PREAMBLES if s in self.sorts
        ]
        for sort, unknowns in self.unknowns.items():
            self.lines += [f"(declare-const {name} {SORTS[sort]})" for name in unknowns]
        share = rng.choice([0.4, 0.7, 1])
        rules = [rule for rule in PRODUCTIONS if rng.random() < share]
        rules = DIFFERENCES.copy() if "d" in self.features else rules
        rules += NONLINEAR if "p" in self.features else []
        rules += [
            (sort, f"(ite <Bool> <{sort}> <{sort}>)") for sort in self.sorts if rng.random() < 0.5
        ]
        for sort in self.sorts[1:]:
            rules += [("Bool", f"(= <{sort}> <{sort}>)")] * 3
            rules += [("Bool", f"(distinct {f' <{sort}>' * rng.randint(2, 4)})")]
        for index in range(4 if "f" in self.features else 0):
            rules += [self._function(f"f{index}")] * 3
        self.rules = {sort: [] for sort in self.sorts}
        for result, text in rules:
            result, text = (part.replace("Element", self.element) for part in (result, text))
            if {result, *_HOLE.findall(text)} <= {*self.sorts, *LITERALS}:
                self.rules[result].append(text)
        self.depth, self.binders = rng.randint(2, 3 if "p" in self.features else 4), 0
        self._confine()
        if rng.random() < 0.2:
            self._define("macro", rng.choice(self.sorts))
        for index in range(rng.randint(1, 2) if "r" in self.features else 0):
            self._define(f"g{index}", rng.choice(self.sorts[1:]), is_recursive=True)

    def _confine(self):
        """Now and then, leave the integers or a declared sort only a few values."""
        rng = self.rng
        if "Int" in self.sorts and rng.random() < 0.25:
            widest = rng.choice([1, 2, 5])
            for name in self.unknowns["Int"]:
                low = rng.choice([0, 0, 1, 2])
                self.lines.append(f"(assert (<= {low} {name} {low + rng.randint(1, widest)}))")
        if "q" in self.features and "U" in self.sorts and rng.random() < 0.5:
            elements = " ".join(f"(= v {name})" for name in self.unknowns["U"][: rng.randint(1, 3)])
            self.lines.append(f"(assert (forall ((v U)) (or false {elements})))")

    def _function(self, name):
        result, *domain = self.rng.choices(self.sorts + self.sorts[1:], k=self.rng.randint(2, 3))
        self.lines.append(
            f"(declare-fun {name} ({' '.join(SORTS[s] for s in domain)}) {SORTS[result]})"
        )
        return result, f"({name} {' '.join(f'<{sort}>' for sort in domain)})"

    def _define(self, name, first, is_recursive=False):
        """A function of two parameters, which later terms may call."""
        second, result = self.rng.choices(self.sorts, k=2)
        with self._bound({"p": first, "q": second}):
            body = self.atom() if result == "Bool" else self.term(result, 2)
            if is_recursive:
                end, smaller = RECURSIONS[first]
                with self._bound({f"({name} {smaller} {self.term(second, 1)})": result}):
                    body = f"(ite {end} {body} {self.term(result, 2)})"
        command = "define-fun-rec" if is_recursive else "define-fun"
        parameters = f"((p {SORTS[first]}) (q {SORTS[second]}))"
        self.lines.append(f"({command} {name} {parameters} {SORTS[result]} {body})")
        self.rules[result] += [f"({name} <{first}> <{second}>)"] * 4

    @contextmanager
    def _bound(self, sorts):
        """Meanwhile, these names are likely leaves."""
        for name, sort in sorts.items():
            self.unknowns[sort] += [name] * 3
        yield
        for sort in sorts.values():
            del self.unknowns[sort][-3:]

    def _fill(self, production, depth):
        return _HOLE.sub(lambda hole: self.term(hole[1], depth - 1), production)

    def term(self, sort, depth):
        rng = self.rng
        if sort == "regex" and depth >= 0 and rng.random() < 0.5:
            return self._fill(rng.choice(REGEXES), depth)
        if sort in LITERALS:
            return rng.choice(LITERALS[sort])
        if depth <= 0 or not self.rules[sort] or rng.random() < (0.05 if sort == "Bool" else 0.25):
            return rng.choice(self.unknowns[sort])
        if sort == "Bool" and "q" in self.features and rng.random() < 0.05:
            return self.atom()
        return self._fill(rng.choice(self.rules[sort]), depth)

    def atom(self):
        rng = self.rng
        if "q" not in self.features or self.binders == 2 or rng.random() < 0.55:
            return self.term("Bool", rng.randint(1, self.depth))
        sorts = {f"v{self.binders}": rng.choice(self.sorts[1:])}
        if rng.random() < 0.2:
            sorts[f"w{self.binders}"] = rng.choice(self.sorts)
        self.binders += 1
        with self._bound(sorts):
            body = f"({rng.choice(['and', 'or', '=>', '='])} {self.atom()} {self.atom()})"
        self.binders -= 1
        variables = " ".join(f"({name} {SORTS[sort]})" for name, sort in sorts.items())
        return f"({rng.choice(['forall', 'exists'])} ({variables}) {body})"


def generated(rng, logic):
    names, features = LOGICS[logic]
    is_costly = set("pqr") & set(features) or "Wide" in names or "String" in names or "Set" in names
    if not is_costly and rng.random() < 0.15:
        return parse(_tight_script(rng, logic))
    generator = Generator(rng, logic)
    steps = 9 if is_costly and "Set" not in names else 24
    text = random_script(rng, "\n".join(generator.lines), generator.atom, steps=steps, depth=1)
    return parse(text)


def _tight_script(rng, logic):
    """Clauses over a pool of atoms, checked as they pass from sat to unsat, which takes search."""
    generator = Generator(rng, logic, spare_unknowns=rng.randint(1, 5))
    generator.depth = rng.randint(1, 3)
    atoms = [generator.term("Bool", generator.depth) for _ in range(rng.randint(15, 60))]
    clauses = [
        f"(assert (or {' '.join(rng.choice([a, f'(not {a})']) for a in rng.sample(atoms, 3))}))"
        for _ in range(int(len(atoms) * rng.uniform(2, 4.2)))
    ]
    if rng.random() < 0.5:
        start = rng.randrange(len(clauses) // 2, len(clauses))
        clauses[start:] = [
            *("(check-sat) (push 1)", *clauses[start:], "(check-sat) (pop 1)"),
            *(f"(assert (not {clause[len('(assert ') :]})" for clause in clauses[-1:]),
        ]
    return "\n".join([*generator.lines, *clauses, "(check-sat)"])


def mutated(rng, commands):
    """Swap a few operators and literals for others of their kind, and negate or drop assertions."""
    commands = [each for each in commands if each[0] not in ("set-info", "set-option", "exit")]
    commands = [each for each in commands if not each[0].startswith("get-")]
    for _ in range(rng.randint(1, 4)):
        asserted = [at for at, command in enumerate(commands) if command[0] == "assert"]
        if not asserted:
            break
        at = rng.choice(asserted)
        path, part = rng.choice(list(places(commands[at])))
        path, word = ((*path, 0), part[0]) if isinstance(part, list) and part else (path, part)
        if kinds := [kind for kind in _ALIKE if word in kind]:
            commands[at] = replaced(commands[at], path, parse(rng.choice(kinds[0]))[0])
        elif rng.random() < 0.7:
            commands[at] = ["assert", ["not", commands[at][1]]]
        else:
            del commands[at]
    return commands


def random_options(rng, logic, is_small):
    """Some switches and choices of the core and of every plugin, set at random."""
    options = {"seed": rng.choice([0, rng.randrange(1000)])}
    if rng.random() < 0.6:
        for name, option in Catalog().options.items():
            if option.default is True and rng.random() < 0.25:
                options[name] = False
            elif option.choices and rng.random() < 0.5:
                options[name] = rng.choice(option.choices)
    for name, values in _EXTREMES.items():
        if rng.random() < 0.3:
            options[name] = rng.choice(values)
    if not is_small or rng.random() < 0.6:  # these take exponential time
        options.update(partial_checks=True, small_conflicts=True)
    if is_small and rng.random() < 0.12:
        options["strategy"] = rng.choice(_STRATEGIES.get(logic, ["offline", "dnf"]))
    if logic in ("QF_UFLRA", "QF_UFLIA", "QF_ALIA", "QF_AUFLIRA") and rng.random() < 0.4:
        options["combination"] = "shostak"
    return options
