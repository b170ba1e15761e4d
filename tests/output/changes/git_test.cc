// `diff --git`, on repositories that are made here.
#include "tests/output/changes/desk.h"

namespace leapcert::testing {
namespace {

namespace fs = std::filesystem;

// repo/ has src/parser.p4, which finds include/headers.p4 by -I. Its one commit is on main.
struct Checkout : Desk {
  Checkout() {
    write("repo/src/parser.p4", example("reference.p4"));
    write("repo/include/headers.p4", example("headers.p4"));
    git({"init", "-q", "-b", "main"});
    commit();
  }

  void git(Words arguments, const std::string& folder = "repo") const {
    arguments.insert(arguments.begin(),
                     {"env", "-u", "GIT_DIR", "-u", "GIT_INDEX_FILE", "GIT_CONFIG_GLOBAL=/dev/null",
                      "git", "-c", "user.name=Test", "-c", "user.email=test@example.org"});
    const Finished finished = run_program(arguments, path(folder));
    REQUIRE_MESSAGE(finished.code == 0, finished.err);
  }

  void commit(const std::string& folder = "repo") const {
    git({"add", "-A"}, folder);
    git({"commit", "-qm", "Change"}, folder);
  }

  void include_as(const std::string& directive) const {
    write("repo/src/parser.p4",
          replaced(example("reference.p4"), "#include \"headers.p4\"", directive));
  }

  static std::string retagged() { return replaced(example("headers.p4"), "0x8100", "0x88a8"); }

