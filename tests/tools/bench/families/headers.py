"""Families in P4 whose headers grow, and are compared bit by bit."""

from families.family import Family


def program(types: str, members: str, body: str) -> str:
    return f"""#include <core.p4>
{types}
struct headers_t {{ {members} }}
parser Parse(packet_in packet, out headers_t hdr) {{
{body}}}
parser Parser(packet_in packet, out headers_t hdr);
package Switch(Parser p);
Switch(Parse()) main;
"""


def stack_program(depth: int, body: str) -> str:
    label = "header label_t { bit<23> value; bit<1> bottom; bit<8> ttl; }"
    return program(label, f"label_t[{depth}] labels;", body)


def label_state(name: str, read: str, tested: str, more: str) -> str:
    return f"""    state {name} {{
        packet.extract(hdr.labels{read});
        transition select(hdr.labels{tested}.bottom) {{ 0: {more}; 1: accept; }}
    }}
"""


def stack_reference(depth: int) -> str:
    return stack_program(depth, label_state("start", ".next", ".last", "start"))


def stack_restructured(depth: int, faulty: bool) -> str:
    names = ["start", *(f"label{at}" for at in range(1, depth)), "accept" if faulty else "reject"]
    states = [label_state(names[at], f"[{at}]", f"[{at}]", names[at + 1]) for at in range(depth)]
    return stack_program(depth, "".join(states))


STACK = Family(
    "stack",
    "A loop that fills a header stack of depth n, against the loop unrolled."
    " The last state accepts a stack that overflows.",
    False,
    "Each of the n entries must say of all n headers that they are equal or invalid.",
    stack_reference,
    stack_restructured,
    ending="p4",
)

FIELD_BITS = 16


def wide_program(fields: int, more_types: str, body: str) -> str:
    members = "".join(f"    bit<{FIELD_BITS}> field{index};\n" for index in range(fields))
    return program(f"header wide_t {{\n{members}}}\n{more_types}", "wide_t wide;", body)


def wide_reference(fields: int) -> str:
    return wide_program(
        fields, "", "    state start { packet.extract(hdr.wide); transition accept; }\n"
    )


def wide_restructured(fields: int, faulty: bool) -> str:
    half = fields // 2
    body = "    half_t raw;\n"
    for name, first, target in (("start", 0, "second"), ("second", half, "accept")):
        body += f"    state {name} {{\n        packet.extract(raw);\n"
        body += "        hdr.wide.setValid();\n" if first == 0 else ""
        for index in range(half):
            low = FIELD_BITS * (half - 1 - index) + (faulty and first + index + 1 == fields)
            bits = f"raw.bits[{low + FIELD_BITS - 1}:{low}]"
            body += f"        hdr.wide.field{first + index} = {bits};\n"
        body += f"        transition {target};\n    }}\n"
    return wide_program(fields, f"header half_t {{ bit<{FIELD_BITS * half}> bits; }}", body)


WIDE = Family(
    "wide-header",
    "One header of n fields, against two raw halves that are sliced into the fields."
    " The last field is off by a bit.",
    True,
    "A fixed number of entries relate n fields each.",
    wide_reference,
    wide_restructured,
    ending="p4",
)


def graph_targets(node: int, size: int) -> list[int]:
    """Three children, numbered as in a heap, and from every fourth node an edge to a later one."""
    across = [node + 5] if node % 4 == 1 else []
    return [to for to in (*range(3 * node + 1, 3 * node + 4), *across) if to < size]


def graph_state(node: int, size: int, reads: str, key: str, last_code: int = 0) -> str:
    cases = "".join(
        f"{0x800 + index + (last_code if to == size - 1 else 0)}: node{to}; "
        for index, to in enumerate(graph_targets(node, size))
    )
    return f"""    state {f"node{node}" if node else "start"} {{
        {reads}
        transition select({key}) {{ {cases}default: accept; }}
    }}
"""


def graph_program(size: int, states: list[str]) -> str:
    header = "header node_t { bit<64> source; bit<64> target; bit<16> flags; bit<16> next; }"
    members = " ".join(f"node_t h{node};" for node in range(size))
    return program(header, members, "".join(states))


def graph_reference(size: int) -> str:
    states = [
        graph_state(node, size, f"packet.extract(hdr.h{node});", f"hdr.h{node}.next")
        for node in range(size)
    ]
    return graph_program(size, states)


def graph_restructured(size: int, faulty: bool) -> str:
    states = []
    for node in range(size):
        reads = f"hdr.h{node} = packet.lookahead<node_t>(); packet.advance(160);"
        states.append(graph_state(node, size, reads, f"hdr.h{node}.next", 16 * faulty))
    return graph_program(size, states)


PARSE_GRAPH = Family(
    "parse-graph",
    "A parse graph of n states, each with a 160-bit header of its own and three children, and some"
    " with a cross edge, against a copy that looks ahead and then advances. The edges to the last"
    " state test a wrong value.",
    True,
    "There is an entry for each state, and a leap writes one header of the n that are compared.",
    graph_reference,
    graph_restructured,
    (64, 640),
    "p4",
    certificate_counts=True,
)
