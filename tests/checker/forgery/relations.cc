#include "tests/checker/forgery/relations.h"

#include <numeric>

namespace leapcert::testing {
namespace {

// The variables and buffers that an entry may read.
std::vector<Term> locations_of(Terms& terms, const Problem& problem, const RelationEntry& entry) {
  std::vector<Term> locations;
  for (const Side side : kSides) {
    for (uint32_t index = 0; index < problem.automata[side].variables.size(); ++index) {
      locations.push_back(problem.automata[side].read(terms, index));
    }
    if (entry.pair[side].has_buffer()) {
      locations.push_back(terms.leaf(Symbol::buffer(side), 0, entry.pair[side].count));
    }
  }
  return locations;
}

std::vector<Term> undefined_in(Terms& terms, const Problem& problem, const RelationEntry& entry) {
  std::vector<Term> locations = locations_of(terms, problem, entry);
  for (const Binding& definition : entry.definitions) {
    std::erase_if(locations, [&](Term leaf) { return terms[leaf].symbol == definition.location; });
  }
  return locations;
}

Term any_condition(RelationDraft& draft, const RelationEntry& entry) {
  return random_term(draft.random, draft.terms, locations_of(draft.terms, draft.problem, entry), 1,
                     2);
}

template <typename Item>
void drop_one(Random& random, std::vector<Item>& items) {
  if (!items.empty()) {
    items.erase(items.begin() + random.below(items.size()));
  }
}

template <typename Item>
void repeat_one(Random& random, std::vector<Item>& items) {
  if (!items.empty()) {
    items.push_back(items[random.below(items.size())]);
  }
}

// Calls `change` on the initial entries, and on each entry's successors.
void in_all_links(ProofRelation& relation,
                  const std::function<void(std::vector<uint32_t>&)>& change) {
  change(relation.initial_entries);
  for (RelationEntry& entry : relation.entries) {
    change(entry.successors);
  }
}

void add_linked(ProofRelation& relation, RelationEntry entry) {
  const auto index = static_cast<uint32_t>(relation.entries.size());
  relation.entries.push_back(std::move(entry));
  in_all_links(relation, [&](std::vector<uint32_t>& links) { links.push_back(index); });
}

void drop_entry(RelationDraft& draft, uint32_t index) {
  draft.relation.entries.erase(draft.relation.entries.begin() + index);
  in_all_links(draft.relation, [&](std::vector<uint32_t>& links) {
    std::erase(links, index);
    for (uint32_t& link : links) {
      link -= link > index ? 1 : 0;
    }
  });
}

void add_entry(RelationDraft& draft, uint32_t index) {
  RelationEntry entry = draft.relation.entries[index];
  if (!draft.random.one_in(4)) {
    const std::vector<RelationEntry> all = all_templates(draft.problem);
    entry = {all[draft.random.below(all.size())].pair, {}, {}, entry.successors};
  }
  add_linked(draft.relation, entry);
}

void split_entry(RelationDraft& draft, uint32_t index) {
  const std::vector<RelationEntry> halves =
      split_at_random(draft.random, draft.terms, draft.problem, draft.relation.entries[index]);
  draft.relation.entries[index] = halves[0];
  add_linked(draft.relation, halves[1]);
}

void edit_template(RelationDraft& draft, uint32_t index) {
  const Side side = kSides[draft.random.below(2)];
  Template& edited = draft.relation.entries[index].pair[side];
  if (draft.random.one_in(2)) {
    edited.count = edited.count > 0 && draft.random.one_in(2) ? edited.count - 1 : edited.count + 1;
  } else {
    edited.place = kAccept + draft.random.below(draft.problem.automata[side].states.size() + 2);
  }
}

void edit_successors(RelationDraft& draft, uint32_t index) {
  std::vector<uint32_t>& links = draft.random.one_in(5) ? draft.relation.initial_entries
                                                        : draft.relation.entries[index].successors;
  if (draft.random.one_in(2)) {
    drop_one(draft.random, links);
  }
  if (!draft.random.one_in(3)) {
    links.push_back(draft.random.below(draft.relation.entries.size()));
  }
}

void weaken_entry(RelationDraft& draft, uint32_t index) {
  RelationEntry& entry = draft.relation.entries[index];
  if (entry.conjuncts.empty() || draft.random.one_in(3)) {
    drop_one(draft.random, entry.definitions);
  } else if (draft.random.one_in(2)) {
    drop_one(draft.random, entry.conjuncts);
  } else {
    entry.conjuncts[0] = draft.terms.bit_or(entry.conjuncts[0], any_condition(draft, entry));
  }
}

void add_conjunct(RelationDraft& draft, uint32_t index) {
  RelationEntry& entry = draft.relation.entries[index];
  entry.conjuncts.push_back(draft.random.one_in(3) ? draft.problem.claim.on_accept
                                                   : any_condition(draft, entry));
}

void repeat_parts(RelationDraft& draft, uint32_t index) {
  RelationEntry& entry = draft.relation.entries[index];
  repeat_one(draft.random, entry.conjuncts);
  repeat_one(draft.random, entry.successors);
  repeat_one(draft.random, entry.definitions);
}

void add_definition(RelationDraft& draft, uint32_t index) {
  RelationEntry& entry = draft.relation.entries[index];
  std::vector<Term> open = undefined_in(draft.terms, draft.problem, entry);
  if (!open.empty()) {
    const Node& defined = draft.terms[open[draft.random.below(open.size())]];
    std::erase_if(open, [&](Term leaf) { return draft.terms[leaf].symbol == defined.symbol; });
    entry.definitions.push_back(
        {defined.symbol, random_term(draft.random, draft.terms, open, defined.width, 1)});
  }
}

// x = x, x = ~x, or x = y and y = x.
void add_cycle(RelationDraft& draft, uint32_t index) {
  RelationEntry& entry = draft.relation.entries[index];
  Terms& terms = draft.terms;
  const std::vector<Term> open = undefined_in(terms, draft.problem, entry);
  if (open.empty()) {
    return;
  }
  const Term x = open[draft.random.below(open.size())];
  const Term y = open[draft.random.below(open.size())];
  const Term value = terms.resize(y, terms.width(x));
  entry.definitions.push_back(
      {terms[x].symbol, draft.random.one_in(4) ? terms.bit_not(value) : value});
  if (x != y) {
    entry.definitions.push_back({terms[y].symbol, terms.resize(x, terms.width(y))});
  }
}

std::vector<Template> templates_of(const Automaton& automaton, uint32_t highest_count) {
  std::vector<Template> templates;
  for (uint32_t count = 0; count <= highest_count; ++count) {
    templates.push_back({kAccept, count});
    templates.push_back({kReject, count});
    for (Target place = 0; place < automaton.states.size(); ++place) {
      if (count < automaton.states[place].need) {
        templates.push_back({place, count});
      }
    }
  }
  return templates;
}

}  // namespace

const std::vector<RelationEdit>& relation_edits() {
  static const std::vector<RelationEdit> all = {
      {"entry dropped", drop_entry},        {"entry added or repeated", add_entry},
      {"entry split", split_entry},         {"entry weakened", weaken_entry},
      {"template edited", edit_template},   {"successors edited", edit_successors},
      {"conjunct added", add_conjunct},     {"parts of an entry repeated", repeat_parts},
      {"definition added", add_definition}, {"definitions made cyclic", add_cycle}};
  return all;
}

std::vector<RelationEntry> all_templates(const Problem& problem) {
  uint32_t widest = 0;
  for (const Side side : kSides) {
    for (const State& state : problem.automata[side].states) {
      widest = std::max(widest, state.need);
    }
  }
  std::vector<RelationEntry> entries;
  for (const Template left : templates_of(problem.automata.left, widest + problem.claim.unit)) {
    for (const Template right : templates_of(problem.automata.right, widest + problem.claim.unit)) {
      if (const Pair pair = cut({{left, right}}); pair.left == left && pair.right == right) {
        entries.push_back({pair, {}, {}, {}});
      }
    }
  }
  return entries;
}

ProofRelation fully_connected(std::vector<RelationEntry> entries) {
  std::vector<uint32_t> all(entries.size());
  std::iota(all.begin(), all.end(), 0);
  for (RelationEntry& entry : entries) {
    entry.successors = entry.pair.finished() ? std::vector<uint32_t>() : all;
  }
  return {std::move(entries), all};
}

std::vector<RelationEntry> split_by_value(Terms& terms, const Problem& problem,
                                          const RelationEntry& entry) {
  std::vector<RelationEntry> parts;
  if (const std::vector<Term> open = undefined_in(terms, problem, entry); !open.empty()) {
    const Node& location = terms[open.back()];
    for (uint32_t value = 0; value < 1U << location.width; ++value) {
      parts.emplace_back(entry).definitions.push_back(
          {location.symbol, terms.constant(location.width, value)});
    }
  }
  return parts;
}

std::vector<RelationEntry> split_at_random(Random& random, Terms& terms, const Problem& problem,
                                           const RelationEntry& entry) {
  const Term condition = random_term(random, terms, locations_of(terms, problem, entry), 1, 2);
  std::vector<RelationEntry> halves = {entry, entry};
  halves[0].conjuncts.push_back(condition);
  halves[1].conjuncts.push_back(terms.bit_not(condition));
  return halves;
}

}  // namespace leapcert::testing
