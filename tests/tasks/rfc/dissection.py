"""What tshark makes of the frames in a file."""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

PREFERENCES = ("ip.defragment:FALSE", "ipv6.defragment:FALSE", "tcp.analyze_sequence_numbers:FALSE")
IP = ("ip", "ipv6")
TUNNELS = ("gre", "vxlan", "geneve", "gtp")


@dataclass(frozen=True)
class Field:
    name: str  # inside a tunnel, with "inner." in front
    digits: str  # its bits, in hex
    shown: str


def fields_of(frame: ElementTree.Element) -> list[Field]:
    fields = []
    prefix = ""
    carrier = ""  # the layer before
    for layer in frame:
        protocol = layer.get("name", "")
        if carrier in TUNNELS or (carrier in IP and protocol in IP):
            prefix = "inner."
        carrier = protocol
        for element in layer.iter("field"):
            name = element.get("name", "")
            if name == "ip.version" and protocol == "ipv6":
                continue  # an alias
            if element.get("show", "").startswith("Options: (") and protocol == "ip":
                name = "ip.options"  # tshark gives them no name
            fields.append(Field(prefix + name, element.get("value", ""), element.get("show", "")))
    return fields


def dissect(capture: Path) -> list[list[Field]]:
    """The fields of each frame, in the order of the wire."""
    command = ["tshark", "-n", "-r", str(capture), "-T", "pdml"]
    command += [f"-o{preference}" for preference in PREFERENCES]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return [fields_of(frame) for frame in ElementTree.fromstring(output)]
