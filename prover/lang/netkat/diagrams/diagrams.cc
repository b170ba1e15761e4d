#include "prover/lang/netkat/diagrams/diagrams.h"

#include <algorithm>
#include <array>
#include <utility>

namespace leapcert::netkat {
namespace {

constexpr unsigned kOperationShift = 28;  // the allowance keeps handles below 2^28
constexpr uint64_t kStepsPerMemo = 6;

// The values of all these edges, each once, in rising order.
std::vector<Value> values_of(std::initializer_list<std::span<const Edge>> lists) {
  std::vector<Value> values;
  size_t filled_lists = 0;
  for (const std::span<const Edge> list : lists) {
    std::ranges::transform(list, std::back_inserter(values), &Edge::value);
    filled_lists += list.empty() ? 0 : 1;
  }
  if (filled_lists > 1) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }
  return values;
}

}  // namespace

template <typename Compute>
Diagram Diagrams::memoised(Operation operation, Diagram a, uint32_t b, const Compute& compute) {
  const uint32_t first = (static_cast<uint32_t>(operation) + 1) << kOperationShift | a;
  if (const Memo& known = slot_for(first, b); known.first != 0) {
    return known.result;
  }
  const Diagram result = compute();
  allowance_.spend(kStepsPerMemo);
  slot_for(first, b) = {first, b, result};
  ++memo_count_;
  return result;
}

Diagram Diagrams::test(Level level, Value value, bool is_equal) {
  const Edge one_case = set_case(value, is_equal ? kIdentity : kNothing);
  return make(level, is_equal ? kNothing : kIdentity, {}, {&one_case, 1});
}

Diagram Diagrams::assign(Level level, Value value) {
  const Edge set{value, kIdentity};
  return make(level, kNothing, {&set, 1}, {});
}

Diagram Diagrams::unite(std::span<const Diagram> all) {
  if (all.size() <= 1) {
    return all.empty() ? kNothing : all[0];
  }
  const Diagram first_half = unite(all.first(all.size() / 2));
  return unite(first_half, unite(all.subspan(all.size() / 2)));
}

void Diagrams::normalise(Edges& edges) {
  std::erase_if(edges, [](const Edge& edge) { return edge.to == kNothing; });
  if (edges.size() < 2) {
    return;
  }
  std::ranges::sort(edges, {}, [](const Edge& edge) { return std::pair(edge.value, edge.to); });
  std::vector<Diagram> targets;
  size_t kept = 0;
  for (size_t index = 0; index < edges.size(); ++index) {
    targets.push_back(edges[index].to);
    if (index + 1 == edges.size() || edges[index + 1].value != edges[index].value) {
      edges[kept++] = {edges[index].value, unite(targets)};
      targets.clear();
    }
  }
  edges.resize(kept);
}

Diagram Diagrams::combine(Operation operation, Diagram a, Diagram b) {
  if (operation == Operation::subtract) {
    if (a == b || a == kNothing || b == kNothing) {
      return a == b ? kNothing : a;
    }
  } else {
    if (a > b) {
      std::swap(a, b);
    }
    if (a == b || a == kNothing) {
      return operation == Operation::unite ? b : a;
    }
  }
  return memoised(operation, a, b, [&] { return combine_nodes(operation, a, b); });
}

void Diagrams::combine_rows(Operation operation, Row a, Row b, Edges& result) {
  result.clear();
  while (!a.empty() || !b.empty()) {
    const Value value =
        b.empty() || (!a.empty() && a[0].value < b[0].value) ? a[0].value : b[0].value;
    const auto take = [value](Row& row) {
      const bool has_it = !row.empty() && row[0].value == value;
      return has_it ? std::exchange(row, row.subspan(1))[0].to : kNothing;
    };
    if (const Diagram later = combine(operation, take(a), take(b)); later != kNothing) {
      result.push_back({value, later});
    }
  }
}

Diagram Diagrams::combine_nodes(Operation operation, Diagram a, Diagram b) {
  const Level level = std::min(top(a), top(b));
  const Branching first = at(a, level);
  const Branching second = at(b, level);
  std::vector<Value> values;
  if (operation == Operation::unite) {
    values = values_of({first.cases, second.cases});
  } else if (operation == Operation::intersect && second.has_only_cases() &&
             (!first.has_only_cases() || second.cases.size() < first.cases.size())) {
    values = values_of({second.cases});
  } else if (first.has_only_cases()) {
    values = values_of({first.cases});
  } else {
    // On a value that it may be set to, setting a field and keeping it meet.
    values = values_of({first.cases, second.cases, first.sets, second.sets});
  }
  Edges cases;
  cases.reserve(values.size());
  std::array<Edges, 3> scratch;
  for (const Value value : values) {
    const Row first_row = row_for(first, value, scratch[0]);
    combine_rows(operation, first_row, row_for(second, value, scratch[1]), scratch[2]);
    cases.push_back({value, intern(scratch[2])});
  }
  combine_rows(operation, first.sets, second.sets, scratch[2]);
  return make(level, combine(operation, first.keep, second.keep), scratch[2], cases);
}

