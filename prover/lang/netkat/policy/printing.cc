#include "prover/lang/netkat/policy/policy.h"

namespace leapcert::netkat {
namespace {

// From loosest to tightest.
enum class Tightness { query, either, then, set_operator, star };

struct Spelling {
  const char* text;
  Tightness own = Tightness::star;
  Tightness operands = Tightness::star;
};

// In the order of `Kind`.
constexpr Spelling kSpellings[] = {{"drop"},
                                   {"skip"},
                                   {"dup"},
                                   {"="},
                                   {"!="},
                                   {":="},
                                   {" + ", Tightness::either, Tightness::either},
                                   {"; ", Tightness::then, Tightness::then},
                                   {"*"},
                                   {" intersect ", Tightness::set_operator},
                                   {" - ", Tightness::set_operator},
                                   {"forward ", Tightness::query},
                                   {"backward ", Tightness::query},
                                   {"exists ", Tightness::query},
                                   {"forall ", Tightness::query}};

class Printer {
 public:
  Printer(const Policies& policies, size_t most_bytes)
      : policies_(policies), most_bytes_(most_bytes) {}

  std::string text_of(Policy policy) {
    print(policy, Tightness::query);
    return text_.size() > most_bytes_ ? text_.substr(0, most_bytes_) + " ..." : text_;
  }

 private:
  void print(Policy policy, Tightness context) {
    const PolicyNode& node = policies_[policy];
    const Spelling& spelling = kSpellings[static_cast<size_t>(node.kind)];
    const Fields& fields = policies_.fields();
    text_ += spelling.own < context ? "(" : "";
    if (node.kind == Kind::is || node.kind == Kind::is_not || node.kind == Kind::set) {
      text_ += fmt::format("@{}{}{}", fields.name(node.field), spelling.text,
                           fields.value_text(node.field, node.value));
    } else if (node.operands.empty() || spelling.own == Tightness::query) {
      text_ += spelling.text;
    }
    if (node.kind == Kind::exists || node.kind == Kind::forall) {
      text_ += fmt::format("@{} ", fields.name(node.field));
    }
    for (size_t index = 0; index < node.operands.size() && text_.size() <= most_bytes_; ++index) {
      text_ += index > 0 ? spelling.text : "";
      print(node.operands[index], spelling.operands);
    }
    text_ += node.kind == Kind::star ? spelling.text : "";
    text_ += spelling.own < context ? ")" : "";
  }

  const Policies& policies_;
  size_t most_bytes_;
  std::string text_;
};

}  // namespace

std::string policy_text(const Policies& policies, Policy policy, size_t most_bytes) {
  return Printer(policies, most_bytes).text_of(policy);
}

}  // namespace leapcert::netkat
