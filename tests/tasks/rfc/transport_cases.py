"""Transports and tunnels, each with the verdict that its reference must give."""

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
    tcp,
    udp,
)
from gtpu import gtpu_header
from offline_scapy import geneve, l2, vxlan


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


def vxlan_header(flags: int = 0x08, **fields: int) -> Layers:
    return vxlan.VXLAN(flags=flags, vni=0xABCDEF, **fields)


def vxlan_frame(flags: int = 0x08, **fields: int) -> Layers:
    inner = l2.Ether(dst="02:00:00:00:00:01", src="02:00:00:00:00:02", type=ETHERTYPE_TEST)
    return vxlan_header(flags, **fields) / inner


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
    fields.setdefault("proto", ETHERTYPE_TEST)
    return geneve.GENEVE(vni=0xABCDEF, options=options, **fields)


def geneve_cases() -> Iterator[Case]:
    case = Maker("geneve", ether() / ipv4() / udp(6081))
    for sizes in ((), (0,), (1,), (31, 30), (2, 0, 1, 3)):
        yield case(f"options of {sizes} words", geneve_header(*sizes, critical=len(sizes) > 1))
    yield case("control, with reserved bits", geneve_header(oam=1, reserved=63, reserved2=255))
    yield case("version 1", geneve_header(version=1), BAD_VERSION)
    yield case("an option past the total", geneve_header(1, 2, optionlen=4), BAD_LENGTH)
    yield case("five options", geneve_header(0, 0, 0, 0, 0), TOO_MANY)


def gtpu_cases() -> Iterator[Case]:
    case = Maker("gtpu", ether() / ipv4() / udp(2152))
    yield case("plain", gtpu_header())
    yield case("a sequence number", gtpu_header(S=1, seq=0x1234))
    yield case("an N-PDU number", gtpu_header(PN=1, npdu=7))
    yield case("a type without its flag", gtpu_header(S=1, next_ex=0x85))
    yield case("the flag, and no extension", gtpu_header(E=1))
    yield case("a PDU session", gtpu_header((0x85, 1), S=1, PN=1, seq=5, npdu=6))
    yield case("a chain", gtpu_header((0x40, 1), (0x85, 2), (0x81, 255)))
    yield case("version 2", gtpu_header(version=2), BAD_VERSION)
    yield case("GTP'", gtpu_header(PT=0), BAD_VERSION)
    yield case("an extension of length 0", gtpu_header((0x40, 0)), BAD_LENGTH)
    yield case("no room for the optional word", gtpu_header(S=1, length=3), BAD_LENGTH)
    yield case("an extension past the length", gtpu_header((0x85, 2), length=11), BAD_LENGTH)


def transport_cases() -> Iterator[Case]:
    for cases in (udp_cases, tcp_cases, gre_cases, vxlan_cases, geneve_cases, gtpu_cases):
        yield from cases()
