"""For each output of the reference parsers, tshark's name for it."""

from collections.abc import Callable
from dataclasses import dataclass

from dissection import Field


@dataclass(frozen=True)
class Partner:
    names: str  # in tshark, with spaces between
    number: Callable[[Field], int] = lambda field: int(field.digits, 16)
    keep: slice | None = None  # of the field's occurrences; by default all
    always: bool = True  # whether tshark shows it whenever the header is there

    def values(self, fields: list[Field]) -> list[int]:
        found = [self.number(field) for field in fields if field.name in self.names.split()]
        return found[self.keep] if self.keep else found


def last(names: str) -> Partner:
    return Partner(names, keep=slice(-1, None))


def sometimes(names: str) -> Partner:
    return Partner(names, always=False)


def version(name: str) -> Partner:
    """Its bits are those of the whole byte. A second one is of a packet that ICMP quotes."""
    return Partner(name, lambda field: int(field.shown), slice(1))


def words(name: str) -> Partner:
    """A length that tshark shows in bytes."""
    return Partner(name, lambda field: int(field.shown) // 4)


def bits(name: str, low: int, width: int) -> Partner:
    return Partner(name, lambda field: int(field.digits, 16) >> low & (1 << width) - 1)


def option_byte(name: str, index: int) -> Partner:
    return Partner(name, lambda field: bytes.fromhex(field.digits)[index], slice(-1, None))


def tcp_option(header: str, name: str, **fields: Partner) -> dict[str, Partner]:
    front = {"kind": option_byte(name, 0), "length": option_byte(name, 1)}
    return {f"{header}.{field}": partner for field, partner in (front | fields).items()}


INNER_LAYERS = ("ethernet", "arp", "mpls", "ipv4", "ah", "ipv6", "icmp", "icmpv6", "tcp", "udp")
TAG_TYPES = "vlan.etype ieee8021ah.etype"

# `None` marks an output that tshark has no field for.
PARTNERS: dict[str, dict[str, Partner | str | None]] = {
    "ethernet": {
        "base.destination": "eth.dst",
        "base.source": "eth.src",
        "base.ether_type": "eth.type",
        "tags.pcp": "vlan.priority ieee8021ad.priority",
        "tags.dei": "vlan.dei ieee8021ad.dei",
        "tags.vid": "vlan.id ieee8021ad.id ieee8021ad.svid ieee8021ad.cvid",
        "tags.ether_type": TAG_TYPES,
        "payload_type": last(f"eth.type {TAG_TYPES}"),
    },
    "arp": {
        "base.hardware_type": "arp.hw.type",
        "base.protocol_type": "arp.proto.type",
        "base.hardware_length": "arp.hw.size",
        "base.protocol_length": "arp.proto.size",
        "base.operation": "arp.opcode",
        "addresses.sender_mac": "arp.src.hw_mac",
        "addresses.sender_ip": "arp.src.proto_ipv4",
        "addresses.target_mac": "arp.dst.hw_mac",
        "addresses.target_ip": "arp.dst.proto_ipv4",
    },
    "mpls": {
        "labels.label": "mpls.label",
        "labels.traffic_class": "mpls.exp",
        "labels.bottom": "mpls.bottom",
        "labels.ttl": "mpls.ttl",
        "bottom_label": last("mpls.label"),
    },
    "ipv4": {
        "base.version": version("ip.version"),
        "base.ihl": words("ip.hdr_len"),
        "base.dscp": "ip.dsfield.dscp",
        "base.ecn": "ip.dsfield.ecn",
        "base.total_length": "ip.len",
        "base.identification": "ip.id",
        "base.reserved": "ip.flags.rb",
        "base.dont_fragment": "ip.flags.df",
        "base.more_fragments": "ip.flags.mf",
        "base.fragment_offset": "ip.frag_offset",
        "base.ttl": "ip.ttl",
        "base.protocol": "ip.proto",
        "base.checksum": "ip.checksum",
        "base.source": "ip.src",
        "base.destination": "ip.dst",
        "options.data": "ip.options",
    },
    "ah": {
        "base.next_header": "ah.next_header",
        "base.length": "ah.length",
        "base.reserved": "ah.reserved",
        "base.spi": "ah.spi",
        "base.sequence": "ah.sequence",
    },
    "ipv6": {
        "base.version": version("ipv6.version"),
        "base.traffic_class": "ipv6.tclass",
        "base.flow_label": "ipv6.flow",
        "base.payload_length": "ipv6.plen",
        "base.next_header": "ipv6.nxt",
        "base.hop_limit": "ipv6.hlim",
        "base.source": "ipv6.src",
        "base.destination": "ipv6.dst",
        "hop_by_hop.next_header": "ipv6.hopopts.nxt",
        "hop_by_hop.length": "ipv6.hopopts.len",
        "destination.next_header": last("ipv6.dstopts.nxt"),
        "destination.length": last("ipv6.dstopts.len"),
        "routing.next_header": "ipv6.routing.nxt",
        "routing.length": "ipv6.routing.len",
        "routing.routing_type": "ipv6.routing.type",
        "routing.segments_left": "ipv6.routing.segleft",
        "fragment.next_header": "ipv6.fraghdr.nxt",
        "fragment.reserved": "ipv6.fraghdr.reserved_octet",
        "fragment.offset": "ipv6.fraghdr.offset",
        "fragment.reserved_flags": "ipv6.fraghdr.reserved_bits",
        "fragment.more_fragments": "ipv6.fraghdr.more",
        "fragment.identification": "ipv6.fraghdr.ident",
        "authentication.next_header": "ah.next_header",
        "authentication.length": "ah.length",
        "authentication.reserved": "ah.reserved",
        "authentication.spi": "ah.spi",
        "authentication.sequence": "ah.sequence",
        "protocol": None,  # the stack's offsets depend on it
        "payload_bytes": None,  # and on this
    },
    "srh": {
        "base.next_header": "ipv6.routing.nxt",
        "base.length": "ipv6.routing.len",
        "base.routing_type": "ipv6.routing.type",
        "base.segments_left": "ipv6.routing.segleft",
        "base.last_entry": "ipv6.routing.srh.last_entry",
        "base.flags": "ipv6.routing.srh.flags",
        "base.tag": "ipv6.routing.srh.tag",
        "segments.address": "ipv6.routing.srh.addr",
    },
    "icmp": {
        "base.message_type": "icmp.type",
        "base.code": "icmp.code",
        "base.checksum": "icmp.checksum",
        "query.identifier": "icmp.ident",
        "query.sequence": "icmp.seq",
        "unreachable.unused": None,
        "unreachable.next_hop_mtu": sometimes("icmp.mtu"),
        "redirect.gateway": "icmp.redir_gw",
        "problem.pointer": "icmp.pointer",
        "problem.unused": None,
        "times.originate": "icmp.originate_timestamp",
        "times.receive": "icmp.receive_timestamp",
        "times.transmit": "icmp.transmit_timestamp",
    },
    "icmpv6": {
        "base.message_type": "icmpv6.type",
        "base.code": "icmpv6.code",
        "base.checksum": "icmpv6.checksum",
        "too_big.mtu": "icmpv6.mtu",
        "problem.pointer": "icmpv6.pointer",
        "echo.identifier": "icmpv6.echo.identifier",
        "echo.sequence": "icmpv6.echo.sequence_number",
        "router.hop_limit": "icmpv6.nd.ra.cur_hop_limit",
        "router.flags": "icmpv6.nd.ra.flag",
        "router.lifetime": "icmpv6.nd.ra.router_lifetime",
        "router.reachable_time": "icmpv6.nd.ra.reachable_time",
        "router.retransmit_time": "icmpv6.nd.ra.retrans_timer",
        "neighbor.flags": sometimes("icmpv6.nd.na.flag"),
        "neighbor.target": " ".join(f"icmpv6.nd.{m}.target_address" for m in ("ns", "na", "rd")),
        "redirect.destination": "icmpv6.rd.na.destination_address",
    },
    "udp": {
        "base.source_port": "udp.srcport",
        "base.destination_port": "udp.dstport",
        "base.length": "udp.length",
        "base.checksum": "udp.checksum",
    },
    "tcp": {
        "base.source_port": "tcp.srcport",
        "base.destination_port": "tcp.dstport",
        "base.sequence": "tcp.seq_raw",
        "base.acknowledgment": "tcp.ack_raw",
        "base.data_offset": words("tcp.hdr_len"),
        "base.reserved": bits("tcp.flags", 8, 4),
        "base.flags": bits("tcp.flags", 0, 8),
        "base.window": "tcp.window_size_value",
        "base.checksum": "tcp.checksum",
        "base.urgent_pointer": "tcp.urgent_pointer",
        **tcp_option("mss", "tcp.options.mss", value=last("tcp.options.mss_val")),
        **tcp_option("window_scale", "tcp.options.wscale", shift=last("tcp.options.wscale.shift")),
        **tcp_option("sack_permitted", "tcp.options.sack_perm"),
        "sack.left_edge": "tcp.options.sack_le",
        "sack.right_edge": "tcp.options.sack_re",
        **tcp_option(
            "timestamps",
            "tcp.options.timestamp",
            value=last("tcp.options.timestamp.tsval"),
            echo_reply=last("tcp.options.timestamp.tsecr"),
        ),
    },
    "gre": {
        "base.has_checksum": "gre.flags.checksum",
        "base.has_routing": "gre.flags.routing",
        "base.has_key": "gre.flags.key",
        "base.has_sequence": "gre.flags.sequence_number",
        "base.obsolete": bits("gre.flags_and_version", 10, 2),
        "base.reserved": bits("gre.flags_and_version", 3, 7),
        "base.version": "gre.flags.version",
        "base.protocol_type": "gre.proto",
        "checksum.value": "gre.checksum",
        "checksum.reserved": "gre.offset",
        "flow_key.value": "gre.key",
        "sequence.value": "gre.sequence_number",
    },
    "vxlan": {
        "base.reserved_high": bits("vxlan.flags", 12, 4),
        "base.vni_valid": "vxlan.flag_i",
        "base.reserved_middle": None,
        "base.vni": "vxlan.vni",
        "base.reserved_low": "vxlan.reserved8",
        "inner.destination": "inner.eth.dst",
        "inner.source": "inner.eth.src",
        "inner.ether_type": "inner.eth.type",
    },
    "geneve": {
        "base.version": version("geneve.version"),
        "base.options_length": Partner(
            "geneve.option.length", lambda field: int(field.shown) // 4, slice(1)
        ),
        "base.control_packet": "geneve.flags.oam",
        "base.critical": "geneve.flags.critical",
        "base.reserved_flags": "geneve.flags.reserved",
        "base.protocol_type": "geneve.proto_type",
        "base.vni": "geneve.vni",
        "base.reserved": "geneve.reserved",
        "options.option_class": "geneve.option.class",
        "options.option_type": "geneve.option.type",
        "options.reserved": "geneve.option.flags.reserved",
        "options.length": Partner(
            "geneve.option.length", lambda field: int(field.shown) // 4 - 1, slice(1, None)
        ),
    },
    "gtpu": {
        "base.version": "gtp.flags.version",
        "base.protocol_type": "gtp.flags.payload",
        "base.reserved": "gtp.flags.reserved",
        "base.has_extension": "gtp.flags.e",
        "base.has_sequence": "gtp.flags.s",
        "base.has_n_pdu": "gtp.flags.pn",
        "base.message_type": "gtp.message",
        "base.length": "gtp.length",
        "base.teid": "gtp.teid",
        "optional.sequence": sometimes("gtp.seq_number"),
        "optional.n_pdu": sometimes("gtp.npdu_number"),
        "optional.next_extension": Partner("gtp.ext_hdr.next", keep=slice(1), always=False),
        "session.length": None,
        "session.pdu_type": "gtp.ext_hdr.pdu_ses_con.pdu_type",
        "session.flags": None,
        "session.qfi": "gtp.ext_hdr.pdu_ses_con.qos_flow_id",
        "payload_bytes": None,  # the stack's verdicts depend on it
    },
}
