// GTP-U by one ternary match on its first byte. One state starts every extension header, and the
// usual one, of a single word, has a fast path.
#include "headers.p4"

parser GtpuParser(packet_in packet, out gtpu_headers_t hdr) {
    bit<8> extension;  // the type of the next one
    bit<8> words;      // of the current one

    state start {
        bit<8> flags = packet.lookahead<bit<8>>();
        packet.extract(hdr.base);
        hdr.payload_bytes = hdr.base.length;
        transition select(flags, hdr.base.length) {
            (0x30 &&& 0xf7, _): accept;
            (0x30 &&& 0xf0, 4 .. 0xffff): parse_optional;
            default: reject;
        }
    }

    state parse_optional {
        packet.extract(hdr.optional);
        hdr.payload_bytes = hdr.base.length - 4;
        extension = hdr.optional.next_extension;
        transition select(hdr.base.has_extension, extension) {
            (0, _): accept;
            (_, GTPU_NO_EXTENSION): accept;
            default: start_extension;
        }
    }

    state start_extension {
        bit<24> chunk = packet.lookahead<bit<24>>();
        packet.advance(24);
        words = chunk[23:16];
        if (extension == GTPU_PDU_SESSION) {
            hdr.session = { words, chunk[15:12], chunk[11:6], chunk[5:0] };
        }
        bit<16> bytes = 6w0 ++ words ++ 2w0;
        bool fits = bytes <= hdr.payload_bytes;
        hdr.payload_bytes = hdr.payload_bytes - bytes;
        transition select(fits, words) {
            (false, _): reject;
            (_, 0): reject;
            (_, 1): end_extension;
            default: skip_words;
        }
    }

    state skip_words {
        packet.advance((bit<32>) (words - 1) << 5);
        transition end_extension;
    }

    state end_extension {
        extension = packet.lookahead<bit<8>>();
        packet.advance(8);
        transition select(extension) {
            GTPU_NO_EXTENSION: accept;
            default: start_extension;
        }
    }
}
