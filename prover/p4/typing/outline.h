// The top level of a program: its names, and which parsers it stands for.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "prover/p4/syntax/ast.h"

namespace leapcert::p4 {

// A parser that may be compared.
struct Entry {
  std::string name;
  const ast::Declaration* parser = nullptr;
  const ast::Expr* constructor = nullptr;  // the call that makes it; null if nothing does
};

// Points into the tree. Its methods throw `InputError`.
class Outline {
 public:
  Outline(const ast::Tree& tree, const SourceFile& file);

  // All the top-level declarations of a name: several if it is overloaded, none if it is unknown.
  const std::vector<const ast::Declaration*>& named(std::string_view name) const;
  const std::vector<std::string_view>& errors() const { return errors_; }
  // Whether `main` is this package or, for want of a `main`, the program declares it.
  bool targets(std::string_view package) const;

  // The parsers given to `main`, in the order of its parameters and of theirs.
  std::vector<Entry> parsers_of_main() const;
  std::vector<Entry> declared_parsers() const;
  Entry pick(const std::string& name) const;

 private:
  void collect(const ast::Expr& argument, std::vector<Entry>& found, size_t& steps) const;
  void collect_from_package(const ast::Expr& call, std::vector<Entry>& found, size_t& steps) const;
  const ast::Declaration& declaration_of(const ast::Expr& name) const;

  const ast::Tree& tree_;
  const SourceFile& file_;
  std::unordered_map<std::string_view, std::vector<const ast::Declaration*>> names_;
  std::vector<const ast::Declaration*> none_;
  std::vector<std::string_view> errors_;
};

// The name in `Name(...)` or `Name<...>(...)`, or whatever else is called.
const ast::Expr& callee_of(const ast::Expr& call);

// Per parameter, the argument that `call` gives for it, or null if it may be left out and is.
// Nothing if the call does not fit.
std::optional<std::vector<const ast::Expr*>> match_arguments(
    const ast::Expr& call, const std::vector<const ast::Declaration*>& parameters);

}  // namespace leapcert::p4
