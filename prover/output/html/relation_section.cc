// The entries of a proof are grouped by the user's states that they are in. A row says only what
// holds in every entry of its group.
#include <set>

#include "prover/base/text.h"
#include "prover/lang/api/term_text.h"
#include "prover/output/graph/parse_graph.h"
#include "prover/output/html/sections.h"

namespace leapcert {
namespace {

constexpr size_t kMostRows = 300;
constexpr size_t kMostNames = 10;
constexpr size_t kLargeParameter = 64;  // in fields
constexpr size_t kMostConditions = 3;
constexpr size_t kMostEntriesShown = 4;
constexpr size_t kMostFactsShown = 60;

struct Facts {
  std::set<std::pair<uint32_t, uint32_t>> equal;  // a left and a right variable
  std::set<std::pair<Symbol, Term>> constants;
  std::set<Term> conjuncts;
  std::set<Symbol> hold_pending;  // variables with bits that the other side has yet to consume
  std::set<int64_t> lead;         // of the left, in bits, if that is the same throughout
};

template <typename Item>
void keep_common(std::set<Item>& kept, const std::set<Item>& others) {
  std::erase_if(kept, [&](const Item& item) { return !others.contains(item); });
}

struct Row {
  Sided<std::string> states;
  std::vector<size_t> entries;
  Facts facts;
  std::set<uint32_t> suspended = {};  // the pairs of the frame that some entry suspends
};

// What comes before the last dot: "hdr.ipv4" for "hdr.ipv4.ttl".
std::string header_of(const std::string& name) { return name.substr(0, name.rfind('.')); }

std::string root_of(const std::string& name) { return name.substr(0, name.find('.')); }

using GroupCounts = std::map<std::string, size_t>;

void count_in_groups(const std::string& name, GroupCounts& counts) {
  for (const std::string& group : std::set{header_of(name), root_of(name)}) {
    ++counts[group];
  }
}

class RelationWriter {
 public:
  RelationWriter(const Subject& subject, const ProofRelation& relation)
      : subject_(subject), terms_(subject.task.terms), relation_(relation) {
    for (const Side side : kSides) {
      graphs_[side] = parse_graph(terms_, *subject.task.parsers[side]);
      fields_[side] = fields_by_variable(terms_, *subject.task.parsers[side]);
      fields_[side].resize(subject.names[side].size());
    }
    for (uint32_t variable = 0; variable < subject.names.left.size(); ++variable) {
      left_by_name_.emplace(subject.names.left[variable], variable);
      if (is_shown(Side::left, variable)) {
        count_in_groups(subject.names.left[variable], group_sizes_);
      }
    }
  }

  Html write() {
    const std::vector<Row> rows = group_entries();
    const std::span<const Row> shown = std::span(rows).first(std::min(rows.size(), kMostRows));
    const std::string pairs = counted(rows.size(), "pair") + " of states";
    Html content = is_only_pairs() ? pairs_alone(shown, pairs) : pairs_with_facts(shown, pairs);
    if (rows.size() > kMostRows) {
      content += html("<p>The other {} are in the certificate.</p>", rows.size() - kMostRows);
    }
    return html("<section id=\"relation\"><h2>Which states correspond</h2>\n{}</section>\n",
                content);
  }

 private:
  // Whether a language with a notation is related by its states alone, with no bits in between.
  bool is_only_pairs() const {
    const auto is_bare = [](const RelationEntry& entry) {
      return entry.conjuncts.empty() && entry.definitions.empty() &&
             std::ranges::all_of(kSides, [&](Side side) {
               return entry.pair[side].count == 0 || is_finished(entry.pair[side].place);
             });
    };
    return subject_.notation() != nullptr && relation_.frame.empty() &&
           std::ranges::all_of(relation_.entries, is_bare);
  }

  Html pairs_alone(std::span<const Row> rows, const std::string& pairs) const {
    Html body;
    for (const Row& row : rows) {
      body += html("<tr><td>{}</td><td>{}</td></tr>\n", row.states.left, row.states.right);
    }
    return html(
        R"(<p>Feed both sides the same {}, and stop after any symbol. They are then in one of
these {}. The checker has confirmed that they start in a row, that each symbol leads from a row to a
row, and that the claim holds in each.</p>
{})",
        subject_.noun(), pairs, table("pairs", html("<th>Left</th><th>Right</th>"), body));
  }

