#include "prover/base/text.h"

#include <doctest/doctest.h>

#include "tests/tools/support/proving.h"

namespace leapcert::testing {

using namespace std::string_literals;

TEST_CASE("a file gives the same text however it was saved") {
  for (const std::string& bytes :
       {"a\u00e9\nb"s, "\ufeffa\u00e9\r\nb"s, "a\xe9\rb"s, "\xff\xfe\x61\0\xe9\0\r\0\n\0b\0"s,
        "\xfe\xff\0a\0\xe9\0\n\0b"s, "a\0\xe9\0\n\0b\0"s,
        "\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0b\0\0\0"s}) {
    CHECK(decode_text(bytes, "f") == "a\u00e9\nb");
  }
}

TEST_CASE("what is no text is refused with the cause") {
  CHECK(contains(input_error_of([] { decode_text("ab\ncd\0"s, "f"); }), "zero byte on line 2"));
  CHECK(contains(input_error_of([] { decode_text("\xff\xfe\x61\0b"s, "f"); }),
                 "starts as UTF-16LE but breaks off at byte 4"));
}

TEST_CASE("control characters never reach a terminal") {
  CHECK(printable("a\x1b[2J\n\u00e9\u009b\xff") == "a\\x1b[2J\\x0a\u00e9\\xc2\\x9b\\xff");
  CHECK(printable(std::string{'\xe2', '\x80', '\xae'}) == "\\xe2\\x80\\xae");
}

}  // namespace leapcert::testing
