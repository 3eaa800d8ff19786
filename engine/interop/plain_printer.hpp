// Prints the values that all languages share in the usual way, and asks a foreign object for its text.
//
// A language that is content with that says only how it quotes strings and how it shows its own objects.

#pragma once

#include "engine/interop/values.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/printer.hpp"
#include "engine/library/text.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core::interop {

class PlainPrinter : public Printer {
 public:
  /// The quotes are for a string inside a container.
  PlainPrinter(Vm& vm, Language& site, const QuoteStyle& quotes)
      : Printer(vm.runtime()), vm_(vm), site_(site), quotes_(quotes) {}

 protected:
  /// Appends a function, or any other object of the site's own.
  virtual void write_own(Value object) = 0;

 private:
  void write(Value value) final {
    if (value.is_int()) {
      out.append(number::IntText(value.as_int()).view());
    } else if (Text::accepts(value) && is_nested()) {
      append_quoted(out, Text::from(value), quotes_);
    } else if (Text::accepts(value)) {
      out.append(Text::from(value).view());
    } else if (value.is_nil()) {
      out.append("nil");
    } else if (value.is_boolean()) {
      out.append(value.is_true() ? "true" : "false");
    } else if (number::is_number(value)) {
      out.append(number::text(runtime(), value));
    } else if (is_foreign(site_, value)) {
      out.append(text_of(vm_, site_, value)->view());
    } else if (const List* list = value.to<List>()) {
      write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
    } else {
      write_own(value);
    }
  }

  Vm& vm_;
  Language& site_;
  QuoteStyle quotes_;
};

}  // namespace xeval::core::interop
