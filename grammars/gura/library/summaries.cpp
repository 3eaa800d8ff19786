// The methods of lists and iterators that read all the elements and give one value.

#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/rows.hpp"
#include "grammars/gura/runtime/text.hpp"

namespace xeval::core::gura {
namespace {

String* join(Caller& caller, Items items, std::optional<Text> separator) {
  StringBuilder out(caller);
  for (std::size_t index = 0; index < items.list->size(); ++index) {
    caller.work(1);
    if (index > 0 && separator) out.append(separator->view());
    append_plain(caller, out, (*items.list)[index]);
  }
  return out.finish();
}

}  // namespace

Methods summary_rows() {
  static constexpr std::array rows = {
      native_method<join>("join(sep?:string)"),
      in_gura("len() = { n = 0, for (x in __finite(this)) { n += 1 }, n }"),
      in_gura("contains(value) = { for (x in __finite(this)) { if (__matches(x, value)) { return(true) } }, "
              "false }"),
      in_gura(R"(count(criteria?) = {
        test = __criterion(criteria, false)
        n = 0
        for (x in __finite(this)) { if (test(x)) { n += 1 } }
        n
      })"),
      in_gura(R"(find(criteria?):[index] = {
        test = __criterion(criteria, true)
        for (x in __finite(this)) {|i|
          flag = test(x)
          if (__same(flag, __done)) { break }
          if (flag) { return(if (__arg__.isset(`index)) { i } else { x }) }
        }
        nil
      })"),
      in_gura(R"(reduce(accum) {block} = {
        for (x in __finite(this)) {
          // A loop of one turn takes the value of a `continue`, and shows a `break` by not finishing.
          turns = 0
          outcome = repeat (2):list {|i| turns += 1, if (i == 1) { break }, block(x, accum) }
          if (turns == 1) { return(if (outcome.isempty()) { accum } else { outcome[0] }) }
          if (!outcome.isempty()) { accum = outcome[0] }
        }
        accum
      })"),
      in_gura("print():void = for (x in this) { print(x):nomap }"),
      in_gura("println():void = for (x in this) { println(x):nomap }"),
      in_gura("printf(pattern:string):void = for (x in this) { print(pattern % x) }"),
      in_gura(R"(sum() = {
        total = nil
        for (x in __finite(this)) {|i| total = if (i == 0) { x } else { total + x } }
        total
      })"),
      in_gura(R"(prod() = {
        total = nil
        for (x in __finite(this)) {|i| total = if (i == 0) { x } else { total * x } }
        total
      })"),
      in_gura("mean() = { all = __list(this), if (!all.isempty()) { all.sum() / all.len() } }"),
      in_gura("var():[p] = __variance(__list(this), __arg__.isset(`p))"),
      in_gura("std():[p] = { v = __variance(__list(this), __arg__.isset(`p)), v && math.sqrt(v) }"),
      in_gura("and() = { last = nil, for (x in __finite(this)) { last = x?, if (!x) { break } }, last }"),
      in_gura("or() = { last = nil, for (x in __finite(this)) { last = x?, if (x) { break } }, last }"),
      in_gura("min():[index,last_index,indices] = __extreme_as(this, -1, __arg__)"),
      in_gura("max():[index,last_index,indices] = __extreme_as(this, 1, __arg__)"),
      in_gura("argmin():[last_index,indices] = __place_of(this, -1, __arg__)"),
      in_gura("argmax():[last_index,indices] = __place_of(this, 1, __arg__)"),
  };
  return rows;
}

Methods summary_functions() {
  static constexpr std::array rows = {
      in_gura(R"(__criterion(criteria, takesFlags) = {
        if (__same(criteria, nil) || isfunction(criteria) || takesFlags && __is_iterable(criteria)) {
          __test(criteria)
        } else {
          function(x) { __matches(x, criteria) }
        }
      })"),
      in_gura(R"(__variance(all, isPopulation) = {
        if (all.isempty()) { return }
        mean = all.mean()
        total = 0
        for (x in all) { total += math.norm(x - mean) }
        total / if (isPopulation || all.len() == 1) { all.len() } else { all.len() - 1 }
      })"),

      // The direction is -1 for the least and 1 for the greatest.
      in_gura(R"(__extreme(source, direction) = {
        best = nil
        for (x in __finite(source)) {|i| if (i == 0 || __order(x, best) * direction > 0) { best = x } }
        best
      })"),
      in_gura(R"(__extreme_as(source, direction, site) = {
        wantsPlace = site.isset(`index) || site.isset(`last_index) || site.isset(`indices)
        if (wantsPlace) { __place_of(source, direction, site) } else { __extreme(source, direction) }
      })"),
      in_gura(R"(__place_of(source, direction, site) = {
        best = __extreme(source, direction)
        places = for (x in source):xlist {|i| if (__order(x, best) == 0) { __position(source) + i } }
        if (places.isempty()) { return }
        if (site.isset(`indices)) { places } elsif (site.isset(`last_index)) { places[-1] } else { places[0] }
      })"),
  };
  return rows;
}

}  // namespace xeval::core::gura
