// The top level of a program: its names, and which parsers it stands for.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "prover/lang/p4/syntax/ast.h"

namespace leapcert::p4 {

// A parser that may be compared.
struct Entry {
  std::string name;
  const ast::Declaration* parser = nullptr;
  const ast::Expr* constructor = nullptr;  // the call that makes it; null if nothing does
  // The package that it is given to, if any, by which call, and for which parameter.
  const ast::Declaration* package = nullptr;
  const ast::Expr* package_call = nullptr;
  const ast::Declaration* parameter = nullptr;
  std::string slot = {};  // the positions of the parameters that lead to it from `main`, as "0.1"
};

// Points into the tree. Its methods throw `InputError`.
class Outline {
 public:
  Outline(const ast::Tree& tree, const SourceFile& file);

  // All the top-level declarations of a name: several if it is overloaded, none if it is unknown.
  const std::vector<const ast::Declaration*>& named(std::string_view name) const;
  const std::vector<std::string_view>& errors() const { return errors_; }
  bool is_match_kind(std::string_view name) const { return match_kinds_.contains(name); }
  // What `main` is an instance of; empty if there is no `main`.
  std::string_view main_type() const;
  // Whether `main` is this package or, for want of a `main`, the program declares it.
  bool targets(std::string_view package) const;

  // Follows typedefs, which may name a package or a parser.
  const ast::Declaration& declaration_of(const ast::Expr& name) const;
  // The call that makes the instance that `argument` is or names, or null if it is none.
  const ast::Expr* constructor_of(const ast::Expr& argument) const;
  // The parser type that a parameter of `generic` has, or null if it has another.
  const ast::Declaration* parser_type(const ast::Declaration& parameter,
                                      const ast::Declaration& generic) const;

  // The parsers given to `main`, in the order of its parameters and of theirs.
  std::vector<Entry> parsers_of_main() const;
  std::vector<Entry> declared_parsers() const;
  Entry pick(const std::string& name) const;

 private:
  // `place` has only the members of an entry that say where it is.
  void collect(const ast::Expr& argument, const Entry& place, std::vector<Entry>& found,
               size_t& steps) const;
  void collect_from_package(const ast::Expr& call, const std::string& slot,
                            std::vector<Entry>& found, size_t& steps) const;
  const ast::Declaration* behind_typedefs(std::string_view name) const;

  const ast::Tree& tree_;
  const SourceFile& file_;
  std::unordered_map<std::string_view, std::vector<const ast::Declaration*>> names_;
  std::vector<const ast::Declaration*> none_;
  std::vector<std::string_view> errors_;
  std::unordered_set<std::string_view> match_kinds_;
};

// The name in `Name(...)` or `Name<...>(...)`, or whatever else is called.
const ast::Expr& callee_of(const ast::Expr& call);

// Whether it is optional, or has a default.
bool may_be_left_out(const ast::Declaration* parameter);

// Per parameter, the argument that `call` gives for it, or null if it may be left out and is.
// Nothing if the call does not fit.
std::optional<std::vector<const ast::Expr*>> match_arguments(
    const ast::Expr& call, const std::vector<const ast::Declaration*>& parameters);

}  // namespace leapcert::p4
