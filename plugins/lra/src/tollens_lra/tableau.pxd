# A sparse matrix of integers, by rows and by columns, with the row operations of a pivot.
#
# A row reads `scale * basic = sum of coefficient * variable`, with a positive scale and no common
# factor. Whole rows spare the greatest common divisor that each rational entry would cost.

from libcpp.vector cimport vector

from tollens_lra.exact cimport Integer, common_divisor


cdef struct Entry:
    Integer coefficient
    int variable
    int cell  # its place in the variable's column


cdef struct Cell:
    int row
    int entry  # its place in that row


cdef struct Row:
    Integer scale
    vector[Entry] entries


cdef struct Tableau:
    vector[Row] rows  # by basic variable
    vector[vector[Cell]] columns  # by non-basic variable
    Row work  # the row under study, which is in no column
    vector[int] places  # by variable: its place in the work row, or -1
    vector[char] met  # by place in the work row


cdef inline void add_column(Tableau* tableau) noexcept:
    tableau.rows.resize(tableau.rows.size() + 1)
    tableau.columns.resize(tableau.rows.size())
    tableau.places.push_back(-1)


cdef inline void push_entry(
    vector[Entry]* entries, int variable, const Integer& coefficient
) noexcept:
    entries.emplace_back()
    entries.back().variable = variable
    entries.back().coefficient = coefficient


cdef inline void insert(
    Tableau* tableau, int row, int variable, const Integer& coefficient
) noexcept:
    cdef vector[Entry]* entries = &tableau.rows[row].entries
    tableau.columns[variable].push_back(Cell(row, entries.size()))
    push_entry(entries, variable, coefficient)
    entries.back().cell = tableau.columns[variable].size() - 1


cdef inline void remove(Tableau* tableau, int row, int place) noexcept:
    """The last entry of the row, and the last cell of the column, fill the gaps."""
    cdef vector[Entry]* entries = &tableau.rows[row].entries
    cdef Entry* entry = &entries[0][place]
    cdef vector[Cell]* column = &tableau.columns[entry.variable]
    cdef Cell last = column.back()
    column[0][entry.cell] = last
    tableau.rows[last.row].entries[last.entry].cell = entry.cell
    column.pop_back()
    if <size_t> place + 1 < entries.size():
        entry.coefficient.swap(entries.back().coefficient)
        entry.variable, entry.cell = entries.back().variable, entries.back().cell
        tableau.columns[entry.variable][entry.cell].entry = place
    entries.pop_back()


cdef inline void multiply(Row* row, const Integer& factor) noexcept:
    cdef size_t place
    if not factor.is_one():
        row.scale = row.scale * factor
        for place in range(row.entries.size()):
            row.entries[place].coefficient = row.entries[place].coefficient * factor


cdef inline void reduce(Row* row) noexcept:
    if row.scale.is_one():
        return
    cdef Integer common = row.scale
    cdef size_t place
    for place in range(row.entries.size()):
        common = common_divisor(row.entries[place].coefficient, common)
        if common.is_one():
            return
    row.scale = row.scale / common
    for place in range(row.entries.size()):
        row.entries[place].coefficient = row.entries[place].coefficient / common


cdef inline void begin_work(Tableau* tableau) noexcept:
    tableau.work.entries.clear()
    tableau.work.scale = Integer(1)


cdef inline void add_to_work(Tableau* tableau, Entry* entry, const Integer& factor) noexcept:
    cdef vector[Entry]* entries = &tableau.work.entries
    if tableau.places[entry.variable] < 0:
        tableau.places[entry.variable] = entries.size()
        entries.emplace_back()
        entries.back().variable = entry.variable
    entries[0][tableau.places[entry.variable]].coefficient.add_product(factor, entry.coefficient)


cdef inline void add_row_to_work(Tableau* tableau, int basic, const Integer& factor) noexcept:
    """Add a multiple of a basic variable. Its row's scale must divide the work row's."""
    cdef Row* row = &tableau.rows[basic]
    cdef Integer multiple = factor * (tableau.work.scale / row.scale)
    cdef size_t place
    for place in range(row.entries.size()):
        add_to_work(tableau, &row.entries[place], multiple)


cdef inline void end_work(Tableau* tableau) noexcept:
    cdef vector[Entry]* entries = &tableau.work.entries
    cdef size_t place, kept = 0
    for place in range(entries.size()):
        tableau.places[entries[0][place].variable] = -1
        if not entries[0][place].coefficient.is_zero():
            entries[0][kept].coefficient.swap(entries[0][place].coefficient)
            entries[0][kept].variable = entries[0][place].variable
            kept += 1
    entries.resize(kept)
    reduce(&tableau.work)


cdef inline void solve_work(Tableau* tableau, int place, int leaving) noexcept:
    """Turn the row of `leaving` into that of the variable at this place, which `leaving` takes."""
    cdef Row* work = &tableau.work
    cdef Integer pivot = work.entries[place].coefficient
    cdef size_t other
    work.entries[place].variable = leaving
    work.entries[place].coefficient = -work.scale
    if pivot.sign() < 0:
        work.scale = -pivot
    else:
        work.scale = pivot
        for other in range(work.entries.size()):
            work.entries[other].coefficient = -work.entries[other].coefficient


cdef inline void clear_row(Tableau* tableau, int row) noexcept:
    while not tableau.rows[row].entries.empty():
        remove(tableau, row, tableau.rows[row].entries.size() - 1)


cdef inline void store_work(Tableau* tableau, int row) noexcept:
    cdef Entry* entry
    cdef size_t place
    tableau.rows[row].scale = tableau.work.scale
    for place in range(tableau.work.entries.size()):
        entry = &tableau.work.entries[place]
        insert(tableau, row, entry.variable, entry.coefficient)


cdef inline void drop_column(Tableau* tableau, int variable) noexcept:
    cdef Cell cell
    while not tableau.columns[variable].empty():
        cell = tableau.columns[variable].back()
        remove(tableau, cell.row, cell.entry)
        reduce(&tableau.rows[cell.row])


cdef inline void eliminate(Tableau* tableau, int variable) noexcept:
    """Substitute the work row for a variable in every row."""
    cdef vector[Entry]* work = &tableau.work.entries
    cdef size_t place
    tableau.met.assign(work.size(), False)
    for place in range(work.size()):
        tableau.places[work[0][place].variable] = place
    while not tableau.columns[variable].empty():
        substitute(tableau, tableau.columns[variable].back())
    for place in range(work.size()):
        tableau.places[work[0][place].variable] = -1


cdef inline void substitute(Tableau* tableau, Cell cell) noexcept:
    cdef Row* work = &tableau.work
    cdef Row* row = &tableau.rows[cell.row]
    cdef Integer common = common_divisor(row.entries[cell.entry].coefficient, work.scale)
    cdef Integer factor = row.entries[cell.entry].coefficient / common
    cdef Entry* entry
    cdef int place, match
    remove(tableau, cell.row, cell.entry)
    multiply(row, work.scale / common)
    for place in range(<int> row.entries.size() - 1, -1, -1):
        entry = &row.entries[place]
        match = tableau.places[entry.variable]
        if match >= 0:
            tableau.met[match] = True
            entry.coefficient.add_product(factor, work.entries[match].coefficient)
            if entry.coefficient.is_zero():
                remove(tableau, cell.row, place)
    for match in range(<int> work.entries.size()):
        if tableau.met[match]:
            tableau.met[match] = False
        else:
            entry = &work.entries[match]
            insert(tableau, cell.row, entry.variable, factor * entry.coefficient)
    reduce(row)
