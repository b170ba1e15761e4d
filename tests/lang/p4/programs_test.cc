// Whole programs: their grammar, their architectures and their externs.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/lang/p4/running.h"
#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr const char* kTofino = R"(
    const bit<32> PORT_METADATA_SIZE = 32; error { CounterRange }
    extern T port_metadata_unpack<T>(packet_in pkt);
    extern bit<32> sizeInBytes<T>(in T value);
    extern Checksum { Checksum(); void add<T>(in T data); bool verify(); bit<16> get(); }
    extern ParserPriority { ParserPriority(); void set(in bit<3> prio); }
    extern ParserCounter { ParserCounter(); void set<T>(in T value); void pop();
      void set<T>(in T field, in bit<8> max, in bit<8> rotate, in bit<3> mask, in bit<8> add);
      bool is_zero(); bool is_negative(); void decrement(in bit<8> value); })";

std::string parser_names(const std::string& text, const std::string& selector = "") {
  const ScratchDir scratch;
  RunOptions options;
  options.selector = selector;
  const Runner runner(scratch.write("t.p4", text), options);
  std::string names;
  for (const ParserName& parser : runner.program().parsers()) {
    names += parser.name + (parser.positional ? " " : "? ");
  }
  return names;
}

TEST_CASE("the rest of a program is read, in old forms and new, and has no effect") {
  const std::string rest = R"(
      @pragma pa_container ingress a.b 8
      match_kind { fuzzy, } typedef struct Inner { bit<(4 + 4)> type; } Alias;
      @note[a = 1, b = "x"] @doc("two
      lines" (nested)) extern Reg<T> { Reg(bit<32> size); @pure abstract T apply<U>(in U key); }
      extern T min<T>(in T a, in T b); ;
      control C(inout H h)(bool flag) {
        Reg<tuple<bit<8>, bit<8>>>(1) reg = { bit<8> apply(in bit<8> key) { return this.f(key); } };
        action set(bit<9> port = 1) { h.x = (bit<8>) port >> 1; exit; }
        table t {
          key = { h.a.v & 1 : exact @name("k"); h.a.isValid() : fuzzy; }
          actions = { @defaultonly NoAction; set(); .set; }
          const entries = { (1, _) : set(2); const priority = 3 : 1 &&& 3 : set(port = 1) @x; _ : set; }
          default_action = set(1); size = 1 << 4;
        }
        apply {
          list<bit<8>> state = {1, 2,};
          switch (t.apply().action_run) { set: NoAction: { return; } default: {} }
          if (t.apply().hit && h.x < .K) h.x = min<bit<8>>(h.x, (Unknown) 1); else if (flag) {} else ;
          for (bit<8> i in 0 .. 3) { continue; }
          @atomic { Other<H>.apply(h); }
        }
      })";
  CHECK(run_text(straight("p.extract(h.a);") + rest, "05").fields["h.a.v"] == "0x05");
}

TEST_CASE("a name that hides a type is a value, and a global is reached by a dot") {
  const std::string text =
      straight("bit<8> B = 3; bit<8> K = 1; h.x = (B) + K + .K;", "const bit<8> K = 16;");
  CHECK(run_text(text, "").fields["h.x"] == "0x14");
}

TEST_CASE("the parsers are those of main, in the order of its parameters") {
  const std::string parsers = R"(
      parser A() { state start { transition accept; } }
      parser B()(bit<8> n) { state start { transition accept; } }
      parser Unused() { state start { transition accept; } }
      control C() { apply {} } parser T(); control U();
      package Pipe(T first, U middle, T second); package Switch(Pipe one, @optional Pipe two);
      Pipe(second = A(), middle = C(), first = B(1)) pipe;)";
  CHECK(parser_names(parsers + "Switch(pipe) main;") == "B A ");
  CHECK(parser_names(parsers + "Switch(pipe, pipe) main;") == "B A B.2 A.2 ");
  CHECK(parser_names(parsers) == "A? B? Unused? ");
  CHECK(parser_names(parsers + "Switch(pipe) main;", "Unused") == "Unused ");
  CHECK(parser_names(parsers + "Switch(pipe) main;", "B") == "B ");
}

TEST_CASE("each built-in architecture is enough for a program that uses it") {
  const struct {
    const char* file;
    const char* parameters;
    const char* key;
    const char* main;
    bool failures_reach_pipeline;
  } cases[] = {
      {"v1model", ", inout S s, inout standard_metadata_t m", "m.ingress_port",
       "V1Switch(P(), C(), C(), C(), C(), C())", true},
      {"psa", ", inout S s, in psa_ingress_parser_input_metadata_t m, in S a, in S b",
       "m.packet_path == PSA_PacketPath_t.NORMAL",
       "PSA_Switch(IngressPipeline(P(), C(), C()), PacketReplicationEngine(), EgressPipeline(_, "
       "C(), C()), BufferingQueueingEngine())",
       true},
      {"pna", ", inout S s, in pna_main_parser_input_metadata_t m", "m.input_port",
       "PNA_NIC(P(), C(), C(), C())", true},
      {"ebpf_model", "", "p.length()", "ebpfFilter(P(), C())", false},
      {"ubpf_model", ", inout S s, inout standard_metadata m", "m.packet_length",
       "ubpf(P(), C(), C())", false},
  };
  for (const auto& c : cases) {
    const ScratchDir scratch;
    const Runner runner(scratch.write(
        "t.p4", fmt::format("#include <{}.p4>\nstruct S {{}} control C() {{ apply {{}} }}"
                            "parser P(packet_in p, out S h{}) {{ state start {{ p.advance(8);"
                            "transition select({}) {{ default: accept; }} }} }} {} main;",
                            c.file, c.parameters, c.key, c.main)));
    CHECK(runner.run("00").end == "accept");
    CHECK(runner.parser().failures_reach_pipeline == c.failures_reach_pipeline);
  }
}

