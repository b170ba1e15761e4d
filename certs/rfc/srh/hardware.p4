// The SRH with no loop over segments. A table checks the lengths, and the list is read in blocks
// of one, two and four segments, as the bits of the last entry say. A counter skips the TLVs, two
// chunks of 8 bytes at a time while it can.
#include "headers.p4"

parser SrhParser(packet_in packet, out srh_headers_t hdr) {
    bit<8> chunks;  // of TLVs, still to skip

    state start {
        packet.extract(hdr.base);
        packet.extract(hdr.segments.next);
        transition select(hdr.base.routing_type, hdr.base.last_entry, hdr.base.length,
                          hdr.base.segments_left) {
            (ROUTING_TYPE_SRH, 0,  2 .. 255, 0 .. 1): skip_tlvs;
            (ROUTING_TYPE_SRH, 1,  4 .. 255, 0 .. 2): one_more;
            (ROUTING_TYPE_SRH, 2,  6 .. 255, 0 .. 3): two_more;
            (ROUTING_TYPE_SRH, 3,  8 .. 255, 0 .. 4): two_more;
            (ROUTING_TYPE_SRH, 4, 10 .. 255, 0 .. 5): four_more;
            (ROUTING_TYPE_SRH, 5, 12 .. 255, 0 .. 6): four_more;
            (ROUTING_TYPE_SRH, 6, 14 .. 255, 0 .. 7): four_more;
            (ROUTING_TYPE_SRH, 7, 16 .. 255, 0 .. 8): four_more;
            default: reject;
        }
    }

    state four_more {
        packet.extract(hdr.segments.next);
        packet.extract(hdr.segments.next);
        packet.extract(hdr.segments.next);
        packet.extract(hdr.segments.next);
        transition select(hdr.base.last_entry[1:0]) {
            0: skip_tlvs;
            1: one_more;
            default: two_more;
        }
    }

    state two_more {
        packet.extract(hdr.segments.next);
        packet.extract(hdr.segments.next);
        transition select(hdr.base.last_entry[0:0]) {
            0: skip_tlvs;
            1: one_more;
        }
    }

    state one_more {
        packet.extract(hdr.segments.next);
        transition skip_tlvs;
    }

    state skip_tlvs {
        chunks = hdr.base.length - (hdr.base.last_entry << 1) - 2;
        transition next_chunks;
    }

    state next_chunks {
        transition select(chunks) {
            0: accept;
            1: last_chunk;
            default: two_chunks;
        }
    }

    state two_chunks {
        packet.advance(128);
        chunks = chunks - 2;
        transition next_chunks;
    }

    state last_chunk {
        packet.advance(64);
        transition accept;
    }
}
