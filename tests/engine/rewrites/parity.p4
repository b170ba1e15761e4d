// A check by exclusive or over a counted body: by bytes, against two lanes that are folded last.
#include <core.p4>

header Count { bit<8> pairs; }
header Byte { bit<8> value; }
header Pair { bit<16> value; }
struct Headers { Count count; Byte check; }

parser Plain(packet_in p, out Headers h) {
    bit<9> left;
    bit<8> sum;
    state start { p.extract(h.count); left = h.count.pairs ++ 1w0; sum = 0; transition test; }
    state test { transition select(left) { 0: finish; default: add; } }
    state add { Byte b; p.extract(b); sum = sum ^ b.value; left = left - 1; transition test; }
    state finish { p.extract(h.check); verify(sum == h.check.value, error.NoMatch); transition accept; }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<8> left;
    bit<16> lanes;
    state start { p.extract(h.count); left = h.count.pairs; lanes = 0; transition test; }
    state test { transition select(left) { 0: finish; default: add; } }
    state add { Pair w; p.extract(w); lanes = lanes ^ w.value; left = left - 1; transition test; }
    state finish {
        p.extract(h.check);
        transition select(lanes[15:8] ^ lanes[7:0] ^ h.check.value) { 0: accept; default: reject; }
    }
}
