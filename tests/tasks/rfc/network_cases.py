"""Packets from Ethernet to ICMP, each with the verdict that its reference must give."""

from collections.abc import Iterator

from building import (
    BAD_LENGTH,
    BAD_ORDER,
    BAD_VALUE,
    BAD_VERSION,
    ETHERTYPE_TEST,
    PROTOCOL_TEST,
    TOO_MANY,
    Case,
    Layers,
    Maker,
    chain,
    ether,
    ipv4,
    ipv6,
    labels,
)
from offline_scapy import inet, inet6, ipsec, l2, packet


def ethernet_cases() -> Iterator[Case]:
    case = Maker("ethernet")
    kinds = {"C": l2.Dot1Q, "S": l2.Dot1AD}
    for tags in ("", "C", "S", "SC", "CC", "CS", "SCC", "SCCC", "SCCCC"):
        layers = [kinds[tag](prio=7 - i, id=i % 2, vlan=4094 - i) for i, tag in enumerate(tags)]
        frame = chain([ether(), *layers])
        frame.lastlayer().type = ETHERTYPE_TEST
        yield case(f"tags '{tags}'", frame, TOO_MANY if len(tags) > 4 else None)
    yield case("a priority tag", ether() / l2.Dot1Q(prio=5, vlan=0, type=ETHERTYPE_TEST))


def arp_cases() -> Iterator[Case]:
    case = Maker("arp", ether(type=0x0806))
    sender = {"hwsrc": "02:66:77:88:99:aa", "psrc": "192.0.2.1"}
    target = {"hwdst": "02:11:22:33:44:55", "pdst": "192.0.2.2"}
    yield case("request", l2.ARP(op=1, **sender, **target))
    yield case("reply", l2.ARP(op=2, **sender, **target))
    yield case("hardware length 8", packet.Raw(bytes.fromhex("0001080008040001")), BAD_LENGTH)
    yield case("protocol length 16", packet.Raw(bytes.fromhex("0001080006100001")), BAD_LENGTH)
    yield case("another network", packet.Raw(bytes.fromhex("0018123408020001")))


def mpls_cases() -> Iterator[Case]:
    case = Maker("mpls", ether(type=0x8847))
    for depth in (1, 2, 3, 8, 9):
        stack = labels(*range(0xFFFFF, 0xFFFFF - depth, -1))
        yield case(f"{depth} labels", stack, TOO_MANY if depth > 8 else None)
    yield case("a router alert on top", labels(1, 1000))


def ipv4_cases() -> Iterator[Case]:
    case = Maker("ipv4", ether(type=0x0800))
    yield case("plain", ipv4(proto=PROTOCOL_TEST, tos=0xB9, id=0x1234, flags="DF", ttl=7))
    yield case("first fragment", ipv4(proto=PROTOCOL_TEST, flags="MF"))
    yield case("later fragment of TCP", ipv4(proto=6, frag=0x1ABC, flags="evil"))
    route = ["203.0.113.1", "198.51.100.2"]
    for option in (
        inet.IPOption_NOP(),
        inet.IPOption_Security(security=0xF135),
        inet.IPOption_LSRR(routers=route),
        inet.IPOption_SSRR(routers=route),
        inet.IPOption_RR(routers=route[:1] * 9),
        inet.IPOption_Stream_Id(security=7),
        inet.IPOption_Timestamp(flg=0, timestamp=99),
        inet.IPOption_Router_Alert(),
    ):
        yield case(option.name, ipv4(proto=PROTOCOL_TEST, options=[option]))
    yield case("version 6", ipv4(version=6), BAD_VERSION)
    yield case("header of 16 bytes", ipv4(ihl=4), BAD_LENGTH)
    yield case("total length 19", ipv4(len=19), BAD_LENGTH)
    yield case("total length in the options", ipv4(len=23, options=[b"\1\1\1\1"]), BAD_LENGTH)


