"""For each built-in requirement, a small edit of careful.p4 that it must catch."""

import re
from dataclasses import dataclass
from pathlib import Path

CAREFUL = (Path(__file__).parent / "careful.p4").read_text()


@dataclass(frozen=True)
class Fault:
    """Replaces what `pattern` matches, once, in one state or header type."""

    block: str
    pattern: str
    replacement: str
    verdict: str = "deviates"
    role: str = "transit"

    def plant(self, program: str = CAREFUL) -> str:
        block = re.search(rf"(state|header) {self.block} {{.*?(?=\n *(state|header|struct|control) )",
                          program, re.S)
        assert block, f"no block {self.block}"
        edited, count = re.subn(self.pattern, self.replacement, block[0], count=1)
        assert count == 1, f"{self.block} has no {self.pattern}"
        return program[:block.start()] + edited + program[block.end():]


def replace(block: str, old: str, new: str, verdict: str = "deviates") -> Fault:
    return Fault(block, re.escape(old), new, verdict)


def cross(header: str, first: str, second: str) -> Fault:
    """Two fields have each other's names."""
    return Fault(header, rf"(?s)> {first};(.*)> {second};", rf"> {second};\1> {first};")


def add(state: str, statement: str) -> Fault:
    return replace(state, "transition", f"{statement} transition")


def slip(state: str, condition: str) -> Fault:
    """Under the condition, what follows is read four bytes late."""
    return add(state, f"if ({condition}) {{ pkt.advance(32); }}")


def overread(state: str) -> Fault:
    """It needs more bytes than a short frame has."""
    return add(state, "bit<512> ahead = pkt.lookahead<bit<512>>();")


def fall_into(state: str, target: str) -> Fault:
    return replace(state, "default: accept", f"default: {target}")


def skip(state: str, bits: str) -> Fault:
    """The rest of the header is taken to have this size."""
    return Fault(state, r"pkt\.advance\(.*\);", f"pkt.advance({bits});")


def trust(state: str, field: str, role: str = "transit", verdict: str = "unchecked") -> Fault:
    """The check of this field is gone."""
    return Fault(state, rf"verify\(hdr\.\w+\.{field} .*\);", "", verdict, role)


