// The methods of lists and iterators that give another iterator.
//
// Most are generators over the receiver. In the library a generator over something endless is itself known
// to be endless, and it never splices in what it yields.

#include "engine/library/lists.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/sort.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/comparison.hpp"
#include "grammars/gura/runtime/iterator.hpp"

namespace xeval::core::gura {
namespace {

/// The order that `sort` and `rank` are asked for: a symbol, a function like `<=>`, or nil for rising.
class Ordering {
 public:
  Ordering(Caller& caller, Value how) : caller_(caller), comparer_(caller), how_(how) {
    const std::string_view name = how.is<Symbol>() ? how.as<Symbol>().text() : "";
    is_function_ = is_callable(gura_of(caller), how);
    is_falling_ = name == "descend";
    if (!how.is_nil() && !is_function_ && !is_falling_ && name != "ascend") {
      fail(caller, ErrorType::value, "the order must be `ascend, `descend or a function");
    }
  }

  bool is_before(Value left, Value right) {
    if (is_function_) return number::sign_of(*caller_.call(how_, {left, right})) < 0;
    const int order = comparer_.compare(left, right);
    return is_falling_ ? order > 0 : order < 0;
  }

  bool sort_plain(List& items) const {
    const bool has_rules = gura_of(caller_).overloads[static_cast<std::size_t>(Op::compare)] != nullptr;
    return !is_function_ && !has_rules &&
           lists::sort_plain(caller_, items,
                             is_falling_ ? lists::Direction::falling : lists::Direction::rising);
  }

  CountedVector<std::size_t> positions(const List& keys, std::size_t count) {
    return lists::sorted_positions(caller_, count,
                                   [&](std::size_t a, std::size_t b) { return is_before(keys[a], keys[b]); });
  }