Diagram Diagrams::compose(Diagram first, Diagram second) {
  if (first == kNothing || second == kNothing) {
    return kNothing;
  }
  if (first == kIdentity || second == kIdentity) {
    return first == kIdentity ? second : first;
  }
  return memoised(Operation::compose, first, second, [&] { return compose_nodes(first, second); });
}

Diagram Diagrams::compose_nodes(Diagram first, Diagram second) {
  const Level level = std::min(top(first), top(second));
  const Branching before = at(first, level);
  const Branching after = at(second, level);
  Edges result;
  std::array<Edges, 2> scratch;
  const auto follow = [&](Row row) {
    result.clear();
    for (const Edge& middle : row) {
      for (const Edge& last : row_for(after, middle.value, scratch[1])) {
        result.push_back({last.value, compose(middle.to, last.to)});
      }
    }
    allowance_.spend(result.size() / 4);
  };
  Edges cases;
  for (const Value value :
       values_of({before.cases, before.keep == kNothing ? Row() : after.cases})) {
    follow(row_for(before, value, scratch[0]));
    normalise(result);
    cases.push_back({value, intern(result)});
  }
  follow(before.sets);
  for (const Edge& last : after.sets) {
    result.push_back({last.value, compose(before.keep, last.to)});
  }
  normalise(result);
  return make(level, compose(before.keep, after.keep), result, cases);
}

// Squaring takes as many rounds as the longest path's length has bits.
Diagram Diagrams::closure(Diagram step) {
  Diagram paths = unite(kIdentity, step);
  for (Diagram shorter = kIdentity; paths != shorter;) {
    shorter = std::exchange(paths, compose(paths, paths));
  }
  return paths;
}

Diagram Diagrams::inputs(Diagram relation) {
  if (relation <= kIdentity) {
    return relation;
  }
  return memoised(Operation::inputs, relation, 0, [&] {
    const auto inputs_of = [&](Row edges) {
      std::vector<Diagram> sets;
      for (const Edge& edge : edges) {
        sets.push_back(inputs(edge.to));
      }
      return unite(sets);
    };
    const Branching branching = at(relation, top(relation));
    Edges cases;
    for (const Edge& one_case : branching.cases) {
      cases.push_back(set_case(one_case.value, inputs_of(row(one_case))));
    }
    return make(top(relation), unite(inputs(branching.keep), inputs_of(branching.sets)), {}, cases);
  });
}

Diagram Diagrams::outputs(Diagram relation) {
  if (relation <= kIdentity) {
    return relation;
  }
  return memoised(Operation::outputs, relation, 0, [&] {
    const Branching branching = at(relation, top(relation));
    const Diagram kept = outputs(branching.keep);
    Edges set_to;
    const auto add = [&](Row edges) {
      for (const Edge& edge : edges) {
        set_to.push_back({edge.value, outputs(edge.to)});
      }
    };
    add(branching.sets);
    for (const Edge& one_case : branching.cases) {
      add(row(one_case));
    }
    normalise(set_to);
    Edges cases;
    Row rest = set_to;
    for (const Value value : values_of({set_to, kept == kNothing ? Row() : branching.cases})) {
      const bool is_set = !rest.empty() && rest[0].value == value;
      const Diagram later = is_set ? std::exchange(rest, rest.subspan(1))[0].to : kNothing;
      const bool stays = !std::ranges::binary_search(branching.cases, value, {}, &Edge::value);
      cases.push_back(set_case(value, stays ? unite(later, kept) : later));
    }
    return make(top(relation), kept, {}, cases);
  });
}

Diagram Diagrams::exists(Level level, Diagram set) {
  const Level own = top(set);
  if (own > level) {
    return set;
  }
  return memoised(Operation::exists, set, level, [&] {
    const Branching branching = at(set, own);
    std::vector<Diagram> all = {exists(level, branching.keep)};
    Edges cases;
    for (const Edge& one_case : branching.cases) {
      all.push_back(exists(level, given(set, own, one_case.value)));
      cases.push_back(set_case(one_case.value, all.back()));
    }
    return own == level ? unite(all) : make(own, all[0], {}, cases);
  });
}

}  // namespace leapcert::netkat