  Html pairs_with_facts(std::span<const Row> rows, const std::string& pairs) const {
    Html body;
    for (const Row& row : rows) {
      body += html("<tr><td><b>{}</b></td><td><b>{}</b></td><td>{}{}</td></tr>\n", row.states.left,
                   row.states.right, bullets(summary_of(row)), details_of(row));
    }
    return html(
        R"(<p>Feed both sides the same bits, and stop whenever each has finished or waits for more. They are
then in one of these {}, and what the row says is true. The checker has confirmed that they start
in a row, that more bits always lead to a row, and that the claim holds in each. A state that
reads nothing never waits, and so has no row. <em>Pending</em> bits are those that a side has been fed
and has yet to consume.</p>
{}{}<p class="aside on-paper">The page on screen also has the facts behind each row.</p>
)",
        pairs, frame_summary(),
        table("relation", html("<th>Left</th><th>Right</th><th>What holds between them</th>"),
              body));
  }

  Html frame_summary() const {
    Facts facts;
    for (const SharedPair& pair : relation_.frame) {
      facts.equal.emplace(pair.left, pair.right);
    }
    std::vector<std::string> lines;
    summarise_equal(facts, lines);
    return lines.empty() ? Html()
                         : html("<p>In every row, but for what the row says may differ:</p>\n{}\n",
                                bullets(lines));
  }

  // The user's own fields, and not a front end's book-keeping.
  bool is_shown(Side side, uint32_t variable) const { return fields_[side][variable] != nullptr; }

  std::string state_name(Side side, Target place) const {
    if (is_finished(place)) {
      return graphs_[side].name_of(place);
    }
    const std::optional<uint32_t> node =
        subject_.task.is_restated() ? std::nullopt : graphs_[side].node_of[place];
    return node ? graphs_[side].name_of(*node)
                : subject_.decoded.problem.automata[side].states[place].name;
  }

  void note_pending_bits(Symbol location, Term value, Facts& facts) const {
    const Node& node = terms_[value];
    for (const Term part :
         node.op == Op::concat ? std::span(node.operands) : std::span<const Term>(&value, 1)) {
      const Symbol source = terms_[part].symbol;
      if (terms_[part].op == Op::leaf && source.side != location.side &&
          source.kind != location.kind) {
        facts.hold_pending.insert(source.kind == Symbol::Kind::variable ? source : location);
      }
    }
  }

  Facts facts_of(const RelationEntry& entry) const {
    Facts facts;
    facts.conjuncts.insert(entry.conjuncts.begin(), entry.conjuncts.end());
    // A finished side's count may have been cut, and then says only that it is behind.
    const Side behind = entry.pair.left.count > entry.pair.right.count ? Side::left : Side::right;
    if (entry.pair.left.count == entry.pair.right.count || !is_finished(entry.pair[behind].place)) {
      facts.lead = {int64_t{entry.pair.right.count} - entry.pair.left.count};
    }
    Sided<std::map<uint32_t, Term>> values;
    for (const auto& [location, value] : entry.definitions) {
      note_pending_bits(location, value, facts);
      if (location.kind != Symbol::Kind::variable) {
        continue;
      }
      values[location.side][location.index] = value;
      if (terms_.is_constant(value)) {
        facts.constants.emplace(location, value);
      } else if (const auto pair = subject_.equated_by(terms_.equal(read(location), value))) {
        facts.equal.emplace(pair->left, pair->right);
      }
    }
    for (const auto& [right, value] : values.right) {
      const auto left = left_by_name_.find(subject_.names.right[right]);
      if (left != left_by_name_.end() && values.left.contains(left->second) &&
          values.left[left->second] == value) {
        facts.equal.emplace(left->second, right);
      }
    }
    return facts;
  }

  std::string condition_text(Term condition) const {
    const bool is_negated = terms_[condition].op == Op::bit_not;
    const Term bit = is_negated ? terms_[condition].operands[0] : condition;
    if (terms_[bit].op != Op::leaf) {
      return subject_.text_of(condition);
    }
    return subject_.text_of(bit) + (is_negated ? " = 0" : " = 1");
  }

  Term read(Symbol variable) const {
    return subject_.decoded.problem.automata[variable.side].read(terms_, variable.index);
  }

