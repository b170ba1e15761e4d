"""Families of type-length-value options."""

from families.family import Family, byte, first_of, select, state, word

CONTAINER = "0x01"
OPTION_HEADER_BYTES = 3


def level_entry(level: int) -> str:
    """Takes another option of this level, or returns to the level around it."""
    outside = f"level{level - 1}" if level > 0 else "accept"
    cases = [("0x0000", outside), ("_", f"option{level}")]
    return state(f"level{level}", select(f"room{level}", cases))


def skip_value(level: int) -> str:
    return state(
        f"value{level}", select("length", [("0x0000", f"level{level}"), ("_", f"skip{level}")])
    ) + state(f"skip{level}", "consume(8)", "length := length - 0x0001", f"goto value{level}")


def nested_reference(depth: int) -> str:
    header = word(OPTION_HEADER_BYTES)
    states = [state("start", "extract(room0, 16)", "goto level0")]
    for level in range(depth):
        room = f"room{level}"
        cases = [("$overflows", "reject")]
        if level + 1 < depth:
            cases.append((f"type == {CONTAINER}", f"level{level + 1}"))
        option = state(
            f"option{level}",
            "extract(type, 8)",
            "extract(length, 16)",
            f"$overflows := {room} < {header} || {room} - {header} < length",
            f"{room} := {room} - {header} - length",
            f"room{level + 1} := length",
            first_of([*cases, ("1", f"value{level}")]),
        )
        states += [level_entry(level), option, skip_value(level)]
    return "".join(states)


def nested_length_state(name: str, level: int, variable: str, target: str) -> str:
    return state(
        name,
        f"extract({variable}, 16)",
        f"$fits := {variable} <= room{level}",
        f"room{level} := room{level} - {variable}",
        first_of([("$fits", target)]),
    )


def nested_restructured(depth: int, faulty: bool) -> str:
    header = word(OPTION_HEADER_BYTES)
    states = [state("start", "extract(room0, 16)", "goto level0")]
    for level in range(depth):
        innermost = level + 1 == depth
        least_room = word(OPTION_HEADER_BYTES + (faulty and innermost))
        cases = [("$overflows", "reject")]
        if not innermost:
            cases.append((f"type == {CONTAINER}", f"open{level}"))
            room, target = f"room{level + 1}", f"level{level + 1}"
            states.append(nested_length_state(f"open{level}", level, room, target))
        option = state(
            f"option{level}",
            "extract(type, 8)",
            f"$overflows := room{level} < {least_room}",
            f"room{level} := room{level} - {header}",
            first_of([*cases, ("1", f"leaf{level}")]),
        )
        leaf = nested_length_state(f"leaf{level}", level, "length", f"value{level}")
        states += [level_entry(level), option, leaf, skip_value(level)]
    return "".join(states)


NESTED = Family(
    "nested-options",
    "Options that hold options, n levels deep, each with a length that must fit its parent's,"
    " against states that read and test the type and the length apart."
    " The innermost level refuses an empty last option.",
    False,
    "An entry at level k relates the k lengths around it, and a leap may close any number of them.",
    nested_reference,
    nested_restructured,
    sizes=(1, 10, 100, 1000),
)

END_OF_LIST, NO_OPERATION, TIMESTAMP = "0x00", "0x01", "0x44"
TIMESTAMP_HEADER_BYTES = 4
STAMP_BYTES = 4


def option_at(room: int) -> str:
    """The state that reads an option when this many bytes of the options area are left."""
    return f"option{room}" if room > 0 else "accept"


def generic_option(room: int, special_cases: list[tuple[str, str]]) -> str:
    lengths = range(2, room + 1)
    kinds = [(END_OF_LIST, f"padding{room}"), (NO_OPERATION, option_at(room - 1))]
    kinds.append(("_", f"length{room}"))
    cases = special_cases + [(f"(_, {byte(n)})", f"value{room}_{n}") for n in lengths]
    states = [
        state(f"option{room}", "extract(kind, 8)", select("kind", kinds)),
        state(f"padding{room}", f"consume({8 * (room - 1)})", "goto accept"),
        state(
            f"length{room}",
            "extract(length, 8)",
            select("kind, length", cases) if cases else "goto reject",
        ),
    ]
    for length in lengths:
        reads = [f"extract(data{length}, {8 * (length - 2)})"] if length > 2 else []
        states.append(state(f"value{room}_{length}", *reads, f"goto {option_at(room - length)}"))
    return "".join(states)


def ipv4_generic(size: int) -> str:
    return "".join(generic_option(room, []) for room in range(size, 0, -1))


def timestamp_states(room: int, length: int, flags_bits: int) -> str:
    after = room - length
    stamps = (length - TIMESTAMP_HEADER_BYTES) // STAMP_BYTES

    def reading(count: int) -> str:
        return f"stamps{after}_{count}" if count > 0 else option_at(after)

    fields = ["extract(pointer, 8)", "extract(overflow, 4)", f"consume({flags_bits})"]
    text = state(f"timestamp{room}_{length}", *fields, f"goto {reading(stamps)}")
    if stamps > 0:
        text += state(reading(stamps), "extract(stamp, 32)", f"goto {reading(stamps - 1)}")
    return text


def ipv4_with_timestamps(size: int, faulty: bool) -> str:
    states = []
    for room in range(size, 0, -1):
        lengths = range(TIMESTAMP_HEADER_BYTES, room + 1, STAMP_BYTES)
        special = [(f"({TIMESTAMP}, {byte(n)})", f"timestamp{room}_{n}") for n in lengths]
        flags_bits = 4 + (faulty and room == TIMESTAMP_HEADER_BYTES)
        states.append(generic_option(room, special))
        states += [timestamp_states(room, length, flags_bits) for length in lengths]
    return "".join(states)


IPV4_TIMESTAMP = Family(
    "ipv4-timestamp",
    "The paper's variable-length study on n bytes of IPv4 options, with any number of options of"
    " any length: a generic parser, against one that takes timestamps apart."
    " A timestamp in the last four bytes reads a bit too many.",
    False,
    "The parsers themselves have a state for each offset and length.",
    ipv4_generic,
    ipv4_with_timestamps,
    sizes=(4, 40),
)


def ipv4_loop(size: int, faulty: bool) -> str:
    count_byte = "room := room - 0x01"
    not_last = " && room != 0x00" if faulty else ""
    kinds = [
        (f"kind == {END_OF_LIST}", "end"),
        (f"kind == {NO_OPERATION}{not_last}", "next"),
        ("room != 0x00", "length"),
    ]
    fits = "length >= 0x02 && pending <= room"
    states = [
        state("start", f"room := {byte(size)}", "goto next"),
        state("next", select("room", [("0x00", "accept"), ("_", "option")])),
        state("option", "extract(kind, 8)", count_byte, first_of(kinds)),
        state("end", "pending := room", "goto value"),
        state(
            "length",
            "extract(length, 8)",
            count_byte,
            "pending := length - 0x02",
            first_of([(fits, "value")]),
        ),
        state("value", select("pending", [("0x00", "next"), ("_", "skip")])),
        state("skip", "consume(8)", count_byte, "pending := pending - 0x01", "goto value"),
    ]
    return "".join(states)


IPV4_LOOP = Family(
    "ipv4-loop",
    "The same generic parser, against a loop with two counters that reads a byte at a time."
    " It refuses a no-operation in the last byte.",
    False,
    "There is an entry for each offset, length and number of bytes read of that length.",
    ipv4_generic,
    ipv4_loop,
    sizes=(4, 40),
)
