"""Rewriting to normal form: bottom-up, by each operator's own rule, until none applies."""

cimport cython

from tollens._budget cimport Budget, tick
from tollens._passes.connectives cimport choice, equality, junction, lowered, negation
from tollens._terms.operator cimport Operator
from tollens._terms.term cimport (
    AND_KIND, CONSTANT_KIND, DISTINCT_KIND, EQ_KIND, IMPLIES_KIND, ITE_KIND, NOT_KIND, OR_KIND,
    VALUE_KIND, XOR_KIND, Term, make,
)

from tollens._errors import PluginError, blamed
from tollens._terms.operator import Value
from tollens._terms.signature import UNSPECIFIED


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Task:
    cdef Term term
    cdef tuple args  # flattened
    cdef Py_ssize_t ready  # this many of them are rewritten
    cdef Term rebuilt  # the term over its rewritten arguments
    cdef Term step  # what a rule made of that, now being rewritten in its turn


@cython.final
cdef class Rewriter:
    cdef Budget budget
    cdef dict definitions
    cdef dict settled
    cdef dict normal
    cdef dict earlier  # `normal` before the last `forget`: what no rule changed, none will

    def __init__(self, Budget budget, dict definitions=None, dict settled=None):
        self.budget = budget
        self.definitions = {} if definitions is None else definitions
        self.settled = settled
        self.normal, self.earlier = {}, {}

    def __len__(self):
        return len(self.normal)

    def forget(self):
        self.normal, self.earlier = {}, self.normal

    def __call__(self, Term root not None):
        cdef Term result = self.normal.get(root)
        if result is not None:
            return result
        cdef list stack = []
        cdef set stepping = set()
        cdef Task task
        self.visit(root, stack)
        while stack:
            tick(self.budget)
            task = <Task> stack[len(stack) - 1]
            if task.step is not None:
                result = self.normal[task.step]
                stepping.discard(task.rebuilt)
            else:
                while task.ready < len(task.args) and not self.visit(task.args[task.ready], stack):
                    task.ready += 1
                if task.ready < len(task.args):
                    task.ready += 1
                    continue
                result = self.rebuild(task)
                if result is None:
                    if task.rebuilt in stepping:
                        raise PluginError(f"the rewrite rules for {task.term.name} never end")
                    stepping.add(task.rebuilt)
                    self.visit(task.step, stack)
                    continue
            self.normal[task.term] = result
            if task.rebuilt is not task.term:
                self.normal[task.rebuilt] = result
            stack.pop()
        return self.normal[root]

    cdef bint visit(self, Term term, list stack) except -1:
        """Schedule a term. False if its normal form is known."""
        if term in self.normal:
            return False
        if (
            term.kind == VALUE_KIND
            or term.kind == CONSTANT_KIND and term not in self.definitions
            or self.settled is not None and term in self.settled
        ):
            self.normal[term] = term
            return False
        cdef Task task = Task.__new__(Task)
        task.term = term
        task.args = flattened(term) if (<Operator> term.op).associative else term.args
        stack.append(task)
        return True

    cdef Term rebuild(self, Task task):
        """The normal form; or None, with `task.step` set."""
        cdef Term term = task.term, step
        cdef bint changed = task.args is not term.args
        if not changed:
            for arg in task.args:
                if self.normal[arg] is not arg:
                    changed = True
                    break
        if changed:
            term = make(
                term.op, tuple([self.normal[arg] for arg in task.args]), term.payload, term.sort
            )
        task.rebuilt = term
        if changed and term in self.normal:
            return self.normal[term]
        if not changed and term.args and self.earlier.get(term) is term:
            return term
        if term.kind == NOT_KIND:
            step = negation(term.args[0])
        elif term.kind == AND_KIND or term.kind == OR_KIND:
            step = junction(term)
        else:
            task.step = self.apply_rule(term)
            if task.step is task.term:  # the rule has put back a nest that was flattened
                return task.term
            if task.step is not None and task.step is not term:
                return None
            return term
        self.normal[step] = step
        return step

    cdef Term apply_rule(self, Term term):
        cdef Term step
        if term.kind == CONSTANT_KIND:
            return self.definitions[term]
        try:
            if term.kind == EQ_KIND and len(term.args) == 2:
                step = equality(term)
            elif term.kind == ITE_KIND:
                step = choice(term)
            elif term.kind in (IMPLIES_KIND, XOR_KIND, EQ_KIND, DISTINCT_KIND):
                step = lowered(term)
            else:
                step = folded(term)
                if step is None and (<Operator> term.op).rewrite is not None:
                    step = (<Operator> term.op).rewrite(term)
        except Exception as error:
            raise blamed(culprit(term), error)
        if step is not None and step.sort is not term.sort:
            raise PluginError(f"{culprit(term)} changed the sort {term.sort} to {step.sort}")
        return step


cdef str culprit(Term term):
    theory = term.op.theory or (<Term> term.args[len(term.args) - 1]).sort.theory
    return f"plugin {theory}: the rewrite rule for {term.op.name}"


cpdef tuple flattened(Term term):
    """The leaves of a nest of one operator. A shared part stays whole, which keeps this linear."""
    cdef Term arg
    for arg in term.args:
        if arg.op is term.op and arg.parents == 1:
            break
    else:
        return term.args
    cdef list leaves = [], stack = list(reversed(term.args))
    while stack:
        arg = stack.pop()
        if arg.op is term.op and arg.parents == 1:
            stack.extend(reversed(arg.args))
        else:
            leaves.append(arg)
    return tuple(leaves)


cdef Term folded(Term term):
    cdef Term arg
    evaluate = (<Operator> term.op).evaluate
    if evaluate is None or not term.args and (<Operator> term.op).rewrite is not None:
        return None  # a constant with a rule of its own may stand for a value that has no literal
    for arg in term.args:
        if arg.kind != VALUE_KIND:
            return None
    if not term.sort.constructor.folds:
        return None
    value = evaluate(term, *[arg.payload for arg in term.args])
    return None if value is UNSPECIFIED else Value(value, term.sort)
