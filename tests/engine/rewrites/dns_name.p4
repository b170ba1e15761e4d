// A DNS name of at most 255 bytes: a skip for each label, against a machine that takes single bytes.
#include <core.p4>

header Byte { bit<8> value; }
struct Headers { bit<9> size; }

parser Plain(packet_in p, out Headers h) {
    Byte b;
    state start { h.size = 1; transition label; }
    state label { p.extract(b); transition select(b.value) { 0: accept; 1 .. 63: text; default: reject; } }
    state text {
        h.size = h.size + (bit<9>) b.value + 1;
        verify(h.size <= 255, error.NoMatch);
        p.advance((bit<32>) b.value * 8);
        transition label;
    }
}

parser Rewritten(packet_in p, out Headers h) {
    Byte b;
    bit<6> owed;
    state start { h.size = 0; owed = 0; transition take; }
    state take {
        p.extract(b);
        h.size = h.size + 1;
        transition select(h.size, owed, b.value) {
            (256, _, _): reject;
            (_, 0, 0): accept;
            (_, 0, 1 .. 63): open;
            (_, 0, _): reject;
            default: pay;
        }
    }
    state open { owed = b.value[5:0]; transition take; }
    state pay { owed = owed - 1; transition take; }
}
