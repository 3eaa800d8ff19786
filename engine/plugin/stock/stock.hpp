// The stock methods, in a table for each family. Most are natives of engine/standard/ as they are.

#pragma once

#include <initializer_list>

#include "engine/object/intrinsic.hpp"
#include "engine/vm/native.hpp"
#include "xeval/language/stock.hpp"

namespace xeval::core::plugin {

/// A stock method, bound for a view and as a global function. The language gives it its name.
struct StockRow {
  stock::Method which;
  Method as_method;
  Method as_function;
};

// These are consteval, since GCC 12 refuses a constant list whose elements have temporaries.

template <auto Function>
consteval StockRow with_receiver(stock::Method which) {
  return {which, method<Function>(""), function<Function>("")};
}

template <auto Function>
consteval StockRow without_receiver(stock::Method which) {
  return {which, function<Function>(""), function<Function>("")};
}

/// See natives::repeatable.
consteval StockRow repeatable(StockRow row) {
  row.as_method.native.is_pure = row.as_function.native.is_pure = true;
  return row;
}

/// The function gets none, since no lookup has chosen it by its operand's class.
consteval StockRow with_intrinsic(Intrinsic intrinsic, StockRow row) {
  row.as_method.native.intrinsic = intrinsic;
  return row;
}

using StockRows = std::initializer_list<StockRow>;

extern const StockRows object_stock, number_stock, text_stock, container_stock, time_stock, json_stock,
    file_stock;

}  // namespace xeval::core::plugin
