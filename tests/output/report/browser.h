// What Chromium shows of pages, as inspect.js writes it down.
#pragma once

#include <doctest/doctest.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "prover/base/files.h"
#include "tests/tools/support/paths.h"
#include "tests/tools/support/process.h"
#include "tests/tools/support/proving.h"

namespace leapcert::testing {

// One launch opens them all. `pages` are paths in `scratch` that need no escaping.
inline nlohmann::json inspect_pages(const ScratchDir& scratch,
                                    const std::vector<std::string>& pages) {
  std::string frames = "<!DOCTYPE html><meta charset=utf-8><script>" +
                       read_file(project_dir() / "tests/output/report/inspect.js") +
                       "</script><body>";
  for (const std::string& page : pages) {
    frames += fmt::format("<iframe width=1200 height=200 src=\"{}\"></iframe>", page);
  }
  std::vector<std::string> command = {"timeout",
                                      "120",
                                      "chromium",
                                      "--headless",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--allow-file-access-from-files",
                                      "--user-data-dir=" + scratch.path("profile"),
                                      "--dump-dom",
                                      "file://" + scratch.write("frames.html", frames)};
  if (geteuid() == 0) {
    command.emplace_back("--no-sandbox");
  }
  const Finished browser = run_program(command);
  const size_t start = browser.out.find("<body>[");
  REQUIRE_MESSAGE(start != std::string::npos, "Chromium showed nothing: ", browser.err);
  const std::string body = browser.out.substr(start + 6);
  return nlohmann::json::parse(body.substr(0, body.find("</body>")));
}

inline void check_shows(const nlohmann::json& text, const std::vector<std::string>& parts) {
  for (const std::string& part : parts) {
    CHECK_MESSAGE(contains(text.get<std::string>(), part), "'", part, "' is not in: ", text);
  }
}

inline bool has(const nlohmann::json& list, const nlohmann::json& item) {
  return std::count(list.begin(), list.end(), item) > 0;
}

}  // namespace leapcert::testing
