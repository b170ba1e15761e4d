// GTP-U with any number of extension headers.
//
// Follows:    3GPP TS 29.281 sections 5.1 and 5.2.1, and TS 38.415 section 5.5.2 for the QFI.
// Starts at:  the version, after the UDP header.
// Rejects:    a version other than 1, GTP', an extension header of length 0, and headers that run
//             past the stated length.
// Leaves out: the payload, and the elements of signalling messages. Other extension headers are
//             skipped, also those that a receiver must understand.
#include "headers.p4"

parser GtpuParser(packet_in packet, out gtpu_headers_t hdr) {
    bit<8> extension;  // the type of the next one
    bit<8> words;      // of the current one

    state start {
        packet.extract(hdr.base);
        verify(hdr.base.version == 1 && hdr.base.protocol_type == 1, error.BadVersion);
        hdr.payload_bytes = hdr.base.length;
        transition select(hdr.base.has_extension, hdr.base.has_sequence, hdr.base.has_n_pdu) {
            (0, 0, 0): accept;
            default: parse_optional;
        }
    }

    state parse_optional {
        verify(hdr.payload_bytes >= 4, error.BadLength);
        packet.extract(hdr.optional);
        hdr.payload_bytes = hdr.payload_bytes - 4;
        extension = hdr.optional.next_extension;
        transition select(hdr.base.has_extension) {
            1: next_extension;
            0: accept;
        }
    }

    state next_extension {
        transition select(extension) {
            GTPU_NO_EXTENSION: accept;
            default: parse_extension;
        }
    }

    // An extension header starts with its length, and ends with the type of the next.
    state parse_extension {
        verify(hdr.payload_bytes >= 4, error.BadLength);
        words = packet.lookahead<bit<8>>();
        verify(words != 0 && (bit<16>) words * 4 <= hdr.payload_bytes, error.BadLength);
        hdr.payload_bytes = hdr.payload_bytes - (bit<16>) words * 4;
        transition select(extension) {
            GTPU_PDU_SESSION: parse_session;
            default: skip_start;
        }
    }

    state parse_session {
        packet.extract(hdr.session);
        transition end_extension;
    }

    state skip_start {
        packet.advance(24);
        transition end_extension;
    }

    state end_extension {
        packet.advance((bit<32>) (words - 1) * 32);
        extension = packet.lookahead<bit<8>>();
        packet.advance(8);
        transition next_extension;
    }
}
