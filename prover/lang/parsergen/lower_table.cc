#include <algorithm>
#include <deque>
#include <set>

#include "prover/base/error.h"
#include "prover/lang/parsergen/lower.h"

namespace leapcert::parsergen {
namespace {

constexpr uint32_t kFinalState = 255;

// What decides the next row, besides the packet.
using Control = std::pair<uint32_t, std::vector<uint32_t>>;  // the state, and the lookups

// A point of a run, with all that decides what it reports next.
struct TableVisit {
  Control control;
  std::string last_name;  // kept only while the same header can be reported again
  std::optional<int64_t> since{
      0};                     // bytes since the last header's start; none once that is far back
  std::set<Control> stalled;  // those passed since the last advance

  bool operator<(const TableVisit& that) const {
    return std::tie(control, last_name, since, stalled) <
           std::tie(that.control, that.last_name, that.since, that.stalled);
  }
};

class TableLowering {
 public:
  TableLowering(const TcamTable& table, const HeaderNames& names, Terms& terms,
                uint64_t exact_bytes)
      : table_(table),
        names_(names),
        terms_(terms),
        exact_bytes_(static_cast<int64_t>(exact_bytes)) {}

  std::unique_ptr<ReportingParser> run() {
    parser_->add_state("begin", {}, 0, 0);
    const Target first = state_of({{0, table_.first_lookups}, {}, 0, {}});
    parser_->automaton.states[0].cases = {{kTrue, first}};
    for (; !pending_.empty(); pending_.pop_front()) {
      add_cases(pending_.front());
    }
    return std::move(parser_);
  }

 private:
  Target state_of(const TableVisit& visit) {
    if (visit.control.first == kFinalState) {
      return kAccept;
    }
    // The same control at the same place in the packet takes the same rows again, for ever.
    const bool repeats = visit.stalled.contains(visit.control);
    const auto [state, is_new] = states_.try_emplace(visit);
    if (is_new) {
      StateNotes notes;
      notes.label =
          fmt::format("state {}{}", visit.control.first, repeats ? " again, and so for ever" : "");
      state->second =
          parser_->add_state(fmt::format("state{}", visit.control.first), std::move(notes), 0, 0);
      if (!repeats) {
        pending_.push_back(visit);
      }
    }
    return state->second;
  }

  // Also widens `need` to the bytes that the row looks at.
  Term matches(const TableRow& row, const std::vector<uint32_t>& lookups, uint32_t& need) {
    std::vector<Term> conditions;
    parser_->work.spend(row.mask.size(), row.position);
    for (size_t index = 1; index < row.mask.size(); ++index) {
      if (row.mask[index] != 0) {
        parser_->work.spend(2 * kStepsPerVisit, row.position);
        const auto byte = static_cast<uint32_t>(lookups[(index - 1) / table_.lookup_width] +
                                                (index - 1) % table_.lookup_width);
        const Term bits = terms_.window(8 * byte, 8);
        const Term masked = terms_.bit_and(bits, terms_.constant(8, row.mask[index]));
        conditions.push_back(
            terms_.equal(masked, terms_.constant(8, row.value[index] & row.mask[index])));
        need = std::max(need, 8 * byte + 8);
      }
    }
    return terms_.all_of(conditions);
  }

  void add_cases(const TableVisit& visit) {
    const auto& [state_byte, lookups] = visit.control;
    const Target from = states_.at(visit);
    uint32_t need = 0;
    std::vector<Case> cases;
    std::vector<std::string> labels;
    for (const TableRow& row : table_.rows) {
      parser_->work.spend(1, row.position);
      if (((state_byte ^ row.value[0]) & row.mask[0]) == 0 &&
          (cases.empty() || cases.back().guard != kTrue)) {
        const Term guard = matches(row, lookups, need);
        cases.push_back({guard, take_row(visit, row)});
        labels.push_back(fmt::format("row on line {}", row.line));
      }
    }
    if (cases.empty() || cases.back().guard != kTrue) {
      cases.push_back({kTrue, kReject});
      labels.emplace_back("no row matches");
    }
    StateNotes& notes = parser_->notes[from];
    notes.case_labels = std::move(labels);
    for (const uint32_t lookup : std::set(lookups.begin(), lookups.end())) {
      if (8 * lookup < need) {
        parser_->work.spend(2 * sizeof(Field), table_.rows[0].position);
        Field& key = notes.keys.emplace_back();
        key.name = fmt::format("lookup at byte +{}", lookup);
        key.value = terms_.window(8 * lookup, std::min(8 * table_.lookup_width, need - 8 * lookup));
      }
    }
    parser_->automaton.states[from].need = need;
    parser_->automaton.states[from].cases = std::move(cases);
  }

  Target take_row(const TableVisit& visit, const TableRow& row) {
    StateNotes notes;
    notes.label = fmt::format("state {}", visit.control.first);
    notes.continues = true;
    notes.position = row.position;

    const uint64_t control_size = kStepsPerRecord + sizeof(uint32_t) * row.next_lookups.size();
    parser_->work.spend(2 * (visit.stalled.size() + 2) * control_size, row.position);
    TableVisit next = visit;
    std::vector<Report> reports;
    for (const HeaderStart& start : row.starts) {
      const auto known = names_.find(start.number);
      const std::string name =
          known != names_.end() ? known->second : fmt::format("header {}", start.number);
      parser_->work.spend(kStepsPerVisit + name.size(), row.position);
      const std::optional<int64_t> distance =
          next.since ? std::optional(*next.since + start.offset) : std::nullopt;
      // A row that ends where a header starts may report it, and the next row then does again.
      if (name != next.last_name || distance != 0) {
        reports.push_back({name, distance});
        notes.extractions.push_back({name, 8 * start.offset, 0});
      }
      next.last_name = name;
      next.since = -int64_t{start.offset};
    }
    advance(next, row);

    const Target target = state_of(next);
    const auto [state, is_new] =
        rows_taken_.try_emplace({row.line, visit.control.first, target, reports});
    if (is_new) {
      state->second = parser_->add_state(fmt::format("line{}", row.line), std::move(notes),
                                         8 * row.advance, 8 * row.advance, reports);
      parser_->automaton.states[state->second].cases = {{kTrue, target}};
    }
    return state->second;
  }

  void advance(TableVisit& visit, const TableRow& row) const {
    if (visit.since) {
      *visit.since += row.advance;
    }
    if (visit.since.value_or(1) > 0) {
      visit.last_name.clear();
    }
    if (visit.since > exact_bytes_) {
      visit.since.reset();
    }
    visit.stalled.insert(visit.control);
    if (row.advance > 0) {
      visit.stalled.clear();
    }
    const uint32_t kept = visit.control.first & ~row.next_state_mask;
    visit.control = {kept | (row.next_state & row.next_state_mask), row.next_lookups};
  }

  const TcamTable& table_;
  const HeaderNames& names_;
  Terms& terms_;
  const int64_t exact_bytes_;
  std::unique_ptr<ReportingParser> parser_ = std::make_unique<ReportingParser>(terms_);
  std::map<TableVisit, Target> states_;
  std::deque<TableVisit> pending_;
  std::map<std::tuple<uint32_t, uint32_t, Target, std::vector<Report>>, Target> rows_taken_;
};

}  // namespace

std::unique_ptr<ReportingParser> lower_table(const TcamTable& table, const HeaderNames& names,
                                             Terms& terms, uint64_t exact_bytes) {
  return TableLowering(table, names, terms, exact_bytes).run();
}

}  // namespace leapcert::parsergen
