// Ethernet, tags, IP and UDP: a state for each, against one loop with a register for what comes next.
#include <core.p4>

header Link { bit<96> addresses; bit<16> next; }
header Tag { bit<16> id; bit<16> next; }
header Ip { bit<72> front; bit<8> next; bit<80> back; }
header Udp { bit<64> all; }
struct Headers { Link link; Tag tag; Ip ip; Udp udp; }

parser Plain(packet_in p, out Headers h) {
    state start { p.extract(h.link); transition select(h.link.next) { 0x8100: tag; 0x0800: ip; default: accept; } }
    state tag { p.extract(h.tag); transition select(h.tag.next) { 0x8100: tag; 0x0800: ip; default: accept; } }
    state ip { p.extract(h.ip); transition select(h.ip.next) { 4: ip; 17: udp; default: accept; } }
    state udp { p.extract(h.udp); transition accept; }
}

parser Rewritten(packet_in p, out Headers h) {
    bit<2> layer;
    bit<16> key;
    state start { p.extract(h.link); layer = 0; key = h.link.next; transition look_up; }
    state look_up {
        transition select(layer, key) {
            (0, 0x8100): tag;
            (0, 0x0800): ip;
            (1, 4): ip;
            (1, 17): udp;
            default: accept;
        }
    }
    state tag { p.extract(h.tag); key = h.tag.next; transition look_up; }
    state ip { p.extract(h.ip); layer = 1; key = (bit<16>) h.ip.next; transition look_up; }
    state udp { p.extract(h.udp); layer = 2; transition look_up; }
}
