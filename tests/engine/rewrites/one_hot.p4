// At most six tags: a binary count, against a register with one bit set.
#include <core.p4>

header Tag { bit<16> id; bit<16> next; }
struct Headers { Tag tag; }

parser Plain(packet_in p, out Headers h) {
    bit<3> depth = 0;
    state start {
        p.extract(h.tag);
        depth = depth + 1;
        transition select(h.tag.next, depth) { (0x8100, 6): reject; (0x8100, _): start; default: accept; }
    }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<6> token = 1;
    state start { p.extract(h.tag); transition select(h.tag.next) { 0x8100: again; default: accept; } }
    state again { token = token << 1; transition select(token) { 0: reject; default: start; } }
}