FAULTS = {
    "ethernet.layout": cross("ethernet_t", "dst_addr", "src_addr"),
    "ethernet.other-type": overread("start"),
    "vlan.layout": cross("vlan_t", "pcp", "vid"),
    "vlan.s-tag-layout": cross("vlan_t", "pcp", "dei"),
    "vlan.c-tag": slip("tag", "hdr.tags.last.dei == 1"),
    "vlan.two-c-tags": slip("tag", "hdr.tags[1].isValid()"),
    "vlan.tag-stack": slip("tag", "hdr.tags[2].isValid()"),
    "vlan.priority-tag": slip("tag", "hdr.tags.last.vid == 0"),
    "vlan.s-tag": replace("service_tag", "0x8100: tag", "0x8100: ipv4"),
    "vlan.other-type": fall_into("start", "tag"),
    "mpls.layout": cross("mpls_t", "label", "ttl"),
    "mpls.one-label": slip("label", "hdr.labels.last.ttl == 1"),
    "mpls.bottom-of-stack": replace("label", "0: label", "0: inner_ip"),
    "mpls.label-stack": replace("label", "hdr.labels.last.bos",
                                "hdr.labels[2].isValid() ? 1w1 : hdr.labels.last.bos"),
    "mpls.explicit-null": add("inner_ipv6", "if (hdr.labels[0].isValid()) { hdr.inner_ipv6.hop_limit = 1; }"),
    "mpls.other-type": fall_into("start", "label"),
    "arp.layout": cross("arp_t", "spa", "tpa"),
    "arp.shortest-frame": overread("arp"),
    "arp.other-type": fall_into("start", "arp"),
    "ipv4.layout": cross("ipv4_t", "src_addr", "dst_addr"),
    "ipv4.other-type": fall_into("start", "ipv4"),
    "ipv4.options": skip("ipv4", "0"),
    "ipv4.dont-fragment": replace("ipv4", "select(hdr.ipv4.frag_offset",
                                  "select(hdr.ipv4.flags ++ hdr.ipv4.frag_offset", "stops"),
    "ipv4.first-fragment": slip("ipv4", "hdr.ipv4.flags == 1"),
    "ipv4.later-fragment": replace("ipv4", "(0, 17)", "(_, 17)"),
    "ipv4.version": trust("ipv4", "version"),
    "ipv4.min-length": trust("ipv4", "ihl"),
    "ipv4.total-length": trust("ipv4", "total_len"),
    "ipv4.other-protocol": fall_into("ipv4", "inner_ipv6"),
    "ipv6.layout": cross("ipv6_t", "traffic_class", "hop_limit"),
    "ipv6.other-type": fall_into("start", "ipv6"),
    "ipv6.version": trust("ipv6", "version"),
    "ipv6.no-next-header": fall_into("ipv6", "icmpv6"),
    "ipv6.extension-chain": slip("fragment", "hdr.hop_by_hop.isValid()"),
    "ipv6.hop-by-hop-layout": cross("options_t", "next_hdr", "hdr_ext_len"),
    "ipv6.hop-by-hop": skip("hop_by_hop", "48"),
    "ipv6.destination-options-layout": add("destination", "hdr.destination.hdr_ext_len = 1;"),
    "ipv6.destination-options": replace("destination", "* 64", "* 32"),
    "ipv6.late-hop-by-hop": trust("destination", "next_hdr", "endpoint", "stops"),
    "ipv6.fragment-layout": cross("fragment_t", "res", "more"),
    "ipv6.atomic-fragment": slip("fragment", "hdr.fragment.id == 0"),
    "ipv6.first-fragment": slip("fragment", "hdr.fragment.more == 1"),
    "ipv6.later-fragment": replace("fragment", "(0, 6)", "(_, 6)"),
    "ipv6.fragment-reserved": add("fragment", "pkt.advance((bit<32>)hdr.fragment.unused * 64);"),
    "ipv6.spent-routing": skip("routing", "32"),
    "ipv6.unknown-routing": trust("routing", "segments_left", "endpoint"),
    "ipv6.routing-in-transit": replace("routing", "+ 32", "+ 160"),
    "ipv6.routing-length": skip("srh", "(bit<32>)hdr.srh.last_entry * 128 + 128"),
    "ipv6.routing-type": replace("some_routing", "default: routing", "default: srh"),
    "srh.layout": cross("srh_t", "segments_left", "last_entry"),
    "srh.segment-list": skip("srh", "(bit<32>)hdr.srh.segments_left * 128 + 128"),
    "srh.last-entry": trust("srh", "last_entry", "endpoint"),
    "srh.segments-left": trust("srh", "segments_left", "endpoint"),
    "ah.layout": cross("ah_t", "spi", "seq"),
    "ah.length": skip("ah", "(bit<32>)hdr.ah.payload_len * 64 - 32"),
    "ipip.ipv4-in-ipv4": add("inner_ipv4", "hdr.inner_ipv4.ttl = hdr.ipv4.ttl;"),
    "ipip.ipv6-in-ipv4": slip("ipv4", "hdr.ipv4.ttl == 1"),
    "ipip.in-ipv6": slip("ipv6", "hdr.ipv6.flow_label == 0"),
    "ipip.outer-options": skip("ipv4", "0"),
    "icmp.layout": cross("icmp_t", "icmp_type", "code"),
    "icmp.empty-echo": overread("icmp"),
    "icmp.other-protocol": fall_into("ipv4", "icmp"),
    "icmpv6.layout": cross("icmp_t", "id", "seq"),
    "icmpv6.empty-echo": add("icmpv6", "pkt.extract(hdr.echo);"),
    "icmpv6.other-protocol": fall_into("ipv6", "icmpv6"),
    "udp.layout": cross("udp_t", "src_port", "dst_port"),
    "udp.empty-datagram": fall_into("udp", "echo"),
    "udp.shortest-frame": fall_into("udp", "inner_ipv4"),
    "udp.min-length": trust("udp", "len", "endpoint"),
    "udp.other-protocol": fall_into("ipv6", "udp"),
    "tcp.layout": cross("tcp_t", "seq_no", "ack_no"),
    "tcp.with-options": add("tcp", "hdr.tcp.data_offset = 5;"),
    "tcp.data-offset": skip("tcp", "0"),
    "tcp.min-length": trust("tcp", "data_offset"),
    "tcp.empty-segment": fall_into("tcp", "echo"),
    "tcp.other-protocol": fall_into("ipv4", "tcp"),
    "gre.layout": cross("gre_t", "k", "s"),
    "gre.plain": slip("gre", "hdr.ipv4.ttl == 1"),
    "gre.optional-fields": replace("gre", " + (bit<32>)hdr.gre.s", ""),
    "gre.nvgre": replace("gre", " + (bit<32>)hdr.gre.k", ""),
    "gre.ignored-bits": slip("gre", "hdr.gre.unused == 1"),
    "gre.other-payload": fall_into("gre", "inner_ipv4"),
    "gre.version": trust("gre", "version", "endpoint"),
    "vxlan.layout": cross("vxlan_t", "unused", "vni"),
    "vxlan.port": slip("udp", "hdr.udp.src_port == 50000"),
    "vxlan.other-port": replace("udp", "4789:", "4789 &&& 0xfffe:"),
    "vxlan.inner-frame": slip("vxlan", "hdr.vxlan.vni == 0"),
    "vxlan.reserved-bits": slip("vxlan", "hdr.vxlan.unused2 != 0"),
    "geneve.layout": cross("geneve_t", "flags", "unused"),
    "geneve.other-port": replace("udp", "6081:", "6000 .. 6099:"),
    "geneve.plain": slip("geneve_payload", "hdr.geneve.vni == 0"),
    "geneve.ip-payload": slip("geneve_payload", "hdr.geneve.vni == 1"),
    "geneve.options": replace("geneve_payload", "* 32", "* 8"),
    "geneve.version": trust("geneve", "version", "endpoint"),
    "geneve.unknown-version": fall_into("geneve", "geneve_payload"),
    "geneve.version-in-transit": fall_into("geneve", "inner_ipv6"),
    "gtpu.layout": cross("gtpu_t", "s", "pn"),
    "gtpu.other-port": replace("udp", "2152:", "2123 .. 2152:"),
    "gtpu.plain": slip("gtpu", "hdr.gtpu.teid == 0"),
    "gtpu.optional-fields": replace("gtpu", "(255, 0): gtpu_numbers", "(255, 0): inner_ipv4"),
    "gtpu.extension-header": replace("gtpu", "(255, 1): session", "(255, 1): gtpu_numbers"),
}

# Second faults, of other kinds: another protocol's header, and frames that few probes are like.
OTHER_FAULTS = (
    ("geneve.ip-payload", replace("geneve_payload", "0x0800: inner_ipv4", "0x0800: inner_ethernet")),
    ("gre.plain", replace("gre", "0x86dd: inner_ipv6", "0x86dd: inner_ethernet")),
    ("gre.layout", cross("gre_t", "c", "r")),
    ("gtpu.layout", cross("gtpu_t", "spare", "e")),
    ("gtpu.optional-fields", replace("gtpu_numbers", "(hdr.gtpu.s | hdr.gtpu.pn)", "hdr.gtpu.pn")),
    ("ipv6.layout", replace("start", "0x86dd: ipv6", "0x86dd: ipv4")),
    ("mpls.explicit-null", replace("label", "select(hdr.labels.last.bos)",
                                   "select(hdr.labels.last.label < 16 ? 1w0 : hdr.labels.last.bos)")),
    ("vxlan.port", slip("udp", "hdr.udp.checksum == 0")),
)
