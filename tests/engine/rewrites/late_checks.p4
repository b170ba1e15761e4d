// IPv4 checks that fail at once, against a sticky flag that is tested behind UDP.
#include <core.p4>

header Ip { bit<4> version; bit<4> ihl; bit<8> tos; bit<16> total; bit<32> fragment; bit<8> ttl; bit<8> protocol; bit<80> rest; }
header Udp { bit<32> ports; bit<16> size; bit<16> check; }
struct Headers { Ip ip; Udp udp; }

parser Plain(packet_in p, out Headers h) {
    state start {
        p.extract(h.ip);
        verify(h.ip.version == 4, error.NoMatch);
        verify(h.ip.ihl == 5, error.NoMatch);
        verify(h.ip.ttl != 0, error.NoMatch);
        transition select(h.ip.protocol) { 17: udp; default: accept; }
    }
    state udp {
        verify(h.ip.total >= 28, error.NoMatch);
        p.extract(h.udp);
        verify(h.udp.size == h.ip.total - 20, error.NoMatch);
        transition accept;
    }
}

parser Rewritten(packet_in p, out Headers h) {
    bool bad;
    state start {
        p.extract(h.ip);
        bad = h.ip.version ++ h.ip.ihl != 0x45 || h.ip.ttl == 0;
        transition select(h.ip.protocol) { 17: udp; default: judge; }
    }
    state udp {
        p.extract(h.udp);
        bad = bad || h.udp.size < 8 || (bit<17>) h.udp.size + 20 != (bit<17>) h.ip.total;
        transition judge;
    }
    state judge { transition select(bad) { true: reject; false: accept; } }
}
