// A frame with escapes, up to its flag: by bytes, against two at a time where neither is special.
#include <core.p4>

header Byte { bit<8> value; }
struct Headers { bit<12> size; }

parser Plain(packet_in p, out Headers h) {
    Byte b;
    state start { h.size = 0; transition next; }
    state next { p.extract(b); transition select(b.value) { 0x7e: end; 0x7d: escaped; default: count; } }
    state escaped { p.extract(b); transition select(b.value) { 0x7e: reject; default: count; } }
    state count { h.size = h.size + 1; transition next; }
    state end { p.advance(8); transition accept; }
}

parser Rewritten(packet_in p, out Headers h) {
    state start { h.size = 0; transition next; }
    state next {
        bit<16> both = p.lookahead<bit<16>>();
        transition select(both[15:8], both[7:0]) {
            (0x7e, _): end;
            (0x7d, 0x7e): reject;
            (0x7d, _): escaped;
            (_, 0x7d .. 0x7e): single;
            default: double;
        }
    }
    state escaped { p.advance(16); h.size = h.size + 1; transition next; }
    state single { p.advance(8); h.size = h.size + 1; transition next; }
    state double { p.advance(16); h.size = h.size + 2; transition next; }
    state end { p.advance(16); transition accept; }
}
