// Ethernet, an optional VLAN tag, IPv4 and UDP, written for clarity: one decision per state.
#include "headers.p4"

parser Reference(packet_in packet, out headers_t hdr) {
    state start {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.etherType) {
            TYPE_VLAN: parse_vlan;
            TYPE_IPV4: parse_ipv4;
            default: accept;
        }
    }

    state parse_vlan {
        packet.extract(hdr.vlan);
        transition select(hdr.vlan.etherType) {
            TYPE_IPV4: parse_ipv4;
            default: accept;
        }
    }

    state parse_ipv4 {
        packet.extract(hdr.ipv4);
        transition select(hdr.ipv4.ihl) {
            5: check_fragment;
            default: reject;
        }
    }

    // Only the first fragment has a transport header.
    state check_fragment {
        transition select(hdr.ipv4.fragmentOffset) {
            0: check_protocol;
            default: accept;
        }
    }

    state check_protocol {
        transition select(hdr.ipv4.protocol) {
            PROTOCOL_UDP: parse_udp;
            default: accept;
        }
    }

    state parse_udp {
        packet.extract(hdr.udp);
        transition accept;
    }
}

Switch(Reference()) main;
