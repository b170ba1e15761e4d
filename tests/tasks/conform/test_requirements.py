"""Each requirement is met by one parser and catches another, whatever their names."""

import re
import tempfile
import unittest
from pathlib import Path

from conforming import PROJECT, Table, complaints, conform, deviating_frames, run, table_of
from planted_faults import CAREFUL, FAULTS, OTHER_FAULTS, add, cross, replace

REQUIREMENTS = {
    name
    for file in (PROJECT / "certs/rfc/protocols").glob("*.protocol")
    for name in re.findall(r"^require (\S+)", file.read_text(), re.M)
}
ROLES = {"transit": ("--role", "transit"), "endpoint": ("--role", "endpoint", "-DENDPOINT")}

BEACON = """\
protocol beacon "Beacon" "our specification 2.1"
  field kind 4 = 1
  field words 4
  field next 8 = 0xff
  field sender 16 = 0x1234 also src
  length 4 + 4 * words
  sound kind == 1
  plain words == 0
  next udp when next == 17

extend ethernet
  next beacon when type == 0x88b6

require beacon.options "our specification 2.3"
  find beacon(words > 0) / udp
  ladder words 15 "words of options"
  about "a beacon with options"
"""

GRAPH = """\
link {
    fields { addresses : 96, kind : 16, }
    next_header = map(kind) { 0x8100 : tag, 0x0800 : network, }
}
tag {
    fields { control : 16, kind : 16, }
    next_header = map(kind) { 0x8100 : tag, 0x0800 : network, }
    max_var = tags
    max = 2
}
network {
    fields { all : 160, }
}
"""


def only(*names: str) -> list[str]:
    return [word for name in names for word in ("--only", name)]


def verdicts(table: Table) -> dict[tuple[str, str], tuple[str, int | None]]:
    return {key: (row.verdict, row.up_to) for key, row in table.items()}


def disguised(program: str) -> str:
    """The same parser, with other names for all headers and other cuts between fields."""
    for old, new in (
        ("bit<48> dst_addr; bit<48> src_addr;", "bit<96> both;"),
        ("bit<3> pcp; bit<1> dei; bit<12> vid;", "bit<16> tci;"),
        ("bit<8> diffserv;", "bit<6> dscp; bit<2> ecn;"),
        ("bit<128> src_addr;", "bit<64> network; bit<64> host;"),
        ("bit<4> res; bit<8> flags;", "bit<3> res; bit<3> ecn; bit<6> ctrl;"),
        ("bit<24> vni; bit<8> unused2;", "bit<8> high; bit<24> rest;"),
    ):
        assert old in program, old
        program = program.replace(old, new)
    for number, name in enumerate(sorted(set(re.findall(r"hdr\.(\w+)", program)))):
        program = re.sub(rf"(hdr\.|_t(?:\[\d\])? ){name}\b", rf"\1h{number}", program)
    for number, name in enumerate(re.findall(r"^header (\w+)", program, re.M)):
        program = re.sub(rf"\b{name}\b", f"type{number}", program)
    return program


