// A language that was written against <xeval/language.hpp>, as the kernel and other languages see it.
//
// Its author gives only a lowering. The rules at run time are the same for all such languages, and as plain
// as can be: nil and false fail a condition, positions count from 0, and names match exactly.

#pragma once

#include <functional>

#include "engine/interop/peer.hpp"
#include "engine/tree/tree.hpp"

namespace xeval::language {
class Unit;
}  // namespace xeval::language

namespace xeval::core::outside {

class OutsideLanguage final : public interop::Peer {
 public:
  using Lower = std::function<Node(language::Unit&)>;

  OutsideLanguage(Runtime& runtime, std::string name, Lower lower);

  Closure* compile(Vm& vm, const Unit& unit) override;
  void print(Vm& vm, Value value) override;
  std::string word(Vm& vm, const Fault& fault) override;
  Closure* find_on_foreign_class(Class& klass, Selector* selector) override;

 private:
  Lower lower_;
};

}  // namespace xeval::core::outside
