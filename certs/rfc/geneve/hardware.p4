// Geneve at one word a step. Each option's header has a state and a fixed place, which a table
// picks. Two counters go down with each word: one for all options, one for an option's data.
#include "headers.p4"

parser GeneveParser(packet_in packet, out geneve_headers_t hdr) {
    bit<6> remaining;   // words of options
    bit<5> data_words;  // of the current option, still to skip
    bit<3> count;       // of the options so far

    state start {
        packet.extract(hdr.base);
        remaining = hdr.base.options_length;
        data_words = 0;
        count = 0;
        transition select(hdr.base.version) {
            0: dispatch;
            default: reject;
        }
    }

    state dispatch {
        transition select(remaining, data_words, count) {
            (0, 0, _): accept;
            (0, _, _): reject;
            (_, 0, 0): option_0;
            (_, 0, 1): option_1;
            (_, 0, 2): option_2;
            (_, 0, 3): option_3;
            (_, 0, _): reject;
            default: skip_word;
        }
    }

    state option_0 {
        packet.extract(hdr.options[0]);
        data_words = hdr.options[0].length;
        transition count_option;
    }

    state option_1 {
        packet.extract(hdr.options[1]);
        data_words = hdr.options[1].length;
        transition count_option;
    }

    state option_2 {
        packet.extract(hdr.options[2]);
        data_words = hdr.options[2].length;
        transition count_option;
    }

    state option_3 {
        packet.extract(hdr.options[3]);
        data_words = hdr.options[3].length;
        transition count_option;
    }

    state count_option {
        remaining = remaining - 1;
        count = count + 1;
        transition dispatch;
    }

    state skip_word {
        packet.advance(32);
        remaining = remaining - 1;
        data_words = data_words - 1;
        transition dispatch;
    }
}
