// IPv6 with any number of extension headers, in any order.
//
// Follows:    RFC 8200 sections 3, 4, 4.1 and 4.3 to 4.7, RFC 4302 section 2.
// Starts at:  the version.
// Rejects:    a version other than 6, hop-by-hop options that are not first, an authentication
//             header under 12 bytes or not a multiple of 8, and a header that runs past the
//             payload length, and so a jumbogram.
// Leaves out: whether the payload is all there. Options, routing data of any type and integrity
//             values are skipped. ESP and all other headers end the chain.
#include "headers.p4"

parser Ipv6Parser(packet_in packet, out ipv6_headers_t hdr) {
    bit<8> units;  // of 8 bytes, still to skip

    state start {
        packet.extract(hdr.base);
        verify(hdr.base.version == 6, error.BadVersion);
        hdr.protocol = hdr.base.next_header;
        hdr.payload_bytes = hdr.base.payload_length;
        transition select(hdr.protocol) {
            PROTOCOL_HOP_BY_HOP: parse_hop_by_hop;
            default: next_extension;
        }
    }

    state next_extension {
        verify(hdr.protocol != PROTOCOL_HOP_BY_HOP, error.BadOrder);
        transition select(hdr.protocol) {
            PROTOCOL_DESTINATION: parse_destination;
            PROTOCOL_ROUTING: parse_routing;
            PROTOCOL_FRAGMENT: parse_fragment;
            PROTOCOL_AUTHENTICATION: parse_authentication;
            default: accept;
        }
    }

    // Each header is skipped in two steps: to a boundary of 8 bytes, and then by whole units.
    state parse_hop_by_hop {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        packet.extract(hdr.hop_by_hop);
        packet.advance(48);
        units = hdr.hop_by_hop.length;
        hdr.protocol = hdr.hop_by_hop.next_header;
        transition skip_units;
    }

    state parse_destination {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        packet.extract(hdr.destination);
        packet.advance(48);
        units = hdr.destination.length;
        hdr.protocol = hdr.destination.next_header;
        transition skip_units;
    }

    state parse_routing {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        packet.extract(hdr.routing);
        packet.advance(32);
        units = hdr.routing.length;
        hdr.protocol = hdr.routing.next_header;
        transition skip_units;
    }

    state parse_fragment {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        packet.extract(hdr.fragment);
        hdr.protocol = hdr.fragment.next_header;
        transition select(hdr.fragment.offset) {
            0: next_extension;
            default: later_fragment;
        }
    }

    // The headers that it names are in the first fragment.
    state later_fragment {
        hdr.protocol = PROTOCOL_NONE;
        transition accept;
    }

    state parse_authentication {
        verify(hdr.payload_bytes >= 16, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 16;
        packet.extract(hdr.authentication);
        verify(hdr.authentication.length >= 2, error.BadLength);
        verify(hdr.authentication.length[0:0] == 0, error.BadLength);
        packet.advance(32);
        units = (hdr.authentication.length >> 1) - 1;
        hdr.protocol = hdr.authentication.next_header;
        transition skip_units;
    }

    state skip_units {
        verify(hdr.payload_bytes >= (bit<16>) units * 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - (bit<16>) units * 8;
        packet.advance((bit<32>) units * 64);
        transition next_extension;
    }
}