class Requirements(unittest.TestCase):
    maxDiff = None
    careful: Table

    @classmethod
    def setUpClass(cls) -> None:
        cls.careful = conform(CAREFUL)

    def test_the_careful_parser_meets_every_requirement(self) -> None:
        others = REQUIREMENTS - {name for name, _ in self.careful}
        table = self.careful | conform(CAREFUL, *ROLES["endpoint"], *only(*others))
        self.assertEqual({name for name, _ in table}, REQUIREMENTS)
        for (name, tunnel), row in table.items():
            with self.subTest(name, tunnel=tunnel):
                self.assertIn(row.verdict, ("conforms", "stops", "absent") if tunnel else ("conforms",), row.text)

    def test_every_requirement_catches_its_fault_with_a_realistic_frame(self) -> None:
        self.assertEqual(set(FAULTS), REQUIREMENTS)
        frames: dict[str, bytes] = {}
        for name, fault in FAULTS.items():
            with self.subTest(name):
                table = conform(fault.plant(), *ROLES[fault.role], *only(name))
                frames |= deviating_frames(table)
                self.assertEqual(table[name, ""].verdict, fault.verdict, table[name, ""].text)
        self.assertEqual(complaints(frames), {})

    def test_faults_of_other_kinds_deviate(self) -> None:
        for name, fault in OTHER_FAULTS:
            with self.subTest(name):
                self.assertEqual(conform(fault.plant(), *only(name))[name, ""].verdict, "deviates")

    def test_a_fault_inside_tunnels_is_found_in_each(self) -> None:
        table = conform(replace("inner_ipv4", "(0, 17)", "(_, 17)").plant(), *only("ipv4.later-fragment"))
        self.assertEqual({tunnel for (_, tunnel), row in table.items() if row.verdict == "deviates"},
                         {"vxlan", "geneve", "gre", "gtpu", "mpls", "ipip"})
        self.assertEqual(complaints(deviating_frames(table)), {})

    def test_tshark_notices_a_spoilt_frame(self) -> None:
        frame = conform(FAULTS["ipv4.options"].plant(), *only("ipv4.options"))["ipv4.options", ""].frame
        other_ttl = frame[:22] + bytes([frame[22] ^ 1]) + frame[23:]
        self.assertEqual(set(complaints({"whole": frame, "spoilt": other_ttl})), {"spoilt"})

    def test_a_parser_that_reads_nothing_conforms_to_nothing(self) -> None:
        idle = CAREFUL.replace("state start {", "state start { transition accept; } state unused {")
        self.assertLessEqual({row.verdict for row in conform(idle).values()}, {"absent"})

    def test_names_and_cuts_change_no_verdict(self) -> None:
        names = [name for name in REQUIREMENTS if name.endswith("layout")]
        names += ["ipv4.options", "ipv4.later-fragment", "ipv6.routing-type", "vlan.s-tag", "vxlan.other-port"]
        found = verdicts(conform(disguised(CAREFUL), *only(*names)))
        self.assertLessEqual(set(names), {name for name, _ in found})
        self.assertEqual(found, {key: verdicts(self.careful)[key] for key in found})

    def test_names_and_cuts_hide_no_fault(self) -> None:
        for name in ("ipv4.options", "ipv6.later-fragment", "vlan.s-tag", "udp.empty-datagram"):
            with self.subTest(name):
                self.assertEqual(conform(disguised(FAULTS[name].plant()), *only(name))[name, ""].verdict, "deviates")

    def test_crossed_or_overwritten_fields_deviate(self) -> None:
        for fault in (
            cross("ipv4_t", "diffserv", "ttl"),
            add("ipv4", "hdr.ipv4.ttl = 64;"),
            add("tcp", "hdr.ipv4.src_addr = hdr.ipv4.dst_addr;"),
            replace("ipv4", "(0, 4): inner_ipv4", "(0, 4): again_ipv4"),
        ):
            program = fault.plant().replace(
                "state arp {", "state again_ipv4 { pkt.extract(hdr.ipv4); transition accept; } state arp {")
            with self.subTest(fault.replacement):
                self.assertEqual(conform(program, *only("ipv4.layout"))["ipv4.layout", ""].verdict, "deviates")


