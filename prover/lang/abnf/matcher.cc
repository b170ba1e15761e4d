// Earley, "An Efficient Context-Free Parsing Algorithm" (CACM 1970), with the elements of the
// grammar in place of productions. An item keeps only the first way in which it was made, so the
// links never form a cycle and lead to one parse tree.
#include "prover/lang/abnf/matcher.h"

#include <unordered_map>
#include <unordered_set>

#include "prover/base/error.h"

namespace leapcert::abnf {
namespace {

using Kind = Element::Kind;
using ItemIndex = uint32_t;

constexpr ItemIndex kNoItem = UINT32_MAX;
constexpr uint64_t kMaxSteps = uint64_t{1} << 26U;
constexpr uint64_t kStepsPerItem = 8;  // on top of one for each attempt to add it

// An element that has been matched in part, from `start` to `end`.
struct Item {
  ElementIndex element = 0;
  uint32_t progress = 0;  // the parts or copies behind it
  uint32_t start = 0;
  uint32_t end = 0;
  ItemIndex before = kNoItem;  // itself, one part earlier
  ItemIndex child = kNoItem;   // that part

  bool operator==(const Item& that) const {
    return element == that.element && progress == that.progress && start == that.start;
  }
};

struct ItemHash {
  size_t operator()(const Item& item) const {
    return (uint64_t{item.element} << 32U | item.start) * 0x9e3779b97f4a7c15U + item.progress;
  }
};

class Matcher {
 public:
  Matcher(const Grammar& grammar, RuleIndex rule, const Symbols& text, uint32_t symbol_bits)
      : grammar_(grammar), rule_(rule), text_(text), symbol_bits_(symbol_bits) {}

  Match run() {
    const Rule& root = grammar_.rules[rule_];
    if (!root.flaws.empty()) {
      gap_ = root.flaws[0];
    }
    add({root.body});
    close_set();
    while (here_ < text_.size() && scan()) {
      close_set();
    }
    Match result{{}, here_, {}, whole_ != kNoItem};
    if (here_ == text_.size() && whole_ != kNoItem) {
      result.tree = tree();
      return result;
    }
    if (gap_) {
      throw InputError(gap_->position, "cannot tell whether '{}' matches: {}", root.name,
                       gap_->message);
    }
    for (const ItemIndex index : scanners_) {
      std::ranges::copy(symbols_for(index), std::back_inserter(result.expected));
    }
    result.expected = merged(std::move(result.expected));
    return result;
  }

 private:
  struct Waiter {
    ElementIndex part = 0;
    ItemIndex item = 0;
    auto operator<=>(const Waiter& that) const = default;
  };

  // What is known of an element that is looked for at the current position.
  struct Prediction {
    std::vector<ItemIndex> waiters;
    ItemIndex empty_match = kNoItem;
  };

  const Element& element_of(ItemIndex index) const {
    return grammar_.elements[items_[index].element];
  }

  Ranges symbols_for(ItemIndex scanner) const {
    return symbols_of(element_of(scanner), symbol_bits_, grammar_.rules[rule_].position);
  }

  void spend(uint64_t steps) {
    if ((steps_ += steps) > kMaxSteps) {
      throw InputError(grammar_.rules[rule_].position,
                       "matching this text is over the limit of {} steps", kMaxSteps);
    }
  }

  void add(Item item) {
    item.end = here_;
    const bool is_new = in_set_.insert(item).second;
    spend(is_new ? 1 + kStepsPerItem : 1);
    if (is_new) {
      items_.push_back(item);
    }
  }

  // Moves on by one symbol, if any item takes it.
  bool scan() {
    std::vector<ItemIndex> takers = scanners_;
    std::erase_if(takers, [&](ItemIndex index) {
      return std::ranges::none_of(symbols_for(index), [&](Range range) {
        return range.first <= text_[here_] && text_[here_] <= range.last;
      });
    });
    if (takers.empty()) {
      return false;
    }
    ++here_;
    in_set_ = decltype(in_set_)();
    predictions_ = decltype(predictions_)();
    scanners_.clear();
    whole_ = kNoItem;
    for (const ItemIndex index : takers) {
      add({items_[index].element, 1, items_[index].start});
    }
    return true;
  }

