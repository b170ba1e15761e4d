// Results as JUnit XML, for a CI server.
#pragma once

#include <string>
#include <vector>

namespace leapcert {

struct TestCase {
  std::string name;
  double seconds = 0;
  const char* fault = nullptr;  // null if it passed; else its type
  bool is_error = false;        // it could not be run, as opposed to having failed
  std::string message = {};
  std::string details = {};  // printable lines
};

std::string junit_xml(const std::string& suite, const std::vector<TestCase>& tests);

}  // namespace leapcert
