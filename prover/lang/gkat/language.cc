// GKAT: programs of actions, tests, `if` and `while`, in the format of rust-gkat.
#include "prover/lang/api/language.h"

#include "prover/base/error.h"
#include "prover/lang/api/term_text.h"
#include "prover/lang/gkat/derivatives.h"

namespace leapcert {
namespace {

constexpr size_t kLongestGuard = 200;

// The action comes first, since a picture cuts long lines short.
Arrows arrows_of(const Terms& terms, const State& state, const gkat::Alphabet& alphabet) {
  const TermNamer namer = [&](Term term) -> std::optional<std::string> {
    if (terms[term].op != Op::leaf) {
      return std::nullopt;
    }
    return std::string(alphabet.test_name(terms[term].offset));
  };
  Arrows arrows;
  for (const Case& option : state.cases) {
    const auto [when, code] = alphabet.move_of(terms, option.guard);
    std::vector<std::string>& lines = arrows[option.target];
    lines.push_back(
        fmt::format("{}{}{}", lines.empty() ? "" : "or ", alphabet.action_name(code),
                    when == kTrue ? "" : ", if " + term_text(terms, when, namer, kLongestGuard)));
  }
  return arrows;
}

class GkatProgram : public Program {
 public:
  GkatProgram(std::shared_ptr<const gkat::File> file, const std::string& selector)
      : shared_file_(std::move(file)), file_(*shared_file_) {
    const SourceFile& source = *file_.source;
    if (file_.programs.size() == 1) {
      refuse_selector(source, selector);
      picked_ = {{"", file_.programs[0]}};
      return;
    }
    picked_ = {{"left", file_.programs[0]}, {"right", file_.programs[1]}};
    std::erase_if(picked_,
                  [&](const Picked& one) { return !selector.empty() && one.name != selector; });
    if (picked_.empty()) {
      throw InputError({}, "the programs of '{}' are #left and #right, not '#{}'", source.name,
                       selector);
    }
  }

  std::unique_ptr<Program> pick(const std::string& selector) const override {
    return std::make_unique<GkatProgram>(shared_file_, selector);
  }

  std::vector<ParserName> parsers() const override {
    std::vector<ParserName> names;
    names.reserve(picked_.size());
    for (const Picked& one : picked_) {
      names.push_back({one.name});
    }
    return names;
  }

  Review review() const override {
    if (!file_.mark) {
      throw InputError({}, "'{}' states no expectation: two programs and (equiv 0) or (equiv 1)",
                       file_.source->name);
    }
    return {{}, {{file_.mark->position, {"left", "right"}, file_.mark->equivalent}}};
  }

  std::unique_ptr<LoweredParser> lower(size_t index, const LowerContext& context) override {
    std::vector<const gkat::File*> files = {&file_};
    if (context.other_program != nullptr) {
      const auto* other = dynamic_cast<const GkatProgram*>(context.other_program);
      if (other == nullptr) {
        throw InputError({}, "'{}' is a GKAT program, and compares only with another",
                         file_.source->name);
      }
      files.insert(context.side == Side::left ? files.end() : files.begin(), &other->file_);
    }
    const auto alphabet = std::make_shared<gkat::Alphabet>(files);
    auto parser = std::make_unique<LoweredParser>();
    parser->refusal_of_conditions = "a GKAT program has no fields that a condition could name";
    parser->arrows = [alphabet](const Terms& terms, const State& state, uint32_t /*index*/) {
      return arrows_of(terms, state, *alphabet);
    };
    parser->name = picked_[index].name;
    parser->automaton.side = context.side;
    parser->notation = alphabet;
    gkat::lower_program(file_, picked_[index].program, *alphabet, context.terms, *parser);
    return parser;
  }

 private:
  struct Picked {
    std::string name;
    gkat::NodeIndex program = 0;
  };

  std::shared_ptr<const gkat::File> shared_file_;
  const gkat::File& file_;
  std::vector<Picked> picked_;
};

bool recognises(std::string_view text) {
  const size_t bracket = text.find('(');
  const std::string_view rest =
      text.substr(std::min(text.find_first_not_of("( \t\n", bracket), text.size()));
  return text.find_first_of("{=;") == std::string_view::npos &&
         std::ranges::any_of(std::array{"seq", "if", "while", "test", "equiv"},
                             [&](const char* keyword) { return rest.starts_with(keyword); });
}

std::unique_ptr<Program> read(Sources& /*sources*/, const SourceFile& file,
                              const std::string& selector, const ReadOptions& /*options*/) {
  return std::make_unique<GkatProgram>(std::make_shared<gkat::File>(gkat::parse_file(file)),
                                       selector);
}

}  // namespace

extern const Language kGkatLanguage = {
    "gkat", ".gkat", recognises, read, ClaimKind::language, 1, Undefined::initial};

}  // namespace leapcert
