// Making values for C, and reading them.

#include "api/exact.hpp"
#include "c_api/boundary.hpp"

using namespace xeval;
using namespace xeval::c_api;

namespace {

static_assert(XEVAL_OBJECT == static_cast<int>(Value::Kind::object));

xeval_value* new_time(bool is_instant, int64_t seconds, int32_t nanoseconds, xeval_error** error) {
  return new_value(error, [&] {
    return api::make_time({is_instant, seconds * core::time::second + nanoseconds});
  });
}

template <class T>
bool read_into(const xeval_value* value, T* place, xeval_error** error) {
  return succeeds(error, [&] { *given(place, "a place for the result") = value_in(value).as<T>(); });
}

bool read_time(const xeval_value* value, bool is_instant, int64_t* seconds, int32_t* nanoseconds,
               xeval_error** error) {
  return succeeds(error, [&] {
    using namespace core::time;
    const std::optional<api::Time> time = api::time_of(value_in(value));
    if (!time || time->is_instant != is_instant)
      detail::refuse(value->value, is_instant ? "an instant" : "a duration");
    *given(seconds, "a place for the seconds") = static_cast<int64_t>(floor_units(time->nanos, second));
    *given(nanoseconds, "a place for the nanoseconds") =
        static_cast<int32_t>(past_units(time->nanos, second));
  });
}

}  // namespace

xeval_value* xeval_nil(xeval_error** error) {
  return new_value(error, [] { return Value(); });
}

xeval_value* xeval_boolean(bool truth, xeval_error** error) {
  return new_value(error, [&] { return truth; });
}

xeval_value* xeval_integer(int64_t number, xeval_error** error) {
  return new_value(error, [&] { return number; });
}

xeval_value* xeval_real(double number, xeval_error** error) {
  return new_value(error, [&] { return number; });
}

xeval_value* xeval_big_integer(const char* digits, xeval_error** error) {
  return new_value(error, [&] { return BigInt{given(digits, "digits")}; });
}

xeval_value* xeval_decimal(const char* text, xeval_error** error) {
  return new_value(error, [&] { return Decimal{given(text, "a text")}; });
}

xeval_value* xeval_string(const char* bytes, size_t size, xeval_error** error) {
  return new_value(error, [&] { return std::string_view(given(bytes, size, "a text").data(), size); });
}

xeval_value* xeval_list(xeval_value* const* items, size_t count, xeval_error** error) {
  return new_value(error, [&] { return detail::make_list(values_in(items, count)); });
}

xeval_value* xeval_map(xeval_value* const* keys, xeval_value* const* items, size_t count,
                       xeval_error** error) {
  return new_value(error, [&] {
    std::vector<Value> flat;
    for (size_t i = 0; i < count; ++i) {
      flat.push_back(value_in(given(keys, "an array of keys")[i]));
      flat.push_back(value_in(given(items, "an array of values")[i]));
    }
    return detail::make_map(std::move(flat));
  });
}

xeval_value* xeval_instant(int64_t seconds, int32_t nanoseconds, xeval_error** error) {
  return new_time(true, seconds, nanoseconds, error);
}

xeval_value* xeval_duration(int64_t seconds, int32_t nanoseconds, xeval_error** error) {
  return new_time(false, seconds, nanoseconds, error);
}

xeval_value* xeval_value_copy(const xeval_value* value, xeval_error** error) {
  return new_value(error, [&] { return value_in(value); });
}

void xeval_value_free(xeval_value* value) { delete value; }

xeval_kind xeval_kind_of(const xeval_value* value) {
  return value == nullptr ? XEVAL_NIL : static_cast<xeval_kind>(value->value.kind());
}

bool xeval_to_boolean(const xeval_value* value, bool* truth, xeval_error** error) {
  return read_into(value, truth, error);
}

bool xeval_to_integer(const xeval_value* value, int64_t* number, xeval_error** error) {
  return read_into(value, number, error);
}

bool xeval_to_double(const xeval_value* value, double* number, xeval_error** error) {
  return read_into(value, number, error);
}

bool xeval_to_instant(const xeval_value* value, int64_t* seconds, int32_t* nanoseconds, xeval_error** error) {
  return read_time(value, true, seconds, nanoseconds, error);
}

bool xeval_to_duration(const xeval_value* value, int64_t* seconds, int32_t* nanoseconds,
                       xeval_error** error) {
  return read_time(value, false, seconds, nanoseconds, error);
}

const char* xeval_to_string(const xeval_value* value, size_t* size, xeval_error** error) {
  return guarded(error, [&] {
    const auto text = value_in(value).as<std::string_view>();
    if (size != nullptr) *size = text.size();
    return text.data();
  });
}

xeval_value* xeval_text_of(const xeval_value* value, xeval_error** error) {
  return new_value(error, [&] {
    return xeval_kind_of(value) == XEVAL_RATIONAL ? api::exact_text(value->value)
                                                  : value_in(value).to_string();
  });
}

xeval_value** xeval_items_of(const xeval_value* value, size_t* count, xeval_error** error) {
  return guarded(error, [&] {
    const Value& whole = value_in(value);
    auto items =
        whole.kind() == Value::Kind::map ? detail::keys_and_values_of(whole) : detail::items_of(whole);
    if (!items) detail::refuse(whole, "a list or a map");
    std::unique_ptr<xeval_value*, void (*)(xeval_value**)> array(new xeval_value*[items->size() + 1](),
                                                                 xeval_items_free);
    for (size_t i = 0; i < items->size(); ++i) array.get()[i] = new xeval_value{std::move((*items)[i])};
    if (count != nullptr) *count = items->size();
    return array.release();
  });
}

void xeval_items_free(xeval_value** items) {
  for (xeval_value** item = items; item != nullptr && *item != nullptr; ++item) delete *item;
  delete[] items;
}

xeval_value* xeval_call(const xeval_value* function, xeval_value* const* arguments, size_t count,
                        xeval_error** error) {
  // The copy is for a callback that frees the function.
  return new_value(error, [&] { return Value(value_in(function)).apply(values_in(arguments, count)); });
}
