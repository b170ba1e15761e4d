#include <algorithm>
#include <deque>
#include <set>

#include "prover/base/error.h"
#include "prover/lang/parsergen/lower.h"

namespace leapcert::parsergen {
namespace {

// A point of a run: about to read a header, which has been counted and reported.
struct Visit {
  size_t header = 0;
  std::map<std::string, uint32_t> counts;  // only those that can still limit a header
  uint64_t since_report = 0;               // in bits; not 0 only in the later parts of `A+B`

  bool operator<(const Visit& that) const {
    return std::tie(header, counts, since_report) <
           std::tie(that.header, that.counts, that.since_report);
  }
};

class GraphLowering {
 public:
  GraphLowering(const ParseGraph& graph, Terms& terms, bool regular)
      : graph_(graph), terms_(terms), regular_(regular) {}

  std::unique_ptr<ReportingParser> run() {
    StateNotes hidden;
    hidden.position = graph_[0].position;
    parser_->add_state("begin", hidden, 0, 0, {{reported_name(0), 0}});
    go_to(0, state_of(enter({}, 0)));
    for (; !pending_.empty(); pending_.pop_front()) {
      add_cases(pending_.front());
    }
    if (const std::optional<uint32_t> cycle = order_states(parser_->automaton).cycle) {
      throw InputError(parser_->notes[*cycle].position,
                       "this header is on a cycle of empty headers with no 'max'");
    }
    return std::move(parser_);
  }

 private:
  void spend(uint64_t steps, size_t header) const {
    parser_->work.spend(steps, graph_[header].position);
  }

  void go_to(Target from, Target to, Term guard = kTrue, std::string label = {}) {
    parser_->work.spend(2 * kStepsPerRecord + label.size(), parser_->notes[from].position);
    parser_->automaton.states[from].cases.push_back({guard, to});
    parser_->notes[from].case_labels.push_back(std::move(label));
  }

  // The compiler makes one header, `A+B`, of a header and its fixed successor.
  std::string reported_name(size_t index) const {
    std::string name = graph_[index].name;
    for (size_t parts = 0; const std::optional<size_t> next = graph_[index].fixed_successor;
         ++parts) {
      if (parts == graph_.size() || !graph_[*next].counter.empty()) {
        throw InputError(graph_[index].position,
                         "the fixed successor of '{}' is counted or leads back to it, which has no "
                         "defined meaning",
                         graph_[index].name);
      }
      index = *next;
      name += "+" + graph_[index].name;
      spend(kStepsPerVisit + graph_[index].name.size(), index);
    }
    return name;
  }

  // For each counter, the largest `max` among the headers that can follow `start`.
  const std::map<std::string, uint32_t>& limits_after(size_t start) {
    const auto [limits, is_new] = limits_after_.try_emplace(start);
    std::set<size_t> seen;
    for (std::vector<size_t> stack(is_new && has_counts_ ? 1 : 0, start); !stack.empty();) {
      const GraphHeader& header = graph_[stack.back()];
      spend(kStepsPerVisit * (header.map.size() + 1), start);
      stack.pop_back();
      std::vector<size_t> successors;
      if (header.fixed_successor) {
        successors.push_back(*header.fixed_successor);
      }
      std::ranges::transform(header.map, std::back_inserter(successors), &MapEntry::successor);
      for (const size_t next : successors) {
        if (const std::optional<uint32_t>& max = graph_[next].max) {
          spend(kStepsPerRecord + graph_[next].counter.size(), start);
          limits->second[graph_[next].counter] =
              std::max(limits->second[graph_[next].counter], *max);
        }
        if (seen.insert(next).second) {
          stack.push_back(next);
        }
      }
    }
    return limits->second;
  }

  Visit enter(std::map<std::string, uint32_t> counts, size_t header) {
    spend(kStepsPerVisit * counts.size(), header);
    ++counts[graph_[header].counter];
    Visit visit{header, {}, 0};
    for (const auto& [counter, limit] : limits_after(header)) {
      spend(2 * (kStepsPerRecord + counter.size()), header);
      visit.counts[counter] = std::min(counts[counter], limit);
    }
    return visit;
  }

  Term read(const std::vector<GraphField>& fields) {
    std::vector<Term> parts;
    parts.reserve(fields.size());
    for (const GraphField& field : fields) {
      parts.push_back(terms_.window(field.offset, field.width));
    }
    return terms_.concat(parts);
  }

