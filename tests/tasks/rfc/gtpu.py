"""GTP-U as a Scapy layer. Scapy's own module for it resolves an address when it is imported."""

from building import Layers
from offline_scapy import fields, packet

FLAGS = {"PT": 1, "reserved": 0, "E": 0, "S": 0, "PN": 0}


def has_optional_word(header: Layers) -> bool:
    return bool(header.E or header.S or header.PN)


def with_length(header: Layers, own: bytes, payload: bytes) -> bytes:
    length = len(own) + len(payload) - 8 if header.length is None else header.length
    return own[:2] + int(length).to_bytes(2, "big") + own[4:] + payload


FIELDS = [
    fields.BitField("version", 1, 3),
    *(fields.BitField(name, value, 1) for name, value in FLAGS.items()),
    fields.ByteField("gtp_type", 255),
    fields.ShortField("length", None),
    fields.IntField("teid", 0x89ABCDEF),
    fields.ConditionalField(fields.ShortField("seq", 0), has_optional_word),
    fields.ConditionalField(fields.ByteField("npdu", 0), has_optional_word),
    fields.ConditionalField(fields.ByteField("next_ex", 0), has_optional_word),
]
GTPU = type(packet.Packet)(
    "GTPU", (packet.Packet,), {"fields_desc": FIELDS, "post_build": with_length}
)


def gtpu_header(*extensions: tuple[int, int], **values: int) -> Layers:
    """Each extension header is a type, and a length in words."""
    if not extensions:
        return GTPU(**values)
    types = [kind for kind, _ in extensions] + [0]
    data = b"".join(
        bytes([words, 0x10, 9]) + bytes(4 * max(words - 1, 0)) + bytes([following])
        for (_, words), following in zip(extensions, types[1:])
    )
    return GTPU(E=1, next_ex=types[0], **values) / data