 private:
  Caller& caller_;
  ValueComparer comparer_;
  Value how_;
  bool is_function_ = false;
  bool is_falling_ = false;
};

// These two are given lists that no script holds.

List* sorted(Caller& caller, List& items, Value how, const List& keys) {
  Ordering ordering(caller, how);
  if (&keys == &items && ordering.sort_plain(items)) return &items;
  return lists::pick(caller, items.items(), ordering.positions(keys, std::min(items.size(), keys.size())));
}

List* ranks(Caller& caller, const List& items, Value how) {
  Ordering ordering(caller, how);
  const CountedVector<std::size_t> positions = ordering.positions(items, items.size());
  const Handle ranks(caller.heap(), lists::filled(caller, items.size()));
  std::size_t rank = 0;
  for (std::size_t place = 0; place < positions.size(); ++place) {
    if (place > 0 && ordering.is_before(items[positions[place - 1]], items[positions[place]])) rank = place;
    ranks->as<List>()[positions[place]] = Value::integer(static_cast<std::int64_t>(rank));
  }
  return &ranks->as<List>();
}

List* reversed(Runtime& runtime, List& items) {
  lists::reverse(runtime, items.items());
  return &items;
}

Iterator* each(Leaf& leaf, Value source) { return iterate(gura_of(leaf), source); }

}  // namespace

Methods adaptor_rows() {
  static constexpr std::array rows = {
      native_method<each>("each():iterates"),
      in_gura("map(func:function):iterates = __as_mapping(for (x in this):iter { func(x) })"),
      in_gura(R"(filter(criteria?):iterates = {
        test = __test(criteria)
        for (x in this):iter { flag = test(x), if (__same(flag, __done)) { break }, if (!flag) { continue }, x }
      })"),
      in_gura(R"(head(n:number):map:iterates = {
        cursor = __iterate(this)
        repeat (n):iter { x = __step(cursor), if (__same(x, __done)) { break }, x }
      })"),
      in_gura("tail(n:number):map:iterates = { all = __list(this), all.offset(all.len() - n) }"),
      in_gura("offset(n:number):iterates = for (x in this):iter {|i| if (i < n) { continue }, x }"),
      in_gura("skip(n:number):iterates = for (x in this):iter {|i| if (i % (n + 1) != 0) { continue }, x }"),
      in_gura("skipnil():iterates = for (x in this):xiter { x }"),
      in_gura(
          "nilto(replace):iterates = for (x in this):iter { if (__same(x, nil)) { replace } else { x } }"),
      in_gura("replace(value, replace):iterates = for (x in this):iter { if (__matches(x, value)) { replace "
              "} else { x } }"),
      in_gura(
          "roundoff(threshold:number => 1e-10):iterates = for (x in this):iter { x.roundoff(threshold) }"),
      in_gura("format(pattern:string):iterates = for (x in this):iter { pattern % x }"),
      in_gura("reverse():iterates = __iterate(__reversed(__copy(this)))"),
      in_gura(R"(flatten():iterates:[dfs,bfs] = {
        open = [].add(__iterate(this))
        at = if (__arg__.isset(`bfs)) { 0 } else { -1 }
        flat = while (!open.isempty()):iter {
          x = __step(open[at])
          if (__same(x, __done)) { open.erase(at), continue }
          if (__is_iterable(x)) { open.add(__iterate(__finite(x))), continue }
          x
        }
        __set_infinite(flat, __is_infinite(this))
      })"),
      in_gura(R"(cycle(n?:number):iterates = {
        start = __iterate(this)
        cursor = __iterate(start)
        cycled = repeat (n):iter {
          x = __step(cursor)
          if (__same(x, __done)) { cursor = __iterate(start), x = __step(cursor) }
          if (__same(x, __done)) { break }
          x
        }
        __set_infinite(cycled, !n)
      })"),
      in_gura(R"(pingpong(n?:number):iterates:[sticky,sticky@top,sticky@btm] = {
        all = __copy(this)
        back = [all.reverse()]
        if (!back.isempty() && !__arg__.isset(`sticky) && !__arg__.isset(`sticky@btm)) { back.shift() }
        if (!back.isempty() && !__arg__.isset(`sticky) && !__arg__.isset(`sticky@top)) { back.erase(-1) }
        all.append(back).cycle(n)
      })"),
      in_gura(R"(align(n:number, value?):map:iterates = {
        cursor = __iterate(this)
        repeat (n):iter { x = __step(cursor), if (__same(x, __done)) { value } else { x } }
      })"),
      in_gura(R"(fold(n:number, nstep?:number):iterates:[neat] = {
        step = nstep || n
        if (n < 1 || step < 1) { raise(error.ValueError, 'the size and the step must be positive') }
        isNeat = __arg__.isset(`neat)
        cursor = __iterate(this)
        folded = repeat ():iter {|i|
          group = [cursor.head(n)]
          seen = if (i > 0 && step < n) { n - step } else { 0 }
          if (group.len() <= seen || isNeat && group.len() < n) { break }
          if (group.len() < n) { break(group) }
          repeat (step) { __step(cursor) }
          group
        }
        __set_infinite(folded, __is_infinite(this))
      })"),
      in_gura(R"(runlength():iterates = {
        cursor = __iterate(this)
        x = __absent
        runs = repeat ():iter {
          if (__same(x, __absent)) { x = __step(cursor) }
          if (__same(x, __done)) { break }
          run = [].add(0, x)
          while (!__same(x, __done) && __matches(x, run[1])) { run[0] += 1, x = __step(cursor) }
          run
        }
        __set_infinite(runs, __is_infinite(this))
      })"),
      in_gura("while(criteria):iterates = __up_to(this, criteria, false, false)"),
      in_gura("before(criteria):iterates = __up_to(this, criteria, true, false)"),
      in_gura("until(criteria):iterates = __up_to(this, criteria, true, true)"),
      in_gura("since(criteria):iterates = __from(this, criteria, true)"),
      in_gura("after(criteria):iterates = __from(this, criteria, false)"),
      in_gura(R"(sort(directive?, keys[]?):iterates:[stable] = {
        items = __copy(this)
        __iterate(__sorted(items, directive, if (keys) { keys.clone() } else { items }))
      })"),
      in_gura("rank(directive?):iterates = __iterate(__ranks(__copy(this), directive))"),
  };
  return rows;
}

Methods adaptor_functions() {
  static constexpr std::array rows = {
      function<sorted>("__sorted"),
      function<ranks>("__ranks"),
      function<reversed>("__reversed"),
      in_gura("__copy(source) = if (islist(source)) { source.clone() } else { [source] }"),

      // A function that says whether an element passes, or gives `done` when the truth values run out.
      in_gura(R"(__test(criteria) = {
        if (__same(criteria, nil)) { return(function(x) { x }) }
        if (isfunction(criteria)) { return(criteria) }
        flags = __iterate(criteria)
        function(x) { __step(flags) }
      })"),
      in_gura(R"(__up_to(source, criteria, stopsAt, keepsLast) = {
        test = __test(criteria)
        taken = for (x in source):iter {
          flag = test(x)
          if (__same(flag, __done)) { break }
          if (__same(flag?, stopsAt)) { if (keepsLast) { break(x) }, break }
          x
        }
        __set_infinite(taken, false)
      })"),
      in_gura(R"(__from(source, criteria, keepsFirst) = {
        test = __test(criteria)
        hasBegun = false
        for (x in source):iter {
          if (!hasBegun) {
            flag = test(x)
            if (__same(flag, __done)) { break }
            hasBegun = flag?
            if (!hasBegun || !keepsFirst) { continue }
          }
          x
        }
      })"),
  };
  return rows;
}

}  // namespace xeval::core::gura
