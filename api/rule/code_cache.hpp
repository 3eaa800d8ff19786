// The code that one thread has for rules.
//
// Compiled code has caches that change as it runs, and lives in one engine's heap. So threads share only a
// rule's text, and each compiles it for itself when it first evaluates it. After that an evaluation writes
// nothing that another thread reads, not even a count of references.
//
// A rule does not know who has code for it. An entry has a weak pointer to its rule, which also keeps another
// rule from getting the same address, and the entries of dead rules go whenever the table is full.

#pragma once

#include "api/rule/rule_engine.hpp"

namespace xeval::api {

class CodeCache {
 public:
  struct Entry {
    const detail::RuleData* rule = nullptr;  ///< Null in a free entry.
    RuleEngine* engine = nullptr;
    std::array<core::Closure*, 2>
        code{};  ///< For all the inputs, and for when some are missing. Null until needed.
    std::weak_ptr<const detail::RuleData> owner{};
  };

  /// The use of a cache, for one call from the host. A call inside that one, or from another fiber meanwhile,
  /// gets a cache of its own, and so cannot disturb it.
  class Lease {
   public:
    Lease()
        : cache_(threads_first != nullptr && !threads_first->is_busy_ ? threads_first : &find_idle(own_)) {
      cache_->is_busy_ = true;
    }
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease() { cache_->is_busy_ = false; }

    CodeCache* operator->() const { return cache_; }

   private:
    std::unique_ptr<CodeCache> own_;  // For a call from a destructor, after the thread's caches have gone.
    CodeCache* cache_;
  };

  CodeCache();
  CodeCache(const CodeCache&) = delete;
  CodeCache& operator=(const CodeCache&) = delete;
  [[gnu::noinline]] ~CodeCache();

  /// The rule's entry in this thread's first cache, if that is idle and has code for all the inputs. Else
  /// null.
  static const Entry* find_ready(const detail::RuleData& rule) {
    if (threads_first == nullptr || threads_first->is_busy_) return nullptr;
    const Entry& entry = threads_first->place_of(&rule);
    return entry.code[0] != nullptr ? &entry : nullptr;
  }

  /// Either of these may drop other entries and engines.
  Entry& entry_for(const detail::RuleData& rule) {
    Entry& entry = place_of(&rule);
    return entry.rule != nullptr ? entry : add(rule);
  }
  RuleEngine& engine_for(const detail::RuleSetting& setting);

 private:
  struct Hosted;

  [[gnu::noinline]] static CodeCache& find_idle(std::unique_ptr<CodeCache>& own);

  /// The rule's entry, or else the free one that it would get.
  Entry& place_of(const detail::RuleData* rule) {
    std::size_t index = reinterpret_cast<std::uintptr_t>(rule) * 0x9E3779B97F4A7C15 >> 32 & mask_;
    while (entries_[index].rule != rule && entries_[index].rule != nullptr) index = (index + 1) & mask_;
    return entries_[index];
  }

  [[gnu::noinline]] Entry& add(const detail::RuleData& rule);
  void drop_entries(const std::function<bool(const Entry&)>& is_unwanted);
  void drop_unused_engines();
  void make_room();
  std::size_t footprint() const;

  static inline constinit thread_local CodeCache* threads_first = nullptr;

  bool is_busy_ = false;
  std::size_t mask_ = 0;
  std::vector<Entry> entries_;  // A hash table with open addressing. Its size is a power of two.
  std::size_t count_ = 0;
  std::uint32_t evictions_ = 0;
  std::vector<std::unique_ptr<Hosted>> engines_;  // The one that was asked for last is at the end.
};

}  // namespace xeval::api
