#include <algorithm>
#include <map>

#include "prover/base/error.h"
#include "prover/lang/p4a/expression.h"
#include "prover/lang/p4a/lower.h"

namespace leapcert::p4a {
namespace {

// The widths of `$window` and `$noise` part-way through a state, or 0 while they are not known.
class Drawn {
 public:
  void add(const Statement& statement, uint64_t bits) {
    using Kind = Statement::Kind;
    const bool consumes = statement.kind == Kind::extract || statement.kind == Kind::consume;
    if (consumes || statement.kind == Kind::lookahead || statement.kind == Kind::need) {
      is_known_ = is_known_ && (bits > 0 || statement.bits);
      window_ = std::max(window_, consumed_ + bits);
      consumed_ += consumes ? bits : 0;
    }
    noise_ += statement.kind == Kind::noise ? bits : 0;
  }

  uint32_t window() const { return is_known_ ? bounded(window_) : 0; }
  uint32_t noise() const { return bounded(noise_); }

 private:
  // Lowering reports a sum that is over the limit.
  static uint32_t bounded(uint64_t bits) {
    return static_cast<uint32_t>(std::min<uint64_t>(bits, kMaxWidth));
  }

  bool is_known_ = true;
  uint64_t consumed_ = 0;
  uint64_t window_ = 0;
  uint64_t noise_ = 0;
};

class Inference {
 public:
  std::vector<Variable> run(const FileSyntax& file) {
    for (const Declaration& declaration : file.declarations) {
      if (known_.contains(declaration.name.text)) {
        throw InputError(declaration.name.position, "'{}' is declared twice",
                         declaration.name.text);
      }
      learn(declaration.name, declaration.width);
    }
    for (const StateSyntax& state : file.states) {
      for (const Statement& statement : state.statements) {
        if (reads_packet(statement) && statement.bits) {
          learn(statement.name, *statement.bits);
        }
      }
    }
    // An assignment may use a variable whose width only a later one tells.
    for (size_t before = SIZE_MAX; before != variables_.size();) {
      before = variables_.size();
      for (const StateSyntax& state : file.states) {
        learn_from_assignments(state);
      }
    }
    return std::move(variables_);
  }

 private:
  static bool reads_packet(const Statement& statement) {
    return statement.kind == Statement::Kind::extract ||
           statement.kind == Statement::Kind::lookahead;
  }

  static bool is_temporary(const Token& name) { return name.kind == Token::Kind::dollar_name; }

  void learn(const Token& name, uint32_t width) {
    const auto [first, is_new] = known_.try_emplace(name.text, Declaration{name, width});
    if (is_new) {
      variables_.push_back({std::string(name.text), width});
    } else if (first->second.width != width) {
      throw InputError(name.position, "'{}' has {} bits here, but {} on line {}", name.text, width,
                       first->second.width, first->second.name.position.line());
    }
  }

  void learn_from_assignments(const StateSyntax& state) {
    work_.spend(kStepsPerVisit * (state.statements.size() + 1), state.name.position);
    const auto is_unknown = [this](const Statement& statement) {
      return !statement.value.operations.empty() && !is_temporary(statement.name) &&
             !known_.contains(statement.name.text);
    };
    if (std::ranges::none_of(state.statements, is_unknown)) {
      return;
    }
    std::map<std::string_view, uint32_t> temporaries;
    const auto width_of = [&](const Token& name) -> uint32_t {
      if (temporaries.contains(name.text)) {
        return temporaries.at(name.text);
      }
      return known_.contains(name.text) ? known_.at(name.text).width : 0;
    };
    Drawn drawn;
    for (const Statement& statement : state.statements) {
      drawn.add(statement,
                reads_packet(statement) ? width_of(statement.name) : statement.bits.value_or(0));
      temporaries["$window"] = drawn.window();
      temporaries["$noise"] = drawn.noise();
      work_.spend(kStepsPerVisit * statement.value.operations.size(), statement.name.position);
      const auto lacks_width = [&](const Operation& operation) {
        return operation.kind == Operation::Kind::name && width_of(operation.token) == 0;
      };
      if (!(is_unknown(statement) || is_temporary(statement.name)) ||
          std::ranges::any_of(statement.value.operations, lacks_width)) {
        continue;
      }
      const uint32_t width =
          scratch_.width(lower_expression(scratch_, work_, statement.value, [&](const Token& name) {
            return scratch_.window(0, width_of(name));
          }));
      if (is_temporary(statement.name)) {
        temporaries[statement.name.text] = width;
      } else {
        learn(statement.name, width);
      }
    }
  }

  Terms scratch_;  // only the widths of its terms matter
  WorkLimit work_{scratch_};
  std::map<std::string_view, Declaration> known_;
  std::vector<Variable> variables_;
};

}  // namespace

std::vector<Variable> infer_variables(const FileSyntax& file) { return Inference().run(file); }

}  // namespace leapcert::p4a
