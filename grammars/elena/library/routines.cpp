// The roles and objects of system'routines that search, copy and sort collections.
//
// A method that must answer a `#break` with its value, and otherwise with something of its own, runs
// inside `control do:` and loops by `#loop`, which catches nothing.

#include "engine/library/sort.hpp"
#include "grammars/elena/library/messages.hpp"

namespace xeval::core::elena {
namespace {

constexpr Method enumerable_methods[] = {
    script("run", 1, "run:action = control foreach:self &do:action."),
    script("seek", 1, "seek:test = control foreach:self &until:test."),
    script("find", 1, "find:value = control foreach:self &do: item [ value == item ? [ #break item. ] ]."),
    script("$has", 1,
           "$has:value = true == control foreach:self &do: item [ value == item ? [ #break true. ] ]."),
    script(protocol::get_index, 1, R"(getAt:index [
        #var(type:int) left := index.
        #var enumerator := self enumerator.
        #loop (left >= 0) and:[ enumerator next ] ? [ left == 0 ? [ ^ enumerator get. ]. left -= 1. ].
        #throw OutOfRangeException new.
      ])"),
    script("Last", 0, R"(Last [
        #var items := listControl $indexed:self.
        ^ items@(items length - 1).
      ])"),
    script("array", 0, R"(array [
        #var items := List new.
        control foreach:self &do: item [ items += item ].
        ^ items array.
      ])"),
};

/// Equal plain values cannot be told apart, so any sort gives the result that the slow one would.
bool sort_if_plain(Runtime& runtime, Value items) {
  return items.is<List>() && lists::sort_plain(runtime, items.as<List>());
}

constexpr Method indexable_methods[] = {
    script("array", 0, "array = arrayControl new &length::self &each: i [ self@i ]."),
    script("deepClone", 0, "deepClone = arrayControl new &length::self &each: i [ self@i clone ]."),
    script("exchange", 2, R"(exchange:i:j [
        #var former := self@i.
        #var later := self@j.
        self@i := later.
        self@j := former.
        ^ self.
      ])"),
    script("exchange&int&int", 2, "exchange &int:i &int:j = self~indexable exchange:i:j."),
    script("Subarray&index&length", 2, R"(Subarray &index:index &length:length [
        #var(type:int) start := index.
        #var(type:int) count := length.
        start < 0 || count < 0 || start + count > self length ? [ #throw OutOfRangeException new. ].
        ^ arrayControl new &length:count &each: i [ self@(start + i) ].
      ])"),
    script("set&each", 1, R"(set &each:make = control do:[
        #var i := 0.
        #loop (i < self length) ? [ self@i := make:i. i := i + 1. ].
        self
      ].)"),
    // The language defines the order of ties as this very exchange sort leaves them.
    script("sort", 1, R"(sort:before = control do:[
        #var count := self length.
        #var i := 0.
        #loop (i < count) ? [
          #var former := self@i.
          #var j := i + 1.
          #loop (j < count) ? [
            #var later := self@j.
            before:former:later ! [ self@i := later. self@j := former. former := later. ].
            j := j + 1.
          ].
          i := i + 1.
        ].
        self
      ].)"),
};

constexpr Method search_methods[] = {
    function<sort_if_plain>("$sortIfPlain"),
    script("find&in", 2, "find:value &in:items = items~enumerable find:value."),
    script("seek&until", 2, "seek:items &until:test = items~enumerable seek:test."),
    script("ifExist&in", 2, "ifExist:value &in:items = items~enumerable $has:value."),
};

constexpr Method array_control_methods[] = {
    script("new&length&each", 2,
           "new &length:length &each:make = Array new &length:length ~indexable set &each:make."),
    script("toArray", 1, "toArray:items = items~indexable array."),
    script("sort", 1,
           "sort:items = $self $sortIfPlain:items ? [ items ] ! [ items~indexable sort:(:a:b) [ a < b ] ]."),
    script("exchange&with&in", 3, "exchange:i &with:j &in:items = items~indexable exchange:i:j."),
    script("Subarray&from&length", 3, R"(Subarray:items &from:start &length:count =
        items~indexable Subarray &index:start &length:count.)"),
};

Result indexed(Leaf& leaf, Value items) {
  return items.is<List>() ? items : leaf.forward("toArray", leaf.target(), {items});
}

constexpr Method list_control_methods[] = {
    function<indexed>("$indexed"),
    script("foreach&do", 2, "foreach:items &do:action = control foreach:items &do:action."),
    script("toArray", 1, "toArray:items = items~enumerable array."),
    script("$toArrays", 1, R"($toArrays:sets [
        #var arrays := List new.
        control foreach:sets &do: set [ arrays += set~enumerable array ].
        ^ arrays.
      ])"),
    script("sort", 1, "sort:items = $self $store:(arrayControl sort:($self toArray:items)) &in:items."),
    script("sort&with", 2, R"(sort:items &with:before [
        #var copy := $self toArray:items.
        #var sorted := copy~indexable sort:before.
        ^ copy == sorted ? [ $self $store:sorted &in:items ] ! [ sorted ].
      ])"),
    script("$store&in", 2, R"($store:sorted &in:items [
        #var enumerator := items enumerator.
        control foreach:sorted &do: item [ enumerator next. enumerator set:item. ].
        ^ items.
      ])"),
};

constexpr Method pattern_methods[] = {
    script("foreach", 1, R"(foreach:items = control do:[
        #var enumerator := items enumerator.
        #loop (enumerator next) ? [ self:(enumerator get) ].
        $self
      ].)"),
};

constexpr Method summing_constructors[] = {script("new", 1, "new:total [ theTotal := total. ]")};
constexpr Method summing_methods[] = {script(protocol::call, 1, "eval:item [ theTotal += item. ]"),
                                      redirects_to_first_field};

constexpr std::string_view space = "system'routines";

constexpr Entry entries[] = {
    {.space = space, .name = "enumerable", .kind = Entry::Kind::role, .methods = {enumerable_methods}},
    {.space = space, .name = "indexable", .kind = Entry::Kind::role, .methods = {indexable_methods}},
    {.space = space,
     .name = "arrayControl",
     .kind = Entry::Kind::object,
     .methods = {search_methods, array_control_methods}},
    {.space = space,
     .name = "listControl",
     .kind = Entry::Kind::object,
     .methods = {search_methods, list_control_methods}},
    {.space = space,
     .name = "BasePattern",
     .kind = Entry::Kind::base,
     .parent = "Object",
     .methods = {pattern_methods}},
    {.space = space,
     .name = "Summing",
     .parent = "BasePattern",
     .fields = "theTotal",
     .methods = {summing_methods},
     .constructors = summing_constructors},
};

}  // namespace

constinit const Entries routine_entries = entries;

}  // namespace xeval::core::elena
