#include "fields.p4"
#define JOIN(a, b) a ## b
#define TEXT(x) #x
#define CALL(f, ...) f(p, ## __VA_ARGS__)
#if defined(WIDTH) && (WIDTH * 2 >> 1 >= 8u ? 1 : 0) || !0x1
#  define NEXT \
     accept
#elif 1 / 0
#  error no "width
#else
#  warning odd
#endif
#undef UNUSED
# A remark, isn't it
##define OFF 1
#define OPT(a, ...) a __VA_OPT__(, #__VA_ARGS__ x ## a) #__VA_OPT__(a) ## y
#pragma push_macro("OPT")
#line 40 "other.p4"
#if __has_include(<core.p4>) && (__LINE__, 'a' << -1) > __COUNTER__
#include_next <core.p4>
#endif
#pragma pop_macro("OPT")
@pragma note OPT(1..2, // comment
  __FILE__) 0xE+WID\
TH
@note("two
  WIDTH lines")
parser Sub(packet_in p, out h_t h) { state start { p.extract(h); transition NEXT; } }
@name(TEXT(a "b")) /* comment */
parser P(packet_in p, out h_t h) { state JOIN(st, art) { CALL(Sub.apply, h); transition NEXT; } }
fields.p4
#pragma once
#ifndef WIDTH
#include <core.p4>
#define WIDTH 8 // bits
header h_t { bit<WIDTH> x; }
#endif