class Habits(unittest.TestCase):
    """Ways to write a parser that are no faults."""

    def assert_conforms(self, program: str, *names: str) -> None:
        self.assertNotEqual(program, CAREFUL)
        table = conform(program, *only(*names), "--timeout", "20")
        for name in names:
            self.assertEqual(table[name, ""].verdict, "conforms", table[name, ""].text)

    def test_a_field_may_have_a_name_that_others_use_for_another(self) -> None:
        self.assert_conforms(CAREFUL.replace("urgent_ptr", "urg"), "tcp.layout")
        self.assert_conforms(CAREFUL.replace("bit<16> window", "bit<16> syn"), "tcp.layout")

    def test_frames_from_the_cpu_may_start_otherwise(self) -> None:
        for key, case in (("standard.ingress_port", "0 .. 3"), ("pkt.lookahead<bit<64>>()", "0")):
            with self.subTest(key):
                self.assert_conforms(CAREFUL.replace("state start {", f"""
                    state start {{ transition select({key}) {{ {case}: cpu; default: wire; }} }}
                    state cpu {{ pkt.extract(hdr.session); transition wire; }}
                    state wire {{"""), "ethernet.layout", "vlan.c-tag")

    def test_the_addresses_of_ethernet_may_be_passed_over(self) -> None:
        program = replace("ethernet_t", "bit<48> dst_addr; bit<48> src_addr;", "").plant()
        self.assert_conforms(replace("start", "pkt.", "pkt.advance(96); pkt.").plant(program), "ipv4.options")

    def test_the_length_may_come_from_the_architecture(self) -> None:
        check = "verify(standard.packet_length >= 34, error.Malformed);"
        self.assert_conforms(add("ipv4", check).plant(), "udp.layout")

    def test_one_header_may_hold_the_innermost_layer(self) -> None:
        program = replace("ipv4", "(0, 4): inner_ipv4", "(0, 4): again_ipv4").plant().replace("state arp {", """
            state again_ipv4 { hdr.inner_ipv4 = hdr.ipv4; pkt.extract(hdr.ipv4); transition accept; }
            state arp {""")
        self.assert_conforms(program, "ipv4.layout", "vlan.c-tag")

    def test_segments_may_be_counted_by_a_stack(self) -> None:
        program = CAREFUL.replace("struct headers_t {",
                                  "header sid_t { bit<128> sid; }\nstruct headers_t { sid_t[4] sids;")
        self.assert_conforms(replace("srh", "pkt.advance((bit<32>)hdr.srh.hdr_ext_len * 64);", """
            transition segment; }
            state segment {
                pkt.extract(hdr.sids.next);
                transition select((bit<32>)hdr.srh.last_entry == hdr.sids.lastIndex) {
                    true: after_segments; false: segment; } }
            state after_segments {""").plant(program), "srh.segment-list")

    def test_a_parse_graph_may_report_a_header_twice(self) -> None:
        graph = Path(self.enterContext(tempfile.TemporaryDirectory())) / "graph.txt"
        names = ("ethernet.layout", "vlan.layout", "vlan.two-c-tags")
        graph.write_text(GRAPH)
        table = table_of(run(graph, *only(*names)))
        self.assertEqual({table[name, ""].verdict for name in names}, {"conforms"})
        graph.write_text(GRAPH.replace("control : 16, kind : 16,", "control : 16, kind : 16, more : 32,"))
        self.assertEqual(table_of(run(graph, *only("vlan.c-tag")))["vlan.c-tag", ""].verdict, "deviates")


class PrivateProtocols(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.folder / "beacon.protocol"

    def verdict_of(self, skip: str) -> str:
        self.file.write_text(BEACON)
        program = (
            replace("start", "0x0806: arp", "0x88b6: beacon").plant()
            .replace("struct headers_t {",
                     "header beacon_t { bit<4> kind; bit<4> words; bit<8> inner; bit<16> src; }\n"
                     "struct headers_t { beacon_t beacon;")
            .replace("state arp {",
                     f"state beacon {{ pkt.extract(hdr.beacon); {skip}\n"
                     "transition select(hdr.beacon.inner) { 17: udp; default: accept; } }\nstate arp {"))
        return conform(program, "--protocols", str(self.folder), *only("beacon"))["beacon.options", ""].verdict

    def test_a_private_requirement_is_met_or_not(self) -> None:
        self.assertEqual(self.verdict_of("pkt.advance((bit<32>)hdr.beacon.words * 32);"), "conforms")
        self.assertEqual(self.verdict_of(""), "deviates")

    def test_a_bad_file_is_refused_with_the_place(self) -> None:
        for line, old, new in (
            (1, "protocol beacon", "protocl beacon"),
            (1, '2.1"', "2.1"),
            (1, "words 4", "words 5"),
            (2, "kind 4 = 1", "kind 4 = 16"),
            (3, "words 4", "words 0"),
            (3, "field words", "field kind"),
            (6, "4 * words", "4 * wrds"),
            (7, "kind == 1", "(kind == 1"),
            (8, "plain", "simple"),
            (9, "next udp", "next udq"),
            (11, "extend ethernet", "extend ethernot"),
            (14, "beacon.options", "ipv4.options"),
            (15, "/ udp", "/ tcp"),
            (15, "words > 0", "wrds > 0"),
            (16, "words 15", "words 100000"),
        ):
            with self.subTest(new):
                self.file.write_text(BEACON.replace(old, new, 1))
                result = run(Path(__file__).parent / "careful.p4", "--protocols", str(self.folder), *only("beacon"))
                self.assertEqual(result.returncode, 2, result.stderr)
                place = rf"beacon\.protocol:{line}:\d+"
                if new == "ipv4.options":  # either of the two may be named first
                    place = r"(beacon|ipv4)\.protocol:\d+:\d+"
                self.assertRegex(result.stderr, place)


if __name__ == "__main__":
    unittest.main()
