// TCP with a window of 4 bytes on the options, where that many are left. It takes the usual padded
// layouts (RFC 7323 appendix A) at once. Any other option goes by one table on its kind, its length
// and whether it fits. Every read has a fixed size: a counter skips words, and then bytes.
#include "../../../certs/rfc/tcp/headers.p4"

parser TcpParser(packet_in packet, out tcp_headers_t hdr) {
    bit<6> remaining;  // bytes of the header, after those to skip
    bit<6> to_skip;    // bytes

    state start {
        packet.extract(hdr.base);
        remaining = (hdr.base.data_offset ++ 2w0) - 20;
        transition select(hdr.base.data_offset) {
            0 .. 4: reject;
            default: next_option;
        }
    }

    state next_option {
        transition select(remaining) {
            0: accept;
            1 .. 3: check_kind;
            default: match_word;
        }
    }

    state match_word {
        transition select(packet.lookahead<bit<32>>(), remaining) {
            (0x01_01_08_0a, 12 .. 63): padded_timestamps;
            (0x01_03_03_00 &&& 0xff_ff_ff_00, _): padded_window_scale;
            (0x01_01_04_02, _): padded_sack_permitted;
            (0x02_04_00_00 &&& 0xff_ff_00_00, _): parse_mss;
            default: check_kind;
        }
    }

    state padded_timestamps {
        packet.advance(16);
        packet.extract(hdr.timestamps);
        remaining = remaining - 12;
        transition next_option;
    }

    state padded_window_scale {
        packet.advance(8);
        packet.extract(hdr.window_scale);
        remaining = remaining - 4;
        transition next_option;
    }

    state padded_sack_permitted {
        packet.advance(16);
        packet.extract(hdr.sack_permitted);
        remaining = remaining - 4;
        transition next_option;
    }

    state parse_mss {
        packet.extract(hdr.mss);
        remaining = remaining - 4;
        transition next_option;
    }

    state check_kind {
        transition select(packet.lookahead<bit<8>>()) {
            TCP_END: skip_padding;
            TCP_NOP: one_nop;
            default: match_option;
        }
    }

    state one_nop {
        packet.advance(8);
        remaining = remaining - 1;
        transition next_option;
    }

    // A maximum segment size that fits has matched as a word.
    state match_option {
        tcp_option_t option = packet.lookahead<tcp_option_t>();
        bool fits = option.length <= (bit<8>) remaining;
        remaining = remaining - option.length[5:0];
        to_skip = option.length[5:0] - 2;
        transition select(option.kind, option.length, fits) {
            (_, _, false): reject;
            (_, 0 .. 1, _): reject;
            (TCP_WINDOW_SCALE, 3, _): parse_window_scale;
            (TCP_SACK_PERMITTED, 2, _): parse_sack_permitted;
            (TCP_SACK, 2, _): reject;
            (TCP_SACK, 2 &&& 7, _): parse_sack;
            (TCP_TIMESTAMPS, 10, _): parse_timestamps;
            (TCP_MSS .. TCP_SACK, _, _): reject;
            (TCP_TIMESTAMPS, _, _): reject;
            default: skip_unknown;
        }
    }

    state parse_window_scale   { packet.extract(hdr.window_scale);   transition next_option; }
    state parse_sack_permitted { packet.extract(hdr.sack_permitted); transition next_option; }
    state parse_timestamps     { packet.extract(hdr.timestamps);     transition next_option; }

    state parse_sack   { packet.advance(16); transition parse_sack_block; }
    state skip_unknown { packet.advance(16); transition skip; }

    state parse_sack_block {
        packet.extract(hdr.sack.next);
        to_skip = to_skip - 8;
        transition select(to_skip) {
            0: next_option;
            default: parse_sack_block;
        }
    }

    state skip_padding {
        packet.advance(8);
        to_skip = remaining - 1;
        remaining = 0;
        transition skip;
    }

    state skip {
        transition select(to_skip) {
            0: next_option;
            1 .. 3: skip_byte;
            default: skip_word;
        }
    }

    state skip_byte { packet.advance(8);  to_skip = to_skip - 1; transition skip; }
    state skip_word { packet.advance(32); to_skip = to_skip - 4; transition skip; }
}
