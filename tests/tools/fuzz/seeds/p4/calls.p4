#include <core.p4>
typedef bit<8> byte;
enum bit<8> kind_t { A = 1, B = A + 1 }
enum mode_t { Fast, Slow }
struct pair_t<T> { T a; T b; }
header h_t { byte x; kind_t kind; }
const pair_t<byte> BOTH = { 1, ... };
const int N = (1 << 4) / 3 % 4;
extern Seed { Seed(list<byte> items); }
extern E<T> { E(Seed seed, @optional byte salt); T get(in T x, out bool ok); }
T second<T>(in pair_t<T> pair) { return pair.b; }
byte sum(inout byte x, in byte step = 2) {
  for (byte i = 0; i < N; i += 1) { if (x == 9) { break; } else { x = x + step; continue; } }
  switch (x) { 1: 2: { return ~x; } default: { x[3:0] = x[7:4]; } }
  return x > 4 ? x >> 1 : -x;
}
parser Sub(packet_in p, out h_t h)(bool twice) {
  state start { p.extract(h); transition select(twice) { true: again; false: accept; } }
  state again { p.advance(h_t.minSizeInBits()); transition accept; }
}
parser P(packet_in p, out h_t h, out mode_t mode, out int<16> n) {
  Sub(true) sub;
  @name("e") E<byte>(Seed({1, 2})) e;
  state start {
    bool ok;
    sub.apply(p, h);
    h.x = sum(x = h.x) ^ e.get(ok = ok, x = second(BOTH));
    n = (int<16>)(h.x ++ 8w1) |-| 16s7;
    mode = ok && p.length() > 2 ? mode_t.Fast : mode_t.Slow;
    transition select(h.kind) { kind_t.A: idle; _: accept; }
  }
  state idle { transition idle; }
}
parser Type<H>(packet_in p, out H h, out mode_t mode, out int<16> n);
package Top<H>(Type<H> first, @optional Type<H> other);
Top(P()) main;