  void close_set() {
    for (; next_ < items_.size(); ++next_) {
      process(next_);
    }
    std::vector<Waiter>& waiters = waiters_.emplace_back();
    for (const auto& [part, prediction] : predictions_) {
      for (const ItemIndex item : prediction.waiters) {
        waiters.push_back({part, item});
      }
    }
    std::ranges::sort(waiters);
  }

  void process(ItemIndex index) {
    const Element& element = element_of(index);
    const uint32_t progress = items_[index].progress;
    if (element.kind == Kind::repeat) {
      if (progress >= element.least) {
        complete(index);
      }
      if (progress < element.most) {
        predict(index, element.parts[0]);
      }
    } else if (progress == (element.kind == Kind::sequence ? element.parts.size() : 1)) {
      complete(index);
    } else if (element.kind == Kind::sequence) {
      predict(index, element.parts[progress]);
    } else if (element.kind == Kind::choice) {
      for (const ElementIndex part : element.parts) {
        predict(index, part);
      }
    } else if (element.kind == Kind::value) {
      scanners_.push_back(index);
    } else {
      if (!gap_) {
        gap_ = gap_in(grammar_, element);
      }
      if (element.rule) {
        predict(index, grammar_.rules[*element.rule].body);
      }
    }
  }

  void predict(ItemIndex waiter, ElementIndex part) {
    Prediction& prediction = predictions_[part];
    prediction.waiters.push_back(waiter);
    add({part, 0, here_});
    if (prediction.empty_match != kNoItem) {
      advance(waiter, prediction.empty_match);
    }
  }

  void complete(ItemIndex index) {
    const Item item = items_[index];
    if (item.start == 0 && item.element == grammar_.rules[rule_].body) {
      whole_ = index;
    }
    if (item.start < here_) {
      const std::vector<Waiter>& waiters = waiters_[item.start];
      for (auto waiter = std::ranges::lower_bound(waiters, item.element, {}, &Waiter::part);
           waiter != waiters.end() && waiter->part == item.element; ++waiter) {
        advance(waiter->item, index);
      }
    } else if (Prediction& prediction = predictions_[item.element];
               prediction.empty_match == kNoItem) {
      prediction.empty_match = index;
      for (const ItemIndex waiter : prediction.waiters) {
        advance(waiter, index);
      }
    }
  }

  void advance(ItemIndex waiter, ItemIndex child) {
    const Item item = items_[waiter];
    const Element& element = element_of(waiter);
    uint32_t progress = item.progress + 1;
    // Once a repeat has enough copies, an empty one is of no use, and others need no counting
    // unless there is a most.
    if (element.kind == Kind::repeat && item.progress >= element.least &&
        (element.most == kUnbounded || items_[child].start == here_)) {
      progress = item.progress;
    }
    add({item.element, progress, item.start, here_, waiter, child});
  }

  std::vector<TreeNode> tree() {
    std::vector<TreeNode> nodes = {{rule_, 0, 0, here_}};
    std::vector<std::pair<ItemIndex, uint32_t>> pending = {{whole_, 1}};
    while (!pending.empty()) {
      auto [index, depth] = pending.back();
      pending.pop_back();
      if (const std::optional<RuleIndex> rule = element_of(index).rule) {
        spend(4 * kStepsPerItem);
        nodes.push_back({*rule, depth++, items_[index].start, items_[index].end});
      }
      for (; items_[index].child != kNoItem; index = items_[index].before) {
        spend(1);
        pending.emplace_back(items_[index].child, depth);
      }
    }
    return nodes;
  }

  const Grammar& grammar_;
  const RuleIndex rule_;
  const Symbols& text_;
  const uint32_t symbol_bits_;

  std::deque<Item> items_;
  ItemIndex next_ = 0;                        // the first that has not been processed
  std::vector<std::vector<Waiter>> waiters_;  // per earlier position, sorted
  std::optional<Finding> gap_;                // the first that was looked for
  uint64_t steps_ = 0;

  // About the current position.
  uint32_t here_ = 0;
  std::unordered_set<Item, ItemHash> in_set_;
  std::unordered_map<ElementIndex, Prediction> predictions_;
  std::vector<ItemIndex> scanners_;  // the values that wait for a symbol
  ItemIndex whole_ = kNoItem;        // the rule, matched from the start
};

}  // namespace

Match match(const Grammar& grammar, RuleIndex rule, const Symbols& text, uint32_t symbol_bits) {
  return Matcher(grammar, rule, text, symbol_bits).run();
}

}  // namespace leapcert::abnf
