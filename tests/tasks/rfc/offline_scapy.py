"""The layers of Scapy that the tests need, in a process that cannot use the network."""

import sys
from importlib import import_module

NETWORK_EVENTS = {
    f"socket.{name}"
    for name in ("bind", "connect", "getaddrinfo", "gethostbyname", "sendmsg", "sendto")
}


def forbid_network(event: str, _: tuple[object, ...]) -> None:
    # Scapy catches most exceptions, and would carry on.
    if event in NETWORK_EVENTS:
        sys.exit(f"Scapy tried to use the network: {event}")


sys.addaudithook(forbid_network)

# Imported by name, so that the type check does not depend on Scapy being there.
fields = import_module("scapy.fields")
packet = import_module("scapy.packet")
utils = import_module("scapy.utils")
l2 = import_module("scapy.layers.l2")
inet = import_module("scapy.layers.inet")
inet6 = import_module("scapy.layers.inet6")
ipsec = import_module("scapy.layers.ipsec")
vxlan = import_module("scapy.layers.vxlan")
geneve = import_module("scapy.contrib.geneve")
mpls = import_module("scapy.contrib.mpls")
