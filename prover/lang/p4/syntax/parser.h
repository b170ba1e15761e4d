// From tokens to syntax trees: the whole grammar of P4-16, with the older forms that p4c took.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "prover/lang/p4/syntax/ast.h"

namespace leapcert::p4 {

// Both take tokens whose last is the end, add their nodes to `tree`, and throw `InputError`.
void parse_program(std::span<const Token> tokens, ast::Tree& tree);
const ast::Expr& parse_expression(std::span<const Token> tokens, ast::Tree& tree);

// The text, without quotes, of an annotation's body that is a string or strings joined by `++`.
std::optional<std::string> string_of(std::span<const Token> body);

}  // namespace leapcert::p4
