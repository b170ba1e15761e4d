// Fault: the wrong unit. The authentication header's length is taken to count 8 bytes, like that
// of the other extension headers. It counts 4.
#include "headers.p4"

parser Ipv6Parser(packet_in packet, out ipv6_headers_t hdr) {
    bit<8> chunks;  // still to skip

    state start {
        packet.extract(hdr.base);
        hdr.protocol = hdr.base.next_header;
        hdr.payload_bytes = hdr.base.payload_length;
        transition select(hdr.base.version, hdr.base.next_header) {
            (6, PROTOCOL_HOP_BY_HOP): parse_generic;
            (6, _): dispatch;
            default: reject;
        }
    }

    state dispatch {
        transition select(hdr.protocol) {
            PROTOCOL_HOP_BY_HOP: reject;
            PROTOCOL_DESTINATION: parse_generic;
            PROTOCOL_ROUTING: parse_generic;
            PROTOCOL_FRAGMENT: parse_fragment;
            PROTOCOL_AUTHENTICATION: parse_authentication;
            default: accept;
        }
    }

    state parse_generic {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        bit<64> chunk = packet.lookahead<bit<64>>();
        packet.advance(64);
        if (hdr.protocol == PROTOCOL_ROUTING) {
            hdr.routing = { chunk[63:56], chunk[55:48], chunk[47:40], chunk[39:32] };
        } else if (hdr.protocol == PROTOCOL_DESTINATION) {
            hdr.destination = { chunk[63:56], chunk[55:48] };
        } else {
            hdr.hop_by_hop = { chunk[63:56], chunk[55:48] };
        }
        hdr.protocol = chunk[63:56];
        chunks = chunk[55:48];
        transition skip_chunks;
    }

    state parse_fragment {
        verify(hdr.payload_bytes >= 8, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 8;
        packet.extract(hdr.fragment);
        hdr.protocol = hdr.fragment.next_header;
        transition select(hdr.fragment.offset) {
            0: dispatch;
            default: later_fragment;
        }
    }

    state later_fragment {
        hdr.protocol = PROTOCOL_NONE;
        transition accept;
    }

    state parse_authentication {
        verify(hdr.payload_bytes >= 16, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - 16;
        hdr.authentication = packet.lookahead<ipv6_authentication_t>();
        packet.advance(128);
        hdr.protocol = hdr.authentication.next_header;
        chunks = hdr.authentication.length - 1;  // the fault
        transition select(hdr.authentication.length) {
            0: reject;
            0 &&& 1: skip_chunks;
            default: reject;
        }
    }

    state skip_chunks {
        bit<16> bytes = 5w0 ++ chunks ++ 3w0;
        verify(hdr.payload_bytes >= bytes, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - bytes;
        if (chunks[7:7] == 1) { packet.advance(8192); }
        if (chunks[6:6] == 1) { packet.advance(4096); }
        if (chunks[5:5] == 1) { packet.advance(2048); }
        if (chunks[4:4] == 1) { packet.advance(1024); }
        if (chunks[3:3] == 1) { packet.advance(512); }
        if (chunks[2:2] == 1) { packet.advance(256); }
        if (chunks[1:1] == 1) { packet.advance(128); }
        if (chunks[0:0] == 1) { packet.advance(64); }
        transition dispatch;
    }
}