  std::vector<Row> group_entries() const {
    std::vector<Row> rows;
    std::map<std::pair<std::string, std::string>, size_t> numbers;
    for (size_t index = 0; index < relation_.entries.size(); ++index) {
      const RelationEntry& entry = relation_.entries[index];
      const Sided<std::string> states{state_name(Side::left, entry.pair.left.place),
                                      state_name(Side::right, entry.pair.right.place)};
      const auto [number, is_new] = numbers.try_emplace({states.left, states.right}, rows.size());
      const Facts facts = number->second < kMostRows ? facts_of(entry) : Facts{};
      Row& row = is_new ? rows.emplace_back(Row{states, {}, facts}) : rows[number->second];
      row.entries.push_back(index);
      if (number->second < kMostRows) {
        row.suspended.insert(entry.suspended.begin(), entry.suspended.end());
      }
      keep_common(row.facts.equal, facts.equal);
      keep_common(row.facts.constants, facts.constants);
      keep_common(row.facts.conjuncts, facts.conjuncts);
      keep_common(row.facts.hold_pending, facts.hold_pending);
      keep_common(row.facts.lead, facts.lead);
    }
    const auto shown_end = rows.begin() + static_cast<ptrdiff_t>(std::min(rows.size(), kMostRows));
    std::stable_partition(rows.begin(), shown_end, [&](const Row& row) {
      return !relation_.entries[row.entries[0]].pair.finished();
    });
    return rows;
  }

  bool is_zero(const Facts& facts, uint32_t left) const {
    const Symbol variable = Symbol::variable(Side::left, left);
    const auto found = facts.constants.lower_bound({variable, kFalse});
    return found != facts.constants.end() && found->first == variable &&
           terms_[found->second].value.is_zero();
  }

  void summarise_pending(const Facts& facts, std::vector<std::string>& lines) const {
    for (const Side side : kSides) {
      std::set<std::string> holders;
      for (const Symbol variable : facts.hold_pending) {
        if (variable.side == side) {
          holders.insert(header_of(subject_.names[side][variable.index]));
        }
      }
      if (!holders.empty()) {
        lines.push_back(fmt::format("Bits that the {} has yet to consume are in the {}'s {}.",
                                    name_of(other(side)), name_of(side),
                                    list_text({holders.begin(), holders.end()}, ", ", kMostNames)));
      }
    }
  }

  // The header, or the large parameter, that `name` is in, if all its fields are among `equal`.
  std::optional<std::string> whole_group(const std::string& name, const GroupCounts& equal) const {
    const std::string root = root_of(name);
    if (group_sizes_.at(root) > kLargeParameter && equal.at(root) == group_sizes_.at(root)) {
      return root;
    }
    const std::string header = header_of(name);
    const bool is_whole = equal.at(header) == group_sizes_.at(header);
    return is_whole ? std::optional(header) : std::nullopt;
  }

  // A group stands for all its fields. What is just zero on both sides is counted.
  void summarise_equal(const Facts& facts, std::vector<std::string>& lines) const {
    GroupCounts equal;
    std::set<std::string> groups_in_use;
    std::set<uint32_t> has_namesake;
    for (const auto& [left, right] : facts.equal) {
      const std::string& name = subject_.names.left[left];
      if (is_shown(Side::left, left) && name == subject_.names.right[right]) {
        count_in_groups(name, equal);
        has_namesake.insert(right);
      }
      if (!is_zero(facts, left)) {
        groups_in_use.insert({header_of(name), root_of(name)});
      }
    }
    std::vector<std::string> names;
    size_t zeros = 0;
    size_t internal = 0;
    for (const auto& [left, right] : facts.equal) {
      const std::string& name = subject_.names.left[left];
      const std::string& right_name = subject_.names.right[right];
      if (!is_shown(Side::left, left)) {
        ++internal;
      } else if (name != right_name) {
        if (!has_namesake.contains(right)) {
          names.push_back(fmt::format("left {} and right {}", name, right_name));
        }
      } else if (const auto group = whole_group(name, equal);
                 group && groups_in_use.contains(*group)) {
        if (std::ranges::find(names, *group) == names.end()) {
          names.push_back(*group);
        }
      } else if (is_zero(facts, left)) {
        ++zeros;
      } else {
        names.push_back(name);
      }
    }
    if (!names.empty()) {
      lines.push_back("The same on both sides: " + list_text(names, ", ", kMostNames) + ".");
    }
    if (zeros > 0) {
      lines.push_back("Empty or zero on both sides: " + counted(zeros, "field") + ".");
    }
    if (internal > 0 && names.empty()) {
      lines.push_back("The same on both sides: " + counted(internal, "working value") + ".");
    }
  }

