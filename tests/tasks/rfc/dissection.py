"""What tshark makes of the frames in a file."""

import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

PREFERENCES = ("ip.defragment:FALSE", "ipv6.defragment:FALSE", "tcp.analyze_sequence_numbers:FALSE")


@dataclass(frozen=True)
class Field:
    name: str  # after a VXLAN header, with "inner." in front
    digits: str  # its bits, in hex
    shown: str


def fields_of(frame: ElementTree.Element) -> list[Field]:
    fields = []
    prefix = ""
    for layer in frame:
        for element in layer.iter("field"):
            name = element.get("name", "")
            if name == "ip.version" and layer.get("name") == "ipv6":
                continue  # an alias
            if element.get("show", "").startswith("Options: (") and layer.get("name") == "ip":
                name = "ip.options"  # tshark gives them no name
            fields.append(Field(prefix + name, element.get("value", ""), element.get("show", "")))
        if layer.get("name") == "vxlan":
            prefix = "inner."
    return fields


def dissect(capture: Path) -> list[list[Field]]:
    """The fields of each frame, in the order of the wire."""
    command = ["tshark", "-n", "-r", str(capture), "-T", "pdml"]
    command += [f"-o{preference}" for preference in PREFERENCES]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return [fields_of(frame) for frame in ElementTree.fromstring(output)]
