# The options that the engine reads, under their own names. `_plugins/options.py` describes them.

cdef struct Settings:
    bint minimization
    bint target_phases
    bint rephasing
    bint local_search
    bint variable_elimination
    bint subsumption
    bint equivalent_literals
    bint probing
    bint vivification
    int upkeep_interval


cdef struct Rules:  # the parts of CDCL(T) that a strategy may do without
    bint learning
    bint theory_propagation
    bint partial_checks
    bint small_conflicts
    bint theory_backjumps