  // Where there are many fields, their headers stand for them.
  void summarise_suspended(const Row& row, std::vector<std::string>& lines) const {
    std::set<std::string> fields;
    std::set<std::string> headers;
    size_t internal = 0;
    for (const uint32_t index : row.suspended) {
      const auto [left, right] = relation_.frame[index];
      if (row.facts.equal.contains({left, right})) {
        continue;
      }
      if (is_shown(Side::left, left)) {
        fields.insert(subject_.names.left[left]);
        headers.insert(header_of(subject_.names.left[left]));
      } else {
        ++internal;
      }
    }
    const std::set<std::string>& listed = fields.size() > kMostNames ? headers : fields;
    std::vector<std::string> names(listed.begin(), listed.end());
    if (internal > 0) {
      names.push_back(counted(internal, "working value"));
    }
    if (!names.empty()) {
      lines.push_back("May differ: " + list_text(names, ", ", kMostNames) + ".");
    }
  }

  std::vector<std::string> summary_of(const Row& row) const {
    std::vector<std::string> lines;
    for (const int64_t lead : row.facts.lead) {
      lines.push_back(lead == 0
                          ? fmt::format("Both are at the same bit of the {}.", subject_.noun())
                          : fmt::format("The {} is {} ahead.", lead > 0 ? "left" : "right",
                                        counted(static_cast<size_t>(std::abs(lead)), "bit")));
    }
    summarise_pending(row.facts, lines);
    summarise_equal(row.facts, lines);
    summarise_suspended(row, lines);
    std::vector<std::string> conditions;
    for (const Term conjunct : relation_.entries[row.entries[0]].conjuncts) {
      if (row.facts.conjuncts.contains(conjunct)) {
        conditions.push_back(condition_text(conjunct));
      }
    }
    if (!conditions.empty()) {
      lines.push_back("Also: " + list_text(conditions, "; ", kMostConditions) + ".");
    }
    if (lines.empty()) {
      lines.emplace_back(row.entries.size() > 1 ? "It depends on the case."
                                                : "Nothing more is needed of their fields.");
    }
    return lines;
  }

  std::string entry_text(size_t index) const {
    const RelationEntry& entry = relation_.entries[index];
    std::vector<std::string> facts;
    for (const Term conjunct : entry.conjuncts) {
      facts.push_back(facts.size() < kMostFactsShown ? condition_text(conjunct) : "");
    }
    // Constants say least, so they come last.
    for (const bool constants : {false, true}) {
      for (const auto& [location, value] : entry.definitions) {
        if (terms_.is_constant(value) == constants) {
          facts.push_back(facts.size() >= kMostFactsShown
                              ? ""
                              : subject_.text_of(terms_.leaf(location, 0, terms_.width(value))) +
                                    " = " + subject_.text_of(value));
        }
      }
    }
    for (const uint32_t pair : entry.suspended) {
      facts.push_back(facts.size() >= kMostFactsShown
                          ? ""
                          : "suspended: " + subject_.names.left[relation_.frame[pair].left]);
    }
    return fmt::format("entry {}, with {} pending on the left and {} on the right\n  {}\n", index,
                       counted(entry.pair.left.count, "bit"), entry.pair.right.count,
                       list_text(facts, "\n  ", kMostFactsShown));
  }

  Html details_of(const Row& row) const {
    std::string text;
    const size_t shown = std::min(row.entries.size(), kMostEntriesShown);
    for (const size_t index : std::span(row.entries).first(shown)) {
      text += entry_text(index);
    }
    if (shown < row.entries.size()) {
      text += fmt::format("and {} more, in the certificate\n", row.entries.size() - shown);
    }
    return html("<details class=\"on-screen\"><summary>{} in detail</summary>{}</details>",
                counted(row.entries.size(), "case"), listing(text));
  }

  const Subject& subject_;
  Terms& terms_;
  const ProofRelation& relation_;
  Sided<ParseGraph> graphs_;
  Sided<std::vector<const Field*>> fields_;
  std::map<std::string, uint32_t> left_by_name_;
  GroupCounts group_sizes_;  // of the variables of the left that are shown
};

}  // namespace

Html relation_section(const Subject& subject, const ProofRelation& relation) {
  return RelationWriter(subject, relation).write();
}

}  // namespace leapcert
