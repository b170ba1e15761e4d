"""Families whose graph of states grows: in length, in fan-out, or in both."""

from collections import defaultdict

from families.family import Family, byte, select, state, word


def code_of(index: int) -> int:
    return index * 37 % 251


def chain_reference(size: int) -> str:
    states = []
    for index in range(size):
        ahead = f"link{index + 1}" if index + 1 < size else "accept"
        cases = [(byte(code_of(index)), ahead), ("0xff", f"link{index // 2}")]
        states.append(state(f"link{index}", "extract(tag, 16)", select("tag[0:7]", cases)))
    return "".join(states)


def chain_restructured(size: int, faulty: bool) -> str:
    states = []
    for index in range(size):
        code = code_of(index) + (faulty and index + 1 == size)
        cases = [("0xff", f"before{index // 2}"), (byte(code), f"before{index + 1}")]
        states.append(state(f"kind{index}", "extract(kind, 8)", select("kind", cases)))
        states.append(state(f"before{index}", "extract(body, 8)", f"goto kind{index}"))
    return "".join(states) + state(f"before{size}", "extract(body, 8)", "goto accept")


CHAIN = Family(
    "chain",
    "n states in a row, each with an edge half-way back, against states that read half as much."
    " The last state tests a wrong value.",
    True,
    "Each link has a fixed number of entries.",
    chain_reference,
    chain_restructured,
)

PAYLOAD_KINDS = 8


def scattered_key(index: int) -> int:
    return index * 40503 % 65536


def payload_states() -> str:
    return "".join(
        state(f"payload{kind}", f"consume({8 * (kind + 1)})", "goto accept")
        for kind in range(PAYLOAD_KINDS)
    )


def select_reference(size: int) -> str:
    cases = [(word(scattered_key(i)), f"payload{i % PAYLOAD_KINDS}") for i in range(size)]
    return state("dispatch", "extract(key, 16)", select("key", cases)) + payload_states()


def select_restructured(size: int, faulty: bool) -> str:
    by_high_byte = defaultdict(list)
    for index in reversed(range(size)):
        high, low = divmod(scattered_key(index), 256)
        kind = (index + (faulty and index + 1 == size)) % PAYLOAD_KINDS
        by_high_byte[high].append((byte(low), f"payload{kind}"))
    groups = [(byte(high), f"group{high}") for high in sorted(by_high_byte)]
    states = [state("dispatch", "extract(high, 8)", select("high", groups))]
    for high, cases in by_high_byte.items():
        states.append(state(f"group{high}", "extract(low, 8)", select("low", cases)))
    return "".join(states) + payload_states()


SELECT = Family(
    "select",
    "One `select` of n scattered 16-bit values, against a dispatch on one byte and then on the"
    " other. The last case has a wrong target.",
    True,
    "There is an entry for each first byte in use, so 256 at most.",
    select_reference,
    select_restructured,
)


def is_inner(node: int, size: int) -> bool:
    """Nodes are numbered as in a binary heap, from 1."""
    return 2 * node + 1 <= size


def tree_node(node: int, size: int, code: int) -> str:
    if is_inner(node, size):
        branch = select("tag[0]", [("0", f"node{2 * node}"), ("1", f"node{2 * node + 1}")])
    else:
        branch = select("tag", [(byte(code), "accept")])
    return state(f"node{node}", "extract(tag, 8)", branch)


def tree_reference(size: int) -> str:
    return "".join(tree_node(node, size, code_of(node)) for node in range(1, size + 1))


def tree_restructured(size: int, faulty: bool) -> str:
    deepest = size if size % 2 == 1 else size - 1
    states = []
    pending = [1]
    while pending:
        node = pending.pop()
        if is_inner(2 * node + 1, size):
            below = range(4 * node, 4 * node + 4)
            cases = [(f"({child >> 1 & 1}, {child & 1})", f"node{child}") for child in below]
            branch = select("tags[0], tags[8]", cases)
            states.append(state(f"node{node}", "extract(tags, 16)", branch))
            pending += below
        else:
            states.append(tree_node(node, size, code_of(node) + (faulty and node == deepest)))
            pending += [2 * node, 2 * node + 1] if is_inner(node, size) else []
    return "".join(states)


TREE = Family(
    "tree",
    "A binary tree of n states, against one that decides two levels at once."
    " The last leaf tests a wrong value.",
    True,
    "There is an entry for each node.",
    tree_reference,
    tree_restructured,
)
