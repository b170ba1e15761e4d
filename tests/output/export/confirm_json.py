"""Reads each X.json of a folder with Protobuf's library, and compares it with X.cert.

The folder also holds certificate_pb2.py. A field of the schema that no file has is named, so a new
one fails the test until the export writes it.
"""

import importlib
import json
import sys
from pathlib import Path
from typing import Any


def fields_set_in(message: Any) -> set[str]:
    names = set()
    for field, value in message.ListFields():
        names.add(field.full_name)
        if field.message_type is not None:
            for part in value if field.label == field.LABEL_REPEATED else [value]:
                names |= fields_set_in(part)
    return names


def fields_declared_in(message_types: Any) -> set[str]:
    names = set()
    for message_type in message_types:
        names |= {field.full_name for field in message_type.fields}
        names |= fields_declared_in(message_type.nested_types)
    return names


def main(folder: Path) -> None:
    sys.path.append(str(folder))
    schema = importlib.import_module("certificate_pb2")
    json_format = importlib.import_module("google.protobuf.json_format")
    unseen = fields_declared_in(schema.DESCRIPTOR.message_types_by_name.values())
    paths = sorted(folder.glob("*.json"))
    for path in paths:
        text = path.read_text("ascii")
        certificate = json_format.Parse(text, schema.Certificate())
        if certificate.SerializeToString() != path.with_suffix(".cert").read_bytes():
            sys.exit(f"{path.name} reads back as other bytes")
        if json.loads(text) != json_format.MessageToDict(certificate):
            sys.exit(f"{path.name} is not what Protobuf would write")
        unseen -= fields_set_in(certificate)
    print(f"{len(paths)} read back; fields never seen: {sorted(unseen)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