def ipv6_cases() -> Iterator[Case]:
    case = Maker("ipv6", ether(type=0x86DD))
    hop = inet6.IPv6ExtHdrHopByHop(options=[inet6.RouterAlert()])
    routing = inet6.IPv6ExtHdrRouting(type=2, segleft=1, addresses=["2001:db8:1::2"])
    fragment = inet6.IPv6ExtHdrFragment(m=1, id=0x89ABCDEF)

    def destination(padding: int) -> Layers:
        return inet6.IPv6ExtHdrDestOpt(options=[inet6.PadN(optdata=bytes(padding))] * 8)

    def authentication(length: int, **fields: int) -> Layers:
        value = bytes(max(length - 1, 0) * 4)
        return ipsec.AH(payloadlen=length, spi=0x100, seq=9, icv=value, **fields)

    def ended(*layers: Layers) -> Layers:
        headers = chain([ipv6(tc=0xB9, fl=0xABCDE, hlim=7), *layers])
        headers.lastlayer().nh = PROTOCOL_TEST
        return headers

    yield case("plain", ended())
    for extension in (hop, destination(0), routing, fragment, authentication(4)):
        yield case(extension.name, ended(extension))
    yield case("the longest header", ended(destination(253)))
    yield case("the usual order", ended(hop, destination(1), routing, fragment, destination(5)))
    yield case("an unusual order", ended(routing, authentication(2, nh=60), destination(3)))
    yield case("later fragment of TCP", ipv6() / inet6.IPv6ExtHdrFragment(nh=6, offset=0x1ABC))
    yield case("no next header", ipv6(nh=59))
    yield case("ESP", ipv6(nh=50))
    yield case("version 4", ipv6(version=4), BAD_VERSION)
    yield case("an extension in the padding", ipv6(plen=0) / hop, BAD_LENGTH)
    yield case("an extension past the payload", ipv6(plen=23) / destination(0), BAD_LENGTH)
    yield case("hop-by-hop second", ended(destination(0), hop), BAD_ORDER)
    yield case("hop-by-hop twice", ended(hop, hop), BAD_ORDER)
    yield case("authentication of 8 bytes", ended(authentication(0)), BAD_LENGTH)
    yield case("authentication of 20 bytes", ended(authentication(3)), BAD_LENGTH)


def srh_cases() -> Iterator[Case]:
    case = Maker("srh", ether() / ipv6(nh=43))

    def srh(count: int, **fields: object) -> Layers:
        segments = [f"2001:db8:5::{n + 1}" for n in range(count)]
        return inet6.IPv6ExtHdrSegmentRouting(nh=PROTOCOL_TEST, addresses=segments, **fields)

    for count in (1, 2, 5, 8, 9):
        yield case(f"{count} segments", srh(count, tag=0x1234), TOO_MANY if count > 8 else None)
    yield case("reduced", srh(2, segleft=2))
    yield case("at the last segment", srh(3, segleft=0, oam=1))
    padding = inet6.IPv6ExtHdrSegmentRoutingTLVPadN(type=4, len=6, padding=bytes(6))
    yield case("a TLV", srh(2, tlv_objects=[padding]))
    yield case("routing type 0", srh(1, type=0), BAD_VALUE)
    yield case("too many segments left", srh(2, segleft=3), BAD_VALUE)
    yield case("a list past the end", srh(2, lastentry=2), BAD_LENGTH)


def icmp_cases() -> Iterator[Case]:
    case = Maker("icmp", ether() / ipv4(proto=1))
    for kind in (0, 8):
        yield case(f"echo {kind}", inet.ICMP(type=kind, id=0x1234, seq=0x5678))
    for kind in (13, 14):
        times = {"ts_ori": 1000, "ts_rx": 2000, "ts_tx": 3000}
        yield case(f"timestamp {kind}", inet.ICMP(type=kind, id=1, seq=2, **times))
    yield case("port unreachable", inet.ICMP(type=3, code=3))
    yield case("fragmentation needed", inet.ICMP(type=3, code=4, nexthopmtu=1400))
    yield case("redirect", inet.ICMP(type=5, code=1, gw="192.0.2.254"))
    yield case("time exceeded", inet.ICMP(type=11, code=1))
    yield case("parameter problem", inet.ICMP(type=12, ptr=9))
    yield case("unknown", inet.ICMP(type=253))


def icmpv6_cases() -> Iterator[Case]:
    case = Maker("icmpv6", ether() / ipv6(nh=58))
    discovery = [
        inet6.ICMPv6ND_RS(),
        inet6.ICMPv6ND_RA(chlim=64, M=1, reachabletime=30000, retranstimer=1000),
        inet6.ICMPv6ND_NS(tgt="2001:db8::7"),
        inet6.ICMPv6ND_NA(tgt="2001:db8::7", S=1),
        inet6.ICMPv6ND_Redirect(tgt="fe80::1", dst="2001:db8::7"),
    ]
    for message in (
        inet6.ICMPv6DestUnreach(code=4),
        inet6.ICMPv6PacketTooBig(mtu=1400),
        inet6.ICMPv6TimeExceeded(code=1),
        inet6.ICMPv6ParamProblem(ptr=40),
        inet6.ICMPv6EchoRequest(id=0x1234, seq=0x5678),
        inet6.ICMPv6EchoReply(id=1, seq=2),
        inet6.ICMPv6Unknown(type=200),
        *discovery,
    ):
        yield case(message.name, message)
    for message in discovery:
        message.code = 1
        yield case(f"{message.name} with code 1", message, BAD_VALUE)


def network_cases() -> Iterator[Case]:
    for cases in (ethernet_cases, arp_cases, mpls_cases, ipv4_cases, ipv6_cases, srh_cases):
        yield from cases()
    yield from icmp_cases()
    yield from icmpv6_cases()
