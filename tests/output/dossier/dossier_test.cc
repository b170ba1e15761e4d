#include "prover/base/capture.h"
#include "prover/tasks/dossier/table.h"
#include "tests/output/dossier/lab.h"

namespace leapcert::testing {

TEST_CASE("a deviation is printed with its source line and a frame that shows it") {
  const Lab lab;
  const Finished text = lab.conform({});
  const Json table = Json::parse(lab.conform({"--json", "--pcap", "frames.pcap"}).out);
  const Json row = row_of(table, kFault);
  CHECK(text.code == 1);
  CHECK(table["verdict"] == "deviates");
  CHECK(row["verdict"] == "deviates");
  CHECK(row["certificates"].empty());
  CHECK(row_of(table, "ipv6.layout")["verdict"] == "absent");
  CHECK(contains(text.out, "DEVIATES"));
  CHECK(contains(text.out, "at " + row["place"].get<std::string>() + ": "));
  CHECK(contains(text.out, "frame " + row["frame"].get<std::string>()));
  CHECK(contains(text.out, "absent: ipv6.layout\n"));
  CHECK(contains(text.out, "1 deviates, 1 conforms, 1 stops, 0 are unchecked and 25 are absent"));
  CHECK(contains(lab.leapcert({"run", "src/faulty.p4", "--hex", row["packet"]}).out, "hdr.udp"));
  const std::vector<CapturedPacket> frames = read_capture(lab.path("frames.pcap"));
  REQUIRE(frames.size() == 1);
  CHECK(conform::hex_of(frames[0].bytes) == row["frame"]);

  CHECK(lab.conform({"--pcap", "frames.pcap"}, "src/reference.p4").code == 0);
  CHECK(read_capture(lab.path("frames.pcap")).empty());
}

TEST_CASE("a parser that does not start with Ethernet is told so") {
  const Lab lab;
  lab.write("src/none.p4", R"(#include "headers.p4"
    parser None(packet_in packet, out headers_t hdr) { state start { transition accept; } }
    Switch(None()) main;)");
  CHECK(contains(lab.conform({"-o", "out"}, "src/none.p4").out, "does not start with Ethernet"));
  CHECK(contains(lab.read("out/index.html"), "Nothing is certified"));
  CHECK(lab.leapcert({"audit", "out"}).code == 0);
}

TEST_CASE("the checker alone verifies each certificate that a dossier lists") {
  const Lab lab;
  const Json table = Json::parse(lab.conform({"-o", "deep/out/", "--json"}).out);
  const Json index = Json::parse(lab.read("deep/out/index.json"));
  CHECK(index["arguments"][1] == "../../src/faulty.p4");
  CHECK(lab.files_in("deep/out").size() == index["certificates"].size() + 3);
  for (const Json& listed : index["certificates"]) {
    const Finished checked = run_program({"certchecker", listed["path"]}, lab.path("deep/out"));
    CHECK(checked.code == (listed["verdict"] == "proved" ? 0 : 1));
  }
  const Json names = row_of(table, kFault)["certificates"];
  CHECK(names == row_of(index, kFault)["certificates"]);
  CHECK(lab.files_in("deep/out").contains(names.at(0)));
}

TEST_CASE("a second dossier replaces the first, and no other file") {
  const Lab lab;
  lab.leapcert({"conform", "src/faulty.p4", "--only", "udp", "-o", "out"});
  const std::string earlier = Json::parse(lab.read("out/index.json"))["certificates"][0]["path"];
  lab.write("out/notes.txt", "mine");
  lab.write("out/mine.cert", "mine");
  lab.edit("out/index.json", "\"path\": \"" + earlier,
           "\"path\": \"mine.cert\"}, {\"path\": \"" + earlier);
  CHECK(lab.conform({"-o", "out"}).code == 1);
  CHECK(lab.conform({"-o", "new"}).code == 1);
  auto expected = lab.files_in("new");
  expected["notes.txt"] = expected["mine.cert"] = "mine";
  CHECK(lab.files_in("out") == expected);
}

TEST_CASE("a dossier that cannot be written leaves all as it was") {
  const Lab lab;
  lab.conform({"-o", "model"});
  const std::filesystem::path last =
      Json::parse(lab.read("model/index.json"))["certificates"].back()["path"].get<std::string>();
  // The last is a file where a folder must be, which shows only once other files have moved.
  for (const std::string& name : Words{"index.html", "index.json", last, last.parent_path()}) {
    std::filesystem::remove_all(lab.path("out"));
    lab.write("out/" + name, "mine");
    CHECK(lab.conform({"-o", "out"}).code == 2);
    CHECK(lab.files_in("out") == std::map<std::string, std::string>{{name, "mine"}});
  }
}

TEST_CASE("no output overwrites a source or another output") {
  const Lab lab;
  for (const char* option : {"-o", "--pcap", "--junit", "--write-expect"}) {
    CHECK(lab.conform({option, "src/headers.p4"}).code == 2);
    CHECK(lab.read("src/headers.p4") == example("headers.p4"));
  }
  CHECK(lab.conform({"-o", "out", "--junit", "out/index.html"}).code == 2);
}

}  // namespace leapcert::testing
