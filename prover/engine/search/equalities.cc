#include "prover/engine/search/equalities.h"

#include <algorithm>

namespace leapcert {

const Binding* find_binding(const Bindings& bindings, Symbol location) {
  const auto found = std::ranges::lower_bound(bindings, location.key(), {},
                                              [](const Binding& b) { return b.location.key(); });
  return found != bindings.end() && found->location == location ? &*found : nullptr;
}

Naming::Naming(Terms& terms, const Bindings& values, std::span<const Symbol> words)
    : terms_(terms) {
  std::vector<Term> names;
  for (const auto& [location, value] : values) {
    names.clear();
    uint32_t at = 0;
    const bool is_word = std::ranges::binary_search(words, location);
    for (const Term part : is_word ? std::span(&value, 1) : parts_of(terms, value)) {
      const Piece piece = piece_of(terms, part);
      if (terms.is_constant(part)) {
        names.push_back(part);
      } else {
        name({piece.base, 0, 0}, piece.offset, piece.width, Holder{piece.width, location, at},
             names);
      }
      at += piece.width;
    }
    equalities_.push_back({location, terms.concat(names)});
  }
}

bool Naming::name(const Source& source, uint32_t offset, uint32_t width,
                  const std::optional<Holder>& claimant, std::vector<Term>& names) {
  const uint32_t end = offset + width;
  for (uint32_t at = offset; at < end;) {
    const auto next = holders_.upper_bound({source, at});
    auto holder = next == holders_.begin() ? holders_.end() : std::prev(next);
    if (holder == holders_.end() || holder->first.first != source ||
        holder->first.second + holder->second.width <= at) {
      if (!claimant) {
        return false;
      }
      const bool bounded = next != holders_.end() && next->first.first == source;
      const uint32_t gap = (bounded ? std::min(end, next->first.second) : end) - at;
      holder =
          holders_.emplace_hint(next, std::pair(source, at),
                                Holder{gap, claimant->location, claimant->offset + at - offset});
    }
    const uint32_t skipped = at - holder->first.second;
    const uint32_t run = std::min(holder->second.width - skipped, end - at);
    names.push_back(terms_.leaf(holder->second.location, holder->second.offset + skipped, run));
    at += run;
  }
  return true;
}

std::optional<Term> Naming::express(Term term) {
  const auto is_done = [this](Term t) {
    if (expressed_.contains(t)) {
      return true;
    }
    const Piece piece = piece_of(terms_, t);
    std::vector<Term> names;
    if (terms_.is_constant(t)) {
      expressed_.emplace(t, t);
    } else if (name({piece.base, 0, 0}, piece.offset, piece.width, std::nullopt, names)) {
      expressed_.emplace(t, terms_.concat(names));
    } else if (terms_[t].op == Op::leaf) {
      expressed_.emplace(t, std::nullopt);
    }
    return expressed_.contains(t);
  };
  visit_operands_first(terms_, term, is_done, [this](Term t) {
    std::vector<Term> operands;
    for (const Term operand : terms_[t].operands) {
      if (const std::optional<Term> named = expressed_.at(operand)) {
        operands.push_back(*named);
      }
    }
    const bool whole = operands.size() == terms_[t].operands.size();
    expressed_.emplace(t,
                       whole ? std::optional(terms_.rebuild(terms_[t], operands)) : std::nullopt);
  });
  return expressed_.at(term);
}

// `old` and `value` are single pieces or constants, of the claimant's width.
void Naming::name_joined(Term old, Term value, Holder claimant, std::vector<Term>& names) {
  const bool old_is_constant = terms_.is_constant(old);
  if (old_is_constant && old == value) {
    names.push_back(old);
    return;
  }
  const Piece before = piece_of(terms_, old);
  const Piece now = piece_of(terms_, value);
  if (old_is_constant == terms_.is_constant(value)) {
    const Source source{before.base, now.base, int64_t{now.offset} - before.offset};
    name(source, before.offset, before.width, claimant, names);
    return;
  }
  // All zeros have one source, as have all ones, whichever constant they stand in.
  constexpr uint64_t kConstantBit = uint64_t{1} << 49U;
  const BitVector& constant = terms_[old_is_constant ? old : value].value;
  const Piece& varying = old_is_constant ? now : before;
  for (uint32_t at = 0; at < constant.width();) {
    const uint32_t run = constant.run_length(at);
    const Source source{kConstantBit + (constant.bit(at) ? 1 : 0), varying.base, old_is_constant};
    name(source, varying.offset + at, run, Holder{run, claimant.location, claimant.offset + at},
         names);
    at += run;
  }
}

Bindings Naming::join(Terms& terms, const Bindings& old, const Bindings& values) {
  Naming naming(terms);
  std::vector<Term> names;
  for (size_t index = 0; index < old.size(); ++index) {
    names.clear();
    uint32_t at = 0;
    for (const Term old_part : parts_of(terms, old[index].value)) {
      const Term beside = terms.slice(values[index].value, at, terms.width(old_part));
      uint32_t within = 0;
      for (const Term part : parts_of(terms, beside)) {
        const uint32_t width = terms.width(part);
        naming.name_joined(terms.slice(old_part, within, width), part,
                           Holder{width, old[index].location, at + within}, names);
        within += width;
      }
      at += within;
    }
    naming.equalities_.push_back({old[index].location, terms.concat(names)});
  }
  return std::move(naming.equalities_);
}

}  // namespace leapcert
