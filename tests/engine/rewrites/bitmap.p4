// Six words that a bitmap announces: a test for each, against a loop that shifts the bitmap.
#include <core.p4>

header Bitmap { bit<6> present; bit<2> spare; }
header Word { bit<32> value; }
struct Headers { Bitmap bitmap; Word node; Word ports; Word latency; Word queue; Word arrival; Word departure; }

parser Plain(packet_in p, out Headers h) {
    state start {
        p.extract(h.bitmap);
        if (h.bitmap.present[5:5] == 1) { p.extract(h.node); }
        if (h.bitmap.present[4:4] == 1) { p.extract(h.ports); }
        if (h.bitmap.present[3:3] == 1) { p.extract(h.latency); }
        if (h.bitmap.present[2:2] == 1) { p.extract(h.queue); }
        if (h.bitmap.present[1:1] == 1) { p.extract(h.arrival); }
        if (h.bitmap.present[0:0] == 1) { p.extract(h.departure); }
        transition accept;
    }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<6> wanted;
    state start { p.extract(h.bitmap); wanted = h.bitmap.present; transition pick; }
    state pick {
        transition select(wanted) {
            32 &&& 32: node;
            16 &&& 16: ports;
            8 &&& 8: latency;
            4 &&& 4: queue;
            2 &&& 2: arrival;
            1 &&& 1: departure;
            default: accept;
        }
    }
    state node { p.extract(h.node); wanted = wanted & 31; transition pick; }
    state ports { p.extract(h.ports); wanted = wanted & 15; transition pick; }
    state latency { p.extract(h.latency); wanted = wanted & 7; transition pick; }
    state queue { p.extract(h.queue); wanted = wanted & 3; transition pick; }
    state arrival { p.extract(h.arrival); wanted = wanted & 1; transition pick; }
    state departure { p.extract(h.departure); wanted = wanted & 0; transition pick; }
}
