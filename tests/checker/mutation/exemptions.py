"""The mutants that no test can catch, since they change nothing that can be seen, and why."""

EXEMPT = {
    "bit_blast.cc equal: std::ranges::equal(a, b) => false": "It only saves time.",
    "format.h visit_operands_first: stack.reserve(8) => removed": "It only saves time.",
    "table.h operator[]: slot.key == kNoKey => true": "The table only grows sooner.",
    "table.h grow: slot.key != kNoKey => true": "A free slot is copied onto a free slot.",
    "validate.cc check_entry: defined.width() == scope.buffer[side_of(defined)]"
    " => defined.width() >= scope.buffer[side_of(defined)]": (
        "A term that is wider than the buffer has already been refused for reading past it."
    ),
    "validate_terms.cc widths_fit: false => true": (
        "C++ wants a return after the switch. Protobuf gives no operator that the switch lacks."
    ),
    "witness.cc check_lemma: cnf.variables + literal => cnf.variables - literal": (
        "The same table, back to front."
    ),
}
