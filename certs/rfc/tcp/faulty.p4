// Fault: a missed terminator. The end of the option list is taken for a NOP, so what lies in the
// padding after it is read as options.
#include "headers.p4"

parser TcpParser(packet_in packet, out tcp_headers_t hdr) {
    bit<8>       remaining;    // bytes of the header
    bit<8>       block_bytes;  // of a SACK option, still to read
    tcp_option_t option;

    state start {
        packet.extract(hdr.base);
        verify(hdr.base.data_offset >= 5, error.BadLength);
        remaining = ((bit<8>) hdr.base.data_offset - 5) * 4;
        transition next_option;
    }

    state next_option {
        transition select(remaining) {
            0: accept;
            default: check_kind;
        }
    }

    state check_kind {
        transition select(packet.lookahead<bit<8>>()) {
            TCP_END: skip_nop;  // the fault
            TCP_NOP: skip_nop;
            default: check_length;
        }
    }

    state skip_nop {
        packet.advance(8);
        remaining = remaining - 1;
        transition next_option;
    }

    state check_length {
        verify(remaining >= 2, error.BadLength);
        option = packet.lookahead<tcp_option_t>();
        verify(option.length >= 2 && option.length <= remaining, error.BadLength);
        remaining = remaining - option.length;
        transition select(option.kind) {
            TCP_MSS: parse_mss;
            TCP_WINDOW_SCALE: parse_window_scale;
            TCP_SACK_PERMITTED: parse_sack_permitted;
            TCP_SACK: parse_sack;
            TCP_TIMESTAMPS: parse_timestamps;
            default: skip_unknown;
        }
    }

    state parse_mss {
        verify(option.length == 4, error.BadLength);
        packet.extract(hdr.mss);
        transition next_option;
    }

    state parse_window_scale {
        verify(option.length == 3, error.BadLength);
        packet.extract(hdr.window_scale);
        transition next_option;
    }

    state parse_sack_permitted {
        verify(option.length == 2, error.BadLength);
        packet.extract(hdr.sack_permitted);
        transition next_option;
    }

    state parse_sack {
        verify(option.length >= 10 && option.length[2:0] == 2, error.BadLength);
        packet.advance(16);
        block_bytes = option.length - 2;
        transition parse_sack_block;
    }

    state parse_sack_block {
        packet.extract(hdr.sack.next);
        block_bytes = block_bytes - 8;
        transition select(block_bytes) {
            0: next_option;
            default: parse_sack_block;
        }
    }

    state parse_timestamps {
        verify(option.length == 10, error.BadLength);
        packet.extract(hdr.timestamps);
        transition next_option;
    }

    state skip_unknown {
        packet.advance((bit<32>) option.length * 8);
        transition next_option;
    }
}