TEST_CASE("InternetChecksum is the ones' complement of the ones' complement sum") {
  // The example of RFC 1071, whose sum is 0xddf2.
  const std::string text = program(R"(
      InternetChecksum() sum;
      state start { sum.add(p.lookahead<bit<16>>()); sum.clear();
        sum.add({p.lookahead<bit<64>>(), 16w7}); sum.subtract(16w7);
        h.w = {sum.get()}; transition accept; })",
                                   "#include <psa.p4>");
  CHECK(run_text(text, "0001 f203 f4f5 f6f7").fields["h.w.v"] == "0x220d");
}

TEST_CASE("Tofino's externs") {
  SUBCASE("port metadata is read from the front of its bits, which are all consumed") {
    Outcome outcome = run_text(
        straight("h.a = port_metadata_unpack<B>(p); p.advance(sizeInBytes(h.w) * 8);", kTofino),
        "07000000 0000");
    CHECK(outcome.fields["h.a.v"] == "0x07");
    CHECK(outcome.offset == 48);
  }
  SUBCASE("a packet that fails goes on to the pipeline") {
    const ScratchDir scratch;
    CHECK(Runner(scratch.write("t.p4", straight("", kTofino))).parser().failures_reach_pipeline);
  }
  SUBCASE("the counter counts") {
    const std::string text = program(R"(
        ParserCounter() left;
        state start { p.extract(h.a); left.set(h.a.v, 0x7f, 4, 1, 0xff); transition test; }
        state test { transition select(left.is_zero(), left.is_negative()) {
          (true, _): accept; (_, true): reject; default: more; } }
        state more { p.advance(8); left.decrement(1); transition test; })",
                                     kTofino);
    CHECK(run_text(text, "70 000000").offset == 24);
    CHECK(run_text(text, "40").end == "NoError");
    CHECK(run_text(text, "80").end == "CounterRange");
    CHECK(refusal_of(program("ParserCounter() c; state start { c.pop(); }", kTofino))
              .ends_with("ParserCounter.pop is not supported"));
  }
  SUBCASE("a checksum verifies, and the last priority stands") {
    const std::string text = program(R"(
        Checksum() sum; ParserPriority() priority;
        state start { p.extract(h.w); sum.add(h.w); sum.add(16w0x00ff); priority.set(1);
          if (sum.verify()) { priority.set(6); } transition accept; })",
                                     kTofino);
    CHECK(run_text(text, "ff00").fields["ParserPriority"] == "0x6");
    CHECK(run_text(text, "fe00").fields["ParserPriority"] == "0x1");
  }
}

TEST_CASE("an extern without a model is recorded, and its results are inputs") {
  const ScratchDir scratch;
  const Runner runner(scratch.write(
      "t.p4", straight("p.extract(h.a); if (h.a.v == 1) { f(7, h.b); } h.x = f(h.a.v, _);",
                       "extern bit<8> f(in bit<8> key, out B found);")));
  const Inputs results = {{"f#1.result[0]", 1},
                          {"f#1.result[1]", 0x11},
                          {"f#1.result[2]", 0x12},
                          {"f#2.result[2]", 0x22}};
  Outcome once = runner.run("00", results);
  CHECK(once.fields["h.x"] == "0x12");
  CHECK(once.fields["f#2.order"] == "0x00");
  Outcome twice = runner.run("01", results);
  CHECK(twice.fields["h.b.v"] == "0x11");
  CHECK(twice.fields["h.x"] == "0x22");
  CHECK(twice.fields["f#1.argument[0]"] + twice.fields["f#2.argument[0]"] == "0x070x01");
  CHECK(runner.parser().assumptions.at(0).starts_with("'f' has no model"));
}

TEST_CASE("a literal that is too wide is cut, with a warning") {
  const ScratchDir scratch;
  const Runner runner(scratch.write("t.p4", straight("h.x = 0x1ff - 1; h.a = {(bit<8>) 0x100};")));
  CHECK(runner.run("").fields["h.x"] == "0xfe");
  REQUIRE(runner.parser().warnings.size() == 1);
  CHECK(runner.parser().warnings[0].find(
            "t.p4:6:13: warning: this value does not fit in bit<8>, and is cut to 0xfe") !=
        std::string::npos);
}

TEST_CASE("a file gives the same result however it was saved") {
  const std::string clean =
      straight("#define F(x) \\\n  x.v\np.extract(h.a); // caf\xe9\nh.x = F(h.a);");
  std::string crlf;
  std::string utf16 = "\xff\xfe";
  for (const char c : clean) {
    crlf += c == '\n' ? "\r\n" : c == ' ' ? "\t" : std::string(1, c);
    utf16 += {c, '\0'};
  }
  for (const std::string& text : {clean, crlf, utf16, clean.substr(0, clean.size() - 1)}) {
    CHECK(run_text(text, "2a").fields["h.x"] == "0x2a");
  }
  CHECK(run_text("\xef\xbb\xbf" + straight("p.extract(h.a);"), "2a").end == "accept");
}

}  // namespace
}  // namespace leapcert::testing
