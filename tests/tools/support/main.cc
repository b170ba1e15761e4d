#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>

#include "tests/tools/support/paths.h"

namespace leapcert::testing {
namespace {

constexpr int kSkipped = 77;

std::map<std::string, std::string>& options() {
  static std::map<std::string, std::string> values;
  return values;
}

std::filesystem::path required_option(const std::string& name) {
  if (!options().contains(name)) {
    throw std::runtime_error("this test needs " + name + "=DIR");
  }
  return options().at(name);
}

}  // namespace

std::filesystem::path project_dir() { return required_option("--project"); }
std::filesystem::path programs_dir() { return required_option("--programs"); }
std::filesystem::path corpus_dir() { return required_option("--corpus"); }

unsigned rounds(unsigned usual) {
  return options().contains("--effort") ? usual * std::stoi(options().at("--effort")) : usual;
}

ScratchDir::ScratchDir() {
  std::string pattern = std::filesystem::temp_directory_path() / "leapcert-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make a scratch folder");
  }
  dir_ = pattern;
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  std::filesystem::remove_all(dir_, ignored);
}

std::string ScratchDir::write(std::string_view name, std::string_view content) const {
  std::filesystem::create_directories((dir_ / name).parent_path());
  std::ofstream(dir_ / name, std::ios::binary) << content;
  return path(name);
}

}  // namespace leapcert::testing

int main(int argc, char** argv) {
  auto& options = leapcert::testing::options();
  for (int i = 1; i < argc; ++i) {
    const std::string argument = argv[i];
    if (const auto equals = argument.find('='); equals != std::string::npos) {
      options[argument.substr(0, equals)] = argument.substr(equals + 1);
    }
  }
  if (options.contains("--corpus") && options.at("--corpus").empty()) {
    std::cout << "skipped: no corpus was given\n";
    return leapcert::testing::kSkipped;
  }
  return doctest::Context(argc, argv).run();
}
