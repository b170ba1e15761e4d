// A BER length in its short or long form, and the value: two skips, against a check that forgets 0x80.
#include <core.p4>

header Byte { bit<8> value; }
header Word { bit<16> value; }
struct Headers { Byte form; Byte after; }

parser Plain(packet_in p, out Headers h) {
    state start {
        p.extract(h.form);
        transition select(h.form.value) { 0 &&& 0x80: brief; 0x81: one; 0x82: two; default: reject; }
    }
    state brief { p.advance((bit<32>) h.form.value * 8); transition after; }
    state one { Byte b; p.extract(b); p.advance((bit<32>) b.value * 8); transition after; }
    state two { Word w; p.extract(w); p.advance((bit<32>) w.value * 8); transition after; }
    state after { p.extract(h.after); transition accept; }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<16> size;
    bit<7> digits;
    state start {
        p.extract(h.form);
        size = h.form.value[7:7] == 0 ? (bit<16>) h.form.value : 0;
        digits = h.form.value[7:7] == 0 ? 0 : h.form.value[6:0];
        transition test;
    }
    state test { transition select(digits) { 0: skip; 1 .. 2: digit; default: reject; } }
    state digit { Byte b; p.extract(b); size = size[7:0] ++ b.value; digits = digits - 1; transition test; }
    state skip { p.advance((bit<32>) size * 8); p.extract(h.after); transition accept; }
}
