"""Transports, tunnels and whole stacks, each with the verdict that its reference must give."""

from collections.abc import Iterator
from itertools import product

from building import (
    BAD_LENGTH,
    BAD_VALUE,
    BAD_VERSION,
    ETHERTYPE_TEST,
    TOO_MANY,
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
from offline_scapy import geneve, inet, inet6, l2, vxlan


def udp_cases() -> Iterator[Case]:
    case = Maker("udp", ether() / ipv4(proto=17))
    yield case("plain", udp())
    yield case("empty, with no checksum", udp(len=8, chksum=0))
    yield case("the start of the longest", udp(len=0xFFFF))
    yield case("length 7", udp(len=7), BAD_LENGTH)
    yield case("length 0", udp(len=0), BAD_LENGTH)


def tcp_cases() -> Iterator[Case]:
    case = Maker("tcp", ether() / ipv4(proto=6))
    nop, times = ("NOP", None), ("Timestamp", (0x11223344, 0x55667788))
    yield case("plain", tcp(flags="CEUAPRSF", window=0xFEDC, urgptr=3))
    lists: dict[str, list[tuple[object, object]]] = {
        "of a SYN": [("MSS", 1460), ("SAckOK", b""), times, nop, ("WScale", 7)],
        "timestamps": [nop, nop, times],
        "not aligned": [nop, ("MSS", 536)],
        "repeated": [("MSS", 536), ("MSS", 1460)],
        "unknown": [(253, b"\x02\x04\x05"), ("WScale", 14)],
        "two SACKs": [("SAck", (1, 2)), ("SAck", (3, 4, 5, 6))],
        "40 NOPs": [nop] * 40,
        "hidden by the end": [("EOL", None), ("MSS", 1460)],
    }
    for blocks in range(1, 5):
        lists[f"{blocks} SACK blocks"] = [nop, nop, ("SAck", tuple(range(1, 2 * blocks + 1)))]
    for name, options in lists.items():
        yield case(f"options {name}", tcp(options=options))
    yield case("data offset 4", tcp(dataofs=4), BAD_LENGTH)
    for name, digits in {
        "an option of length 0": "fd000000",
        "an option of length 1": "fd010000",
        "an option past the header": "01020405",
        "a kind in the last byte": "010101fd",
        "MSS of 3 bytes": "02030500",
        "window scale of 4 bytes": "03040700",
        "SACK permitted of 4 bytes": "04040000",
        "SACK of no blocks": "05020000",
        "SACK of a block and a bit": "050c" + "00" * 10,
        "timestamps of 8 bytes": "0808" + "00" * 6,
    }.items():
        yield case(name, tcp(dataofs=5 + len(digits) // 8) / bytes.fromhex(digits), BAD_LENGTH)


def gre_cases() -> Iterator[Case]:
    case = Maker("gre", ether() / ipv4(proto=47))

    def gre(**fields: int) -> Layers:
        return l2.GRE(proto=ETHERTYPE_TEST, **fields)

    for c, k, s in product((0, 1), repeat=3):
        header = gre(chksum_present=c, key_present=k, seqnum_present=s, key=77, sequence_number=88)
        yield case(f"C={c} K={k} S={s}", header)
    yield case("bits 6 to 12, which are ignored", gre(recursion_control=3, flags=31))
    yield case("version 1", gre(version=1), BAD_VERSION)
    yield case("bit 1", gre(routing_present=1, offset=0), BAD_VALUE)
    yield case("bit 4", gre(strict_route_source=1), BAD_VALUE)
    yield case("bit 5", gre(recursion_control=4), BAD_VALUE)


def vxlan_frame(flags: int = 0x08, **fields: int) -> Layers:
    inner = l2.Ether(dst="02:00:00:00:00:01", src="02:00:00:00:00:02", type=ETHERTYPE_TEST)
    return vxlan.VXLAN(flags=flags, vni=0xABCDEF, **fields) / inner


def vxlan_cases() -> Iterator[Case]:
    case = Maker("vxlan", ether() / ipv4() / udp(4789))
    yield case("plain", vxlan_frame())
    yield case("reserved bits, which are ignored", vxlan_frame(0x7B, reserved1=5, reserved2=6))
    yield case("no I flag", vxlan_frame(0), BAD_VALUE)


def geneve_header(*sizes: int, **fields: int) -> Layers:
    options = [
        geneve.GeneveOptions(
            classid=0xFF00 + i, type=0x7F + i, reserved=i, length=words, data=bytes(4 * words)
        )
        for i, words in enumerate(sizes)
    ]
    fields.setdefault("optionlen", sum(sizes) + len(sizes))  # Scapy 2.5 drops a bit of it
    return geneve.GENEVE(proto=ETHERTYPE_TEST, vni=0xABCDEF, options=options, **fields)


def geneve_cases() -> Iterator[Case]:
    case = Maker("geneve", ether() / ipv4() / udp(6081))
    for sizes in ((), (0,), (1,), (31, 30), (2, 0, 1, 3)):
        yield case(f"options of {sizes} words", geneve_header(*sizes, critical=len(sizes) > 1))
    yield case("control, with reserved bits", geneve_header(oam=1, reserved=63, reserved2=255))
    yield case("version 1", geneve_header(version=1), BAD_VERSION)
    yield case("an option past the total", geneve_header(1, 2, optionlen=4), BAD_LENGTH)
    yield case("five options", geneve_header(0, 0, 0, 0, 0), TOO_MANY)


def stack_cases() -> Iterator[Case]:
    case = Maker("stack")
    tagged = ether() / l2.Dot1AD(vlan=10) / l2.Dot1Q(vlan=20)
    extended = ipv6() / inet6.IPv6ExtHdrHopByHop() / inet6.IPv6ExtHdrDestOpt()
    alerted = ipv4(options=[inet.IPOption_Router_Alert()])
    yield case("TCP under tags", tagged / alerted / tcp(options=[("MSS", 1460)]))
    yield case("TCP after extensions", ether() / extended / tcp())
    over_mpls = ether() / labels(99, 0) / ipv4()
    yield case("VXLAN under IPv4's null label", over_mpls / udp(4789) / vxlan_frame())
    over_mpls = ether() / labels(2) / extended
    yield case("Geneve under IPv6's null label", over_mpls / udp(6081) / geneve_header(1))
    yield case("GRE over IPv6", tagged / ipv6(nh=47) / l2.GRE(proto=ETHERTYPE_TEST))
    yield case("a bad layer below good ones", tagged / extended / udp(len=7), BAD_LENGTH)


def transport_cases() -> Iterator[Case]:
    for cases in (udp_cases, tcp_cases, gre_cases, vxlan_cases, geneve_cases, stack_cases):
        yield from cases()
