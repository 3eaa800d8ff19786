// Interned strings and selectors. They are held weakly, because scripts and hosts make names without end.

#pragma once

#include <vector>

#include "engine/object/selector.hpp"

namespace xeval::core {

class Names final : private Roots {
 public:
  explicit Names(Heap& heap) : Roots(heap), heap_(heap) {}

  String* intern(Class* klass, std::string_view text);
  Selector* selector(Class* klass, String* name, int arity);

 private:
  /// An open-addressed set that is never more than half full.
  template <class T>
  class WeakSet {
   public:
    template <class Matches, class Make>
    T* find_or_add(std::size_t hash, const Matches& matches, const Make& make);
    void forget_dead(const Tracer& tracer);

   private:
    void rebuild(std::size_t capacity);

    std::vector<T*> slots_ = std::vector<T*>(128);
    std::size_t size_ = 0;
  };

  void trace(Tracer& /*tracer*/) const override {}
  void forget_dead(const Tracer& tracer) override;

  Heap& heap_;
  WeakSet<String> strings_;
  WeakSet<Selector> selectors_;
};

}  // namespace xeval::core
