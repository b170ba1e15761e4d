"""Whole frames, each with the verdict of the stack, and the offset at which it must stop."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from building import (
    BAD_LENGTH,
    ETHERTYPE_TEST,
    Case,
    Layers,
    Maker,
    ether,
    ipv4,
    ipv6,
    labels,
    tcp,
    udp,
)
from gtpu import gtpu_header
from offline_scapy import inet, inet6, ipsec, l2
from transport_cases import geneve_header, vxlan_frame, vxlan_header

BRIDGING = 0x6558
case = Maker("stack")


def stops(name: str, read: Layers, payload: Layers, looks_ahead: bool = False) -> Case:
    """tshark may go on where the stack stops, so only the offset is compared."""
    whole = case(name, read / payload)
    return replace(whole, end=len(read), has_same_fields=False, looks_ahead=looks_ahead)


def authentication(length: int) -> Layers:
    return ipsec.AH(nh=6, payloadlen=length, spi=0x100, seq=9, icv=bytes(4 * max(length - 1, 0)))


def plain_cases() -> Iterator[Case]:
    tagged = ether() / l2.Dot1AD(vlan=10) / l2.Dot1Q(vlan=20)
    extended = ipv6() / inet6.IPv6ExtHdrHopByHop() / inet6.IPv6ExtHdrDestOpt()
    alerted = ipv4(options=[inet.IPOption_Router_Alert()])
    yield case("TCP under tags", tagged / alerted / tcp(options=[("MSS", 1460)]))
    yield case("TCP after extensions", ether() / extended / tcp())
    yield case("TCP after IPv4 and AH", ether() / ipv4() / authentication(5) / tcp())
    yield case("an AH of 8 bytes", ether() / ipv4() / authentication(0) / tcp(), BAD_LENGTH)
    over_mpls = ether() / labels(99, 0) / ipv4()
    yield case("VXLAN under IPv4's null label", over_mpls / udp(4789) / vxlan_frame())
    over_mpls = ether() / labels(2) / extended
    yield case("Geneve under IPv6's null label", over_mpls / udp(6081) / geneve_header(1))
    yield case("IPv4 under any label", ether() / labels(99, 1000) / ipv4() / tcp())
    yield case("IPv6 under an upstream label", ether(type=0x8848) / labels(1000) / ipv6() / udp())
    yield case("GRE over IPv6", tagged / ipv6(nh=47) / l2.GRE(proto=ETHERTYPE_TEST))
    unknown = inet6.IPv6ExtHdrRouting(type=253, segleft=1, addresses=["2001:db8:1::2"])
    yield case("an unknown routing type", ether() / ipv6() / unknown / tcp())
    yield case("a bad layer below good ones", tagged / extended / udp(len=7), BAD_LENGTH)


def length_cases() -> Iterator[Case]:
    """Each datagram ends a byte before its last header does. The rest of the frame is padding."""
    for header in (tcp(), udp(), inet.ICMP(), l2.GRE(), ipv4(), ipv6()):
        protocol = (ipv4() / header).proto
        short = ether() / ipv4(proto=protocol, len=19 + len(header))
        yield stops(f"no room for {header.name}", short, header)
    yield stops("padding after IPv4", ether() / ipv4(proto=6, len=20), tcp())
    yield stops("padding after IPv6", ether() / ipv6(nh=6, plen=0), tcp())
    extended = ether() / ipv6(plen=27) / inet6.IPv6ExtHdrDestOpt()
    yield stops("no room after an extension", extended, tcp())
    yield stops("no room after AH", ether() / ipv4(len=63) / authentication(4), tcp())
    yield stops("no room for VXLAN", ether() / ipv4(len=49) / udp(4789), vxlan_frame())
    yield stops("no room in the outer IP", ether() / ipv4(len=59) / ipv4(), tcp())
    yield stops("no room in the inner IP", ether() / ipv4() / ipv4(len=39), tcp())
    yield stops("no room in the outer IPv6", ether() / ipv6(plen=59) / ipv6(), tcp())
    yield stops("no room in the inner IPv6", ether() / ipv6() / ipv6(plen=19), tcp())
    for name, headers in {
        "TCP's options": tcp(options=[("MSS", 1460)]),
        "ICMP's times": inet.ICMP(type=13),
        "GRE's key": l2.GRE(key_present=1, proto=ETHERTYPE_TEST),
        "Geneve's options": udp(6081) / geneve_header(1),
        "GTP-U's extension": udp(2152) / gtpu_header((0x40, 1)),
        "the inner options": ipv4(options=[inet.IPOption_Router_Alert()]),
        "the inner extension": ipv6() / inet6.IPv6ExtHdrDestOpt(),
    }.items():
        yield case(f"{name} just fit", ether() / ipv4(len=20 + len(headers)) / headers)
        short = ether() / ipv4(len=19 + len(headers))
        yield case(f"{name} past the end", short / headers, BAD_LENGTH)
    for message in (
        inet6.ICMPv6PacketTooBig(),
        inet6.ICMPv6EchoRequest(),
        inet6.ICMPv6ND_RS(),
        inet6.ICMPv6ND_RA(),
        inet6.ICMPv6ND_NS(),
        inet6.ICMPv6ND_Redirect(),
    ):
        size = len(ipv6() / message) - len(ipv6())
        yield case(f"{message.name} just fits", ether() / ipv6(plen=size) / message)
        short = ether() / ipv6(plen=size - 1)
        yield case(f"{message.name} past the end", short / message, BAD_LENGTH)


def transit_cases() -> Iterator[Case]:
    """What an endpoint drops, and a transit device does not."""
    passes_on = partial(stops, looks_ahead=True)
    to_geneve = ether() / ipv4() / udp(6081)
    yield passes_on("Geneve version 1", to_geneve, geneve_header(version=1))
    five = case("five Geneve options", to_geneve / geneve_header(0, 1, 0, 0, 2))
    yield replace(five, has_same_fields=False)
    overrun = case("a Geneve option past the total", to_geneve / geneve_header(1, 2, optionlen=4))
    yield replace(overrun, end=overrun.end - 4, has_same_fields=False)
    yield passes_on("VXLAN with no I flag", ether() / ipv4() / udp(4789), vxlan_frame(0))
    yield passes_on("GRE version 1", ether() / ipv4(proto=47), l2.GRE(version=1))
    yield passes_on("GTP version 2", ether() / ipv4() / udp(2152), gtpu_header(version=2))


def tunnel_cases() -> Iterator[Case]:
    outer = ether() / ipv4(ttl=9)
    tunnels = {
        "IPv4": outer,
        "IPv6": ether() / ipv6(hlim=9),
        "GRE": outer / l2.GRE(key_present=1, key=77),
        "MPLS in GRE": outer / l2.GRE(proto=0x8847) / labels(99, 1000),
        "Ethernet in GRE": outer / l2.GRE(proto=BRIDGING) / ether(),
        "VXLAN": outer / udp(4789) / vxlan_header() / ether(),
        "a tag in VXLAN": outer / udp(4789) / vxlan_header() / ether() / l2.Dot1Q(vlan=20),
        "Geneve": outer / udp(6081) / geneve_header(1, proto=BRIDGING) / ether(),
        "GTP-U": outer / udp(2152) / gtpu_header((0x85, 1)),
    }
    alerted = ipv4(options=[inet.IPOption_Router_Alert()])
    for name, tunnel in tunnels.items():
        yield case(f"TCP in {name}", tunnel / alerted / tcp(options=[("MSS", 1460)]))
        yield case(f"UDP in {name}", tunnel / ipv6() / inet6.IPv6ExtHdrDestOpt() / udp())
        yield case(f"a later fragment in {name}", tunnel / ipv4(proto=6, frag=100))
    yield case("AH in a tunnel", outer / ipv4() / authentication(4) / tcp())
    yield case("ICMP in a tunnel", outer / ipv4() / inet.ICMP(id=1, seq=2))
    yield case("ICMPv6 in a tunnel", outer / ipv6() / inet6.ICMPv6EchoRequest(id=1, seq=2))
    request = l2.ARP(hwsrc="02:66:77:88:99:aa", psrc="192.0.2.1", pdst="192.0.2.2")
    yield case("ARP in a tunnel", tunnels["VXLAN"] / request)
    yield stops("a tunnel in a tunnel", outer / ipv4(), ipv4() / tcp())
    yield stops("GTP-U's signalling", outer / udp(2152) / gtpu_header(gtp_type=254), ipv4())


def stack_cases() -> Iterator[Case]:
    for cases in (plain_cases, length_cases, transit_cases, tunnel_cases):
        yield from cases()
