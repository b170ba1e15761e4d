#include "prover/output/junit.h"

#include <fmt/core.h>

#include "prover/base/text.h"

namespace leapcert {
namespace {

std::string xml_attribute(std::string_view text) { return xml_escaped(printable(text)); }

std::string test_case_xml(const std::string& suite, const TestCase& test) {
  const std::string opening =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", xml_attribute(suite),
                  xml_attribute(test.name), test.seconds);
  if (test.fault == nullptr) {
    return opening + "/>\n";
  }
  return fmt::format("{0}>\n      <{1} type=\"{2}\" message=\"{3}\">{4}</{1}>\n    </testcase>\n",
                     opening, test.is_error ? "error" : "failure", test.fault,
                     xml_attribute(test.message), xml_escaped(test.details));
}

}  // namespace

std::string junit_xml(const std::string& suite, const std::vector<TestCase>& tests) {
  std::string cases;
  double seconds = 0;
  size_t faults[2] = {};
  for (const TestCase& test : tests) {
    cases += test_case_xml(suite, test);
    seconds += test.seconds;
    faults[test.is_error ? 1 : 0] += test.fault != nullptr ? 1 : 0;
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}">
{}  </testsuite>
</testsuites>
)",
                     xml_attribute(suite), tests.size(), faults[0], faults[1], seconds, cases);
}

}  // namespace leapcert
