// Geneve with options, as a transit device reads it: no option makes it drop a packet.
//
// Follows:    RFC 8926 sections 3.4, 3.5 and 3.5.1. Reserved bits are ignored.
// Starts at:  the version, which the caller has seen to be 0. A transit device must take any other
//             version for the payload of UDP.
// Rejects:    only a header that is cut short. It ends where the total length of the options says.
// Leaves out: the payload, the options' data, and all options after the fourth, or after one that
//             runs past the total.
#include "headers.p4"

parser GeneveTransitParser(packet_in packet, out geneve_headers_t hdr) {
    bit<6> remaining;   // words of options
    bit<5> data_words;  // of the current option, still to skip

    state start {
        packet.extract(hdr.base);
        remaining = hdr.base.options_length;
        data_words = 0;
        transition next_word;
    }

    // Only the total steers, so that no option can change where the payload is sought.
    state next_word {
        transition select(remaining) {
            0: accept;
            default: parse_word;
        }
    }

    state parse_word {
        geneve_option_t word = packet.lookahead<geneve_option_t>();
        packet.advance(32);
        remaining = remaining - 1;
        if (data_words != 0) {
            data_words = data_words - 1;
        } else {
            data_words = word.length;
            if (!hdr.options[0].isValid()) {
                hdr.options[0] = word;
            } else if (!hdr.options[1].isValid()) {
                hdr.options[1] = word;
            } else if (!hdr.options[2].isValid()) {
                hdr.options[2] = word;
            } else if (!hdr.options[3].isValid()) {
                hdr.options[3] = word;
            }
        }
        transition next_word;
    }
}