  Json diff(const std::string& range, int code, Words more = {"-I", "include"}) const {
    more.insert(more.begin(), {"diff", "--git", range, "src/parser.p4"});
    return json(more, code, "repo");
  }
};

TEST_CASE_FIXTURE(Checkout, "each side reads its own includes, and the repository stays as it is") {
  diff("HEAD", 0);
  write("repo/include/headers.p4", retagged());
  const auto before = contents_of(path("repo"));
  const Json result = diff("main", 1);
  CHECK(result["changes"].size() == 2);
  CHECK(result["old"] == "main:src/parser.p4");
  const Json& places = result["changes"][0]["places"];
  CHECK(places.front().get<std::string>().starts_with("src/parser.p4:"));
  CHECK(places.back().get<std::string>().starts_with("main:src/parser.p4:"));
  CHECK(!contains(result.dump(), "leapcert-"));

  CHECK(json({"diff", "--git", "main", "parser.p4#Reference", "-I../include"}, 1,
             "repo/src")["changes"] == result["changes"]);
  fs::create_directory_symlink("repo", path("link"));
  CHECK(json({"diff", "--git", "main", "link/src/parser.p4", "-I", path("link/include")},
             1)["changes"] == result["changes"]);
  CHECK(contents_of(path("repo")) == before);
}

TEST_CASE_FIXTURE(Checkout, "two dots compare two commits, and three start where they parted") {
  git({"switch", "-qc", "topic"});
  write("repo/src/parser.p4", with_udp_for("136"));
  commit();
  git({"switch", "-q", "main"});
  write("repo/include/headers.p4", retagged());
  commit();
  fs::remove_all(path("repo/src"));
  CHECK(diff("main..topic", 1)["changes"].size() == 3);
  const Json own = diff("main...topic", 1);
  CHECK(own["changes"].size() == 1);
  CHECK(own["new"] == "topic:src/parser.p4");
  diff("main..", 0);
}

TEST_CASE_FIXTURE(Checkout, "includes by a relative path, a macro, a link or a submodule") {
  std::string changed = "repo/include/headers.p4";
  SUBCASE("relative") { include_as("#include \"../include/headers.p4\""); }
  SUBCASE("macro") {
    include_as(
        "#define TEXT(x) #x\n#define IN(a, b) TEXT(../a/b.p4)\n#include IN(include, headers)");
  }
  SUBCASE("link") { fs::create_symlink("../include/headers.p4", path("repo/src/headers.p4")); }
  SUBCASE("submodule") {
    include_as("#include \"../lib/headers.p4\"");
    changed = "repo/lib/headers.p4";
    write(changed, example("headers.p4"));
    git({"init", "-q"}, "repo/lib");
    commit("repo/lib");
  }
  commit();
  write(changed, retagged());
  CHECK(diff("HEAD", 1, {"-o", "../out"})["changes"].size() == 2);
  fs::remove_all(path("repo"));
  CHECK(leapcert({"audit", "out"}).code == 0);
}

TEST_CASE_FIXTURE(Checkout, "the folder audits with nothing but itself") {
  write("sdk/vendor.p4", "// nothing\n");
  include_as("#include <vendor.p4>\n#include <../headers.p4>");
  write("repo/include/empty/unused.txt", "");
  commit();
  write("repo/include/headers.p4", retagged());
  diff("HEAD", 1, {"-I", "include/empty", "-I", "../sdk", "-o", "../out"});
  CHECK(!fs::exists(path("out/old/include/empty/unused.txt")));
  fs::remove_all(path("repo"));
  fs::remove_all(path("sdk"));
  fs::create_directories(path("far/away"));
  fs::rename(path("out"), path("far/away/out"));
  const Finished audited = leapcert({"audit", "far"});
  CHECK_MESSAGE(audited.code == 0, audited.out);
  write("far/away/out/old/include/headers.p4", retagged());
  CHECK(contains(leapcert({"audit", "far"}).out, "STALE"));
}

TEST_CASE_FIXTURE(Checkout, "what is not in a revision is named") {
  const auto refused = [&](Words arguments, const std::string& reason) {
    arguments.insert(arguments.begin(), "diff");
    check_refused(arguments, reason, "repo");
  };
  refused({"--git", "nowhere", "src/parser.p4"}, "has no commit 'nowhere'");
  refused({"--git", "HEAD:src", "src/parser.p4"}, "has no commit");
  refused({"--git=--output=x", "src/parser.p4"}, "cannot start with '-'");
  refused({"--git", "HEAD..-x", "src/parser.p4"}, "cannot start with '-'");
  refused({"--git", "$(touch x)", "src/parser.p4"}, "has no commit");
  CHECK(!fs::exists(path("repo/x")));
  refused({"--git", "HEAD", "src/parser.p4"}, "HEAD:src/parser.p4:2:");
  refused({"--git", "HEAD", "../old.p4", "src/parser.p4"}, "is not in the repository");
  write("repo/untracked/headers.p4", example("headers.p4"));
  refused({"--git", "HEAD", "src/parser.p4", "-I", "untracked"},
          "no include folder 'untracked' in HEAD");

  fs::rename(path("repo/src/parser.p4"), path("repo/src/main.p4"));
  refused({"--git", "HEAD", "src/main.p4"}, "no file 'src/main.p4' in HEAD");
  refused({"--git", "HEAD", "src/parser.p4"}, "no file 'src/parser.p4' in the working tree");
  json({"diff", "--git", "HEAD", "src/parser.p4", "src/main.p4", "-I", "include"}, 0, "repo");
}

TEST_CASE_FIXTURE(Checkout, "a revision never reads the working tree") {
  const std::string header = path("repo/include/headers.p4");
  const char* reason = "leads into the working tree";
  SUBCASE("absolute") { include_as("#include \"" + header + "\""); }
  SUBCASE("through an outside folder") { include_as("#include <repo/include/headers.p4>"); }
  SUBCASE("link") {
    fs::create_symlink(header, path("repo/src/headers.p4"));
    reason = "leads out of HEAD";
  }
  commit();
  write("repo/include/headers.p4", retagged());
  check_refused({"diff", "--git", "HEAD", "src/parser.p4", "-I", ".."}, reason, "repo");
}

TEST_CASE_FIXTURE(Checkout, "the temporary folder goes, even if the program is killed") {
  fs::create_directory(path("tmp"));
  // This git waits at a pipe when it is asked for a file. The last cat ends with the sweeper.
  const char* script = R"sh(export TMPDIR=$PWD/../tmp
    "$0" diff --git HEAD src/parser.p4 -I include && test -z "$(ls "$TMPDIR")" || exit 9
    mkdir ../bin && mkfifo ../gate
    printf '#!/bin/sh\n[ "$3" = cat-file ] && exec cat "%s"\nexec "%s" "$@"\n' \
      "$PWD/../gate" "$(command -v git)" > ../bin/git && chmod +x ../bin/git
    { PATH=$PWD/../bin:$PATH "$0" diff --git HEAD src/parser.p4 -I include &
      exec 3> ../gate; ls "$TMPDIR"; kill -9 $!; exec 3>&-; } | cat)sh";
  const Finished finished =
      run_program({"sh", "-c", script, programs_dir() / "leapcert"}, path("repo"));
  CHECK(finished.code == 0);
  CHECK(contains(finished.out, "leapcert-"));
  CHECK(fs::is_empty(path("tmp")));
}

}  // namespace
}  // namespace leapcert::testing
