"""Partial orders: a sort of events, and `precedes`: reflexive, transitive and antisymmetric."""

from collections import defaultdict
from itertools import count

from tollens import BOOL, Const, TollensError
from tollens.plugin import EQ, Operator, Signature, SortConstructor, Theory, TheorySpec, hookimpl

TOLLENS_INTERFACE = 1


def finite_sets(sort):
    for bits in count():
        yield frozenset(place for place in range(bits.bit_length()) if bits >> place & 1)


EVENT = SortConstructor(
    "Event",
    theory="orders",
    values=finite_sets,
    show=lambda sort, history: "@event" + "".join(f"_{number}" for number in sorted(history)),
)()

PRECEDES = Operator(
    "precedes",
    (EVENT, EVENT, BOOL),
    theory="orders",
    evaluate=lambda term, earlier, later: earlier <= later,
    spelling="<=",
)

SIGNATURE = Signature([EVENT.constructor], [PRECEDES])


def Event(name):
    return Const(name, EVENT)


class Orders(Theory):
    def __init__(self, context):
        super().__init__(context)
        self.numbers = {}  # for each event
        self.atoms = {}  # by literal
        self.edges = defaultdict(list)  # for each event: (an earlier one, the literal that says so)

    def register(self, term):
        if term.is_value:
            raise TollensError("an event cannot be compared with a value: the sort has no literals")
        if term.sort is EVENT:
            self.numbers[term] = len(self.numbers)
        else:
            literal = self.context.literal(term)
            self.atoms[literal] = term
            self.context.watch(literal)

    def propagate(self, literals):
        for literal in literals:
            if literal > 0:
                for earlier, later in claims(self.atoms[literal]):
                    self.edges[later].append((earlier, literal))
                    self.context.on_undo(self.edges[later].pop)
        pasts = {event: self.past(event) for event in self.numbers}
        for literal, atom in self.atoms.items():
            paths = [pasts[later].get(earlier) for earlier, later in claims(atom)]
            if None not in paths and not self.context.imply(literal, sum(paths, ())):
                return

    def value(self, term, model):
        return frozenset(self.numbers[event] for event in self.past(term))

    def past(self, event):
        """The events that precede one, each with the literals on a shortest path from it."""
        paths, queue = {event: ()}, [event]
        for later in queue:
            self.context.poll()
            for earlier, literal in self.edges[later]:
                if earlier not in paths:
                    paths[earlier] = (literal, *paths[later])
                    queue.append(earlier)
        return paths


def claims(atom):
    """The pairs that an atom puts in order. An equality orders its sides both ways."""
    left, right = atom.args
    return [(left, right), (right, left)] if atom.op is EQ else [(left, right)]


ORDERS = TheorySpec("orders", Orders, SIGNATURE)


@hookimpl
def tollens_theories():
    yield ORDERS
