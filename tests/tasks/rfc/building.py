"""What a test packet is, and the layers from which they are built."""

from dataclasses import dataclass
from typing import Any

from offline_scapy import inet, inet6, l2, mpls

Layers = Any  # a Scapy packet

# Numbers set aside for experiments, so that neither reader looks into the payload.
ETHERTYPE_TEST = 0x88B5
PROTOCOL_TEST = 253
PAYLOAD = b"\xf0payload, long enough for any header to run into"

BAD_LENGTH, BAD_ORDER, BAD_VALUE, BAD_VERSION = "BadLength", "BadOrder", "BadValue", "BadVersion"
TOO_MANY = "StackOutOfBounds"


@dataclass(frozen=True)
class Case:
    protocol: str  # a folder of certs/rfc
    name: str
    frame: bytes
    start: int  # where the protocol's parser starts and, if it accepts, ends
    end: int
    error: str | None
    has_same_fields: bool = True  # as tshark
    looks_ahead: bool = False  # past its end, so that it may fail on a frame that is cut there


@dataclass(frozen=True)
class Maker:
    """Makes the cases of one protocol, inside the layers that carry it."""

    protocol: str
    carrier: Layers | None = None

    def __call__(self, name: str, headers: Layers, error: str | None = None) -> Case:
        layers = headers if self.carrier is None else self.carrier / headers
        start = 0 if self.carrier is None else len(self.carrier)
        frame = bytes(layers / PAYLOAD)
        return Case(self.protocol, name, frame, start, len(frame) - len(PAYLOAD), error)


# Every address is given, since Scapy would otherwise try to resolve it.
def ether(**fields: int) -> Layers:
    return l2.Ether(dst="02:11:22:33:44:55", src="02:66:77:88:99:aa", **fields)


def ipv4(**fields: object) -> Layers:
    return inet.IP(src="192.0.2.1", dst="198.51.100.2", **fields)


def ipv6(**fields: int) -> Layers:
    return inet6.IPv6(src="2001:db8::1", dst="2001:db8:1::2", **fields)


def udp(port: int = 40002, **fields: int) -> Layers:
    return inet.UDP(sport=40001, dport=port, **fields)


def tcp(**fields: object) -> Layers:
    return inet.TCP(sport=40001, dport=40002, seq=0x01020304, ack=0x05060708, **fields)


def chain(layers: list[Layers]) -> Layers:
    return layers[0] if len(layers) == 1 else layers[0] / chain(layers[1:])


def labels(*numbers: int) -> Layers:
    last = len(numbers) - 1
    return chain(
        [mpls.MPLS(label=n, cos=i % 8, s=i == last, ttl=60 + i) for i, n in enumerate(numbers)]
    )
