// VXLAN decided on its first byte, and then cut out of one read of 22 bytes.
#include "headers.p4"

parser VxlanParser(packet_in packet, out vxlan_headers_t hdr) {
    state start {
        transition select(packet.lookahead<bit<8>>()) {
            0x08 &&& 0x08: parse_both;
            default: reject;
        }
    }

    state parse_both {
        bit<176> chunk = packet.lookahead<bit<176>>();
        packet.advance(176);
        hdr.base = { chunk[175:172], 1, chunk[170:144], chunk[143:120], chunk[119:112] };
        hdr.inner = { chunk[111:64], chunk[63:16], chunk[15:0] };
        transition accept;
    }
}