  // The state that reads the fixed fields of a header.
  Target state_of(const Visit& visit) {
    if (const auto found = states_.find(visit); found != states_.end()) {
      return found->second;
    }
    const GraphHeader& header = graph_[visit.header];
    StateNotes notes;
    notes.label = header.name;
    notes.position = header.position;
    notes.extractions = {{header.name, 0, header.fixed_width}};
    uint32_t need = header.fixed_width;
    for (const auto* fields : {&header.length_fields, &header.key}) {
      for (const GraphField& field : *fields) {
        need = std::max(need, field.offset + field.width);
        Field& key = notes.keys.emplace_back();
        key.name = field.name;
        key.value = read({field});
      }
    }
    pending_.push_back(visit);
    return states_[visit] =
               parser_->add_state(header.name, std::move(notes), need, header.fixed_width);
  }

  // The state that consumes the rest of a header of this length, and reports its successor.
  Target finish(const Visit& visit, uint32_t length, Target next,
                const std::vector<Report>& reports) {
    const GraphHeader& header = graph_[visit.header];
    const uint32_t rest = length - header.fixed_width;
    if (rest == 0 && reports.empty()) {
      return next;
    }
    const auto [state, is_new] = finishers_.try_emplace({visit.header, rest, next, reports});
    if (is_new) {
      StateNotes notes;
      notes.label = header.name;
      notes.continues = true;
      notes.position = header.position;
      notes.extractions = {{header.name, 0, rest}};
      state->second =
          parser_->add_state(header.name + ".rest", std::move(notes), rest, rest, reports);
      go_to(state->second, next);
    }
    return state->second;
  }

  Term matches(const GraphHeader& header, const std::string& pattern) {
    parser_->work.spend(kStepsPerVisit * pattern.size(), header.position);
    BitVector mask(static_cast<uint32_t>(pattern.size()), 0);
    BitVector value = mask;
    for (uint32_t bit = 0; bit < pattern.size(); ++bit) {
      mask.set_bit(bit, pattern[bit] != 'x');
      value.set_bit(bit, pattern[bit] == '1');
    }
    const Term key = read(header.key);
    const Term masked = terms_.bit_and(key, terms_.constant(mask));
    return terms_.equal(masked, terms_.constant(value));
  }

  Term has_length(const GraphHeader& header, const std::vector<uint32_t>& values) {
    if (header.length_fields.empty()) {
      return kTrue;
    }
    const Term fields = read(header.length_fields);
    parser_->work.spend(kStepsPerVisit * values.size() * (header.length_fields.size() + 1),
                        header.position);
    std::vector<Term> alternatives;
    alternatives.reserve(values.size());
    for (const uint32_t value : values) {
      alternatives.push_back(terms_.equal(fields, terms_.constant(terms_.width(fields), value)));
    }
    return terms_.any_of(alternatives);
  }

  void add_cases(const Visit& visit) {
    const GraphHeader& header = graph_[visit.header];
    const Target from = states_.at(visit);
    for (const auto& [length, values] : header.lengths) {
      const Term fits = has_length(header, values);
      if (header.fixed_successor) {
        Visit next = enter(visit.counts, *header.fixed_successor);
        next.since_report = visit.since_report + length;
        go_to(from, finish(visit, length, state_of(next), {}), fits);
        continue;
      }
      for (const MapEntry& entry : header.map) {
        const Term guard = terms_.bit_and(fits, matches(header, entry.pattern));
        const GraphHeader& successor = graph_[entry.successor];
        if (successor.max && visit.counts.at(successor.counter) >= *successor.max) {
          const bool rejects = regular_ || header.map_is_complete;
          go_to(from, rejects ? kReject : finish(visit, length, kAccept, {}), guard,
                fmt::format("{} would follow, but its count has run out", successor.name));
        } else {
          const Report report{reported_name(entry.successor),
                              static_cast<int64_t>((visit.since_report + length) / 8)};
          go_to(from,
                finish(visit, length, state_of(enter(visit.counts, entry.successor)), {report}),
                guard);
        }
      }
      go_to(from, finish(visit, length, kAccept, {}), fits);
    }
    if (!header.length_fields.empty() || header.lengths.empty()) {
      go_to(from, kReject, kTrue, "the length is not valid");
    }
  }

  const ParseGraph& graph_;
  Terms& terms_;
  const bool regular_;
  const bool has_counts_ =
      std::ranges::any_of(graph_, [](const GraphHeader& header) { return header.max.has_value(); });
  std::unique_ptr<ReportingParser> parser_ = std::make_unique<ReportingParser>(terms_);
  std::map<Visit, Target> states_;
  std::deque<Visit> pending_;
  std::map<std::tuple<size_t, uint32_t, Target, std::vector<Report>>, Target> finishers_;
  std::map<size_t, std::map<std::string, uint32_t>> limits_after_;
};

}  // namespace

std::unique_ptr<ReportingParser> lower_graph(const ParseGraph& graph, Terms& terms, bool regular) {
  return GraphLowering(graph, terms, regular).run();
}

}  // namespace leapcert::parsergen
