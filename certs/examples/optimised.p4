// The parser of reference.p4 as hardware likes it: look ahead, decide once, extract in bulk.
#include "headers.p4"

parser Optimised(packet_in packet, out headers_t hdr) {
    state start {
        transition select(packet.lookahead<ethernet_t>().etherType) {
            TYPE_VLAN: tagged;
            default: untagged;
        }
    }

    state tagged {
        packet.extract(hdr.ethernet);
        packet.extract(hdr.vlan);
        transition select(hdr.vlan.etherType) {
            TYPE_IPV4: parse_ipv4;
            default: accept;
        }
    }

    state untagged {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.etherType) {
            TYPE_IPV4: parse_ipv4;
            default: accept;
        }
    }

    state parse_ipv4 {
        packet.extract(hdr.ipv4);
        transition select(hdr.ipv4.ihl, hdr.ipv4.fragmentOffset, hdr.ipv4.protocol) {
            (5, 0, PROTOCOL_UDP): parse_udp;
            (5, _, _): accept;
            default: reject;
        }
    }

    state parse_udp {
        packet.extract(hdr.udp);
        transition accept;
    }
}

Switch(Optimised()) main;
