"""Families of loops that count, or that read at different strides."""

from families.family import Family, first_of, select, state, word


def counter_reference(size: int) -> str:
    cases = [("item[0]", "accept"), (f"seen == {word(size)}", "reject"), ("1", "loop")]
    return state("start", "seen := 0x0000", "goto loop") + state(
        "loop", "extract(item, 8)", "seen := seen + 0x0001", first_of(cases)
    )


def counter_restructured(size: int, faulty: bool) -> str:
    return (
        state("start", f"allowed := {word(size + faulty)}", "goto check")
        + state("check", select("allowed", [("0x0000", "reject"), ("_", "read")]))
        + state(
            "read",
            "allowed := allowed - 0x0001",
            "extract(item, 8)",
            select("item[0]", [("1", "accept"), ("0", "check")]),
        )
    )


COUNTER = Family(
    "counter",
    "A loop of at most n rounds that counts up, against one that counts down."
    " The fault allows one more round.",
    True,
    "One conjunct, that the counters add up to n, is enough; an entry per round would do too.",
    counter_reference,
    counter_restructured,
)


def record_loop(record_bytes: int, stride: int, faulty: bool) -> str:
    """Every byte of a record has its first bit clear. Its last bit says whether it is the last."""
    steps = record_bytes // stride
    states = []
    for step in range(steps):
        last = step + 1 == steps
        tested = range(stride - (faulty and last))
        cases = [(" || ".join(f"bytes[{8 * at}]" for at in tested), "reject")]
        if last:
            cases.append((f"bytes[{8 * stride - 1}]", "accept"))
        cases.append(("1", f"step{(step + 1) % steps}"))
        states.append(state(f"step{step}", f"extract(bytes, {8 * stride})", first_of(cases)))
    return "".join(states)


STRIDES = Family(
    "strides",
    "A loop of n states that reads records three bytes at a time, against one that reads five at a"
    " time. The last byte of a record goes untested.",
    True,
    "There is an entry for each place in the record where either side starts a read.",
    lambda size: record_loop(3 * size, 3, False),
    lambda size, faulty: record_loop(3 * size, 5, faulty),
)


def speculation_reference(size: int) -> str:
    return state(
        "labels", "extract(label, 8)", select("label[0]", [("0", "labels"), ("1", "trailer")])
    ) + state("trailer", f"consume({8 * size})", "goto accept")


def speculation_restructured(size: int, faulty: bool) -> str:
    cases = [(f"block[{8 * at}]", f"repair{at}") for at in range(size)] + [("1", "labels")]
    states = [state("labels", f"extract(block, {8 * size})", first_of(cases))]
    for at in range(size):
        missing = at + 1 + (faulty and at + 1 == size)
        states.append(state(f"repair{at}", f"consume({8 * missing})", "goto accept"))
    return "".join(states)


SPECULATION = Family(
    "speculation",
    "A loop that reads one label a round and then a trailer, against one that reads n labels a"
    " round and makes up for reading too far. The last repair reads a byte too many.",
    False,
    "There is an entry for each of the n fills of the right side's buffer, and it must say of every"
    " label in that buffer that it was not the last.",
    speculation_reference,
    speculation_restructured,
    sizes=(2, 20, 200, 2000),
)
