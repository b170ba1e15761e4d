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

    state next_word {
        transition select(remaining, data_words, hdr.options[3].isValid()) {
            (0, _, _): accept;
            (_, 0, false): parse_option;
            default: skip_word;
        }
    }

    state parse_option {
        packet.extract(hdr.options.next);
        remaining = remaining - 1;
        data_words = hdr.options.last.length;
        transition next_word;
    }

    state skip_word {
        packet.advance(32);
        remaining = remaining - 1;
        data_words = data_words |-| 1;
        transition next_word;
    }
}
