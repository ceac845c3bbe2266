"""The hooks: an observer for each form of trace, and one that scripts decisions."""

from tollens.plugin import ObserverSpec, Option, hookimpl

_HIDING_STEPS = (
    "passes",
    "minimization",
    "variable_elimination",
    "subsumption",
    "equivalent_literals",
    "probing",
    "vivification",
)


@hookimpl
def tollens_observers() -> list[ObserverSpec]:
    return [
        ObserverSpec("decide", "tollens_trace.script:Script", ("decide",), _HIDING_STEPS),
        ObserverSpec("trace", "tollens_trace.table:Table", ("trace",)),
        ObserverSpec("trace-json", "tollens_trace.lines:JsonLines", ("trace_json",)),
        ObserverSpec("trace-dot", "tollens_trace.dot:Dot", ("trace_dot",)),
        ObserverSpec("trace-html", "tollens_trace.page:Page", ("trace_html",)),
    ]


@hookimpl
def tollens_options() -> list[Option]:
    return [
        Option("trace", False, "print each rule of the search on standard error"),
        Option("trace_json", None, "write each rule as a line of JSON", metavar="FILE"),
        Option("trace_dot", None, "write each conflict's implication graph", metavar="FILE"),
        Option("trace_html", None, "write a page that steps through the search", metavar="FILE"),
        Option("decide", None, "the first decisions, as numbers or SMT-LIB", metavar="LITERALS"),
    ]
