#include "python/native/array.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "api/exact.hpp"

namespace xeval::python {
namespace {

using Type = Array::Type;
namespace time = core::time;

struct Layout {
  std::string_view format;
  Type type;
  int width = 0;
  time::Nanos tick = 0;
};

// A format that ends in a colon has parameters after it.
constexpr Layout layouts[] = {
    {"n", Type::null},
    {"b", Type::bit},
    {"?", Type::byte, 1},
    {"c", Type::integer, 1},
    {"s", Type::integer, 2},
    {"i", Type::integer, 4},
    {"l", Type::integer, 8},
    {"C", Type::natural, 1},
    {"S", Type::natural, 2},
    {"I", Type::natural, 4},
    {"L", Type::natural, 8},
    {"f", Type::real, 4},
    {"g", Type::real, 8},
    {"d:", Type::decimal, 16},
    {"tdD", Type::instant, 4, time::day},
    {"tdm", Type::instant, 8, time::millisecond},
    {"tss:", Type::instant, 8, time::second},
    {"tsm:", Type::instant, 8, time::millisecond},
    {"tsu:", Type::instant, 8, time::microsecond},
    {"tsn:", Type::instant, 8, 1},
    {"tDs", Type::duration, 8, time::second},
    {"tDm", Type::duration, 8, time::millisecond},
    {"tDu", Type::duration, 8, time::microsecond},
    {"tDn", Type::duration, 8, 1},
    {"u", Type::text, 4},
    {"U", Type::text, 8},
    {"vu", Type::text_view, 16},
    {"+l", Type::list, 4},
    {"+L", Type::list, 8},
    {"+w:", Type::fixed_list},
    {"+m", Type::map, 4},
    {"+s", Type::record},
};

// By the start of their formats.
constexpr std::pair<std::string_view, std::string_view> unread_types[] = {
    {"e", "float16"}, {"z", "binary"},          {"Z", "binary"},    {"vz", "binary"},
    {"w:", "binary"}, {"tt", "time of day"},    {"ti", "interval"}, {"+v", "list view"},
    {"+u", "union"},  {"+r", "run-end encoded"}};

std::string cannot_read(std::string_view type) {
  return "has the type '" + std::string(type) + "', which xeval does not read";
}

/// Metadata is a count of pairs, and then each key and each value after its size.
std::string_view extension_of(const ArrowSchema& schema) {
  const char* next = schema.metadata;
  const auto take_number = [&] {
    std::int32_t number = 0;
    std::memcpy(&number, std::exchange(next, next + sizeof number), sizeof number);
    return static_cast<std::size_t>(number);
  };
  const auto take_text = [&] {
    const std::size_t size = take_number();
    return std::string_view(std::exchange(next, next + size), size);
  };
  for (std::size_t pairs = next != nullptr ? take_number() : 0; pairs > 0; --pairs) {
    const std::string_view key = take_text();
    const std::string_view value = take_text();
    if (key == "ARROW:extension:name") return value;
  }
  return {};
}

void set_zone(Array& array, const std::string& name) {
  try {
    if (const auto zone = time::Zone::named(name == "Etc/UTC" ? "UTC" : name)) {
      array.zone = *zone;
      return;
    }
    array.problem = "has the unknown time zone '" + name + "'";
  } catch (const std::runtime_error& error) {
    array.problem = std::string("needs its time zone, but ") + error.what();
  }
  array.type = Type::unreadable;
}

void set_parameters(Array& array, const std::string& parameters) {
  if (array.type == Type::instant && !parameters.empty()) set_zone(array, parameters);
  if (array.type == Type::fixed_list) array.scale = std::stoi(parameters);
  if (array.type != Type::decimal) return;

  // They are the precision, the scale and perhaps the count of bits.
  const std::size_t first = parameters.find(',');
  const std::size_t last = parameters.rfind(',');
  array.scale = std::stoi(parameters.substr(first + 1));
  if (last != first) array.width = std::clamp(std::stoi(parameters.substr(last + 1)) / 8, 4, 32);
}

bool bit_at(const void* bits, std::size_t index) {
  return (static_cast<const std::uint8_t*>(bits)[index / 8] >> (index % 8) & 1) != 0;
}

std::int64_t signed_at(const Array& array, std::size_t index) {
  switch (array.width) {
    case 1: return array.load<std::int8_t>(index);
    case 2: return array.load<std::int16_t>(index);
    case 4: return array.load<std::int32_t>(index);
    default: return array.load<std::int64_t>(index);
  }
}

std::uint64_t unsigned_at(const Array& array, std::size_t index) {
  const auto bits = static_cast<std::uint64_t>(signed_at(array, index));
  return array.width == 8 ? bits : bits & ((std::uint64_t{1} << (8 * array.width)) - 1);
}

std::size_t entry_of(const Array& dictionary, std::size_t index) {
  return unsigned_at(dictionary.children[0], dictionary.offset + index);
}

/// The coefficient is in two's complement, with its lowest word first.
Value decimal_at(const Array& array, std::size_t index) {
  std::array<std::uint32_t, 8> storage{};
  const std::span words(storage.data(), array.width / 4);
  std::memcpy(words.data(), array.data + (array.offset + index) * array.width, words.size_bytes());
  const bool is_negative = words.back() >> 31 != 0;
  bool carries = true;
  for (std::uint32_t& word : is_negative ? words : words.first(0)) {
    word = ~word + (carries ? 1 : 0);
    carries = carries && word == 0;
  }

  std::string digits;
  do {
    std::uint64_t rest = 0;
    for (std::size_t i = words.size(); i-- > 0;) {
      rest = rest << 32 | words[i];
      words[i] = static_cast<std::uint32_t>(rest / 1'000'000'000);
      rest %= 1'000'000'000;
    }
    digits.insert(0, std::to_string(1'000'000'000 + rest), 1);
  } while (std::ranges::any_of(words, [](std::uint32_t word) { return word != 0; }));
  return Decimal{(is_negative ? "-" : "") + digits + 'e' + std::to_string(-array.scale)};
}

/// A short text lies in its view. A long one has four bytes there, and then the place of all.
Value viewed_text_at(const Array& array, std::size_t index) {
  const auto view = array.load<std::array<std::uint32_t, 4>>(index);
  const char* start = view[0] <= 12 ? reinterpret_cast<const char*>(&view[1])
                                    : static_cast<const char*>(array.bytes[view[2]]) + view[3];
  return std::string_view(start, view[0]);
}

Value container_at(const Array& array, std::size_t index) {
  std::vector<Value> items;
  if (array.type == Type::record) {
    for (const Array& field : array.children)
      items.insert(items.end(), {field.name, field.value(array.offset + index)});
    return detail::make_map(std::move(items));
  }
  const Array& child = array.children.at(0);
  for (auto [item, end] = array.range(index); item < end; ++item) {
    if (array.type != Type::map) {
      items.push_back(child.value(item));
    } else {
      for (const Array& part : child.children) items.push_back(part.value(child.offset + item));
    }
  }
  return array.type == Type::map ? detail::make_map(std::move(items)) : detail::make_list(std::move(items));
}

}  // namespace

Array Array::of_format(std::string_view format, std::string name) {
  Array array;
  array.name = std::move(name);
  const std::size_t colon = format.find(':');
  const std::string_view head = format.substr(0, colon == std::string_view::npos ? colon : colon + 1);
  const Layout* layout = std::ranges::find(layouts, head, &Layout::format);
  if (layout == std::end(layouts)) {
    const auto* known =
        std::ranges::find_if(unread_types, [&](const auto& type) { return format.starts_with(type.first); });
    array.problem = cannot_read(known != std::end(unread_types) ? known->second : format);
    return array;
  }
  array.type = layout->type;
  array.width = layout->width;
  array.tick = layout->tick;
  array.zone =
      time::Zone::unstated(format.starts_with("td") ? time::Zone::Form::day : time::Zone::Form::clock);
  set_parameters(array, std::string(format.substr(head.size())));
  array.stride = array.width;
  return array;
}

Array Array::of_arrow(const ArrowSchema& schema, const ArrowArray& array) {
  Array view = of_format(schema.format, schema.name != nullptr ? schema.name : "");
  view.length = array.length;

  // What an extension stores need not be what it means.
  if (const std::string_view extension = extension_of(schema);
      !extension.empty() && extension != "arrow.json") {
    view.type = Type::unreadable;
    view.problem = cannot_read(extension);
  }
  if (view.type == Type::unreadable || view.type == Type::null) return view;

  const bool has_data = view.width != 0 || view.type == Type::bit;
  const bool has_bytes = view.type == Type::text || view.type == Type::text_view;
  if (array.n_buffers < 1 + int{has_data} + int{has_bytes} || array.n_children != schema.n_children ||
      (array.dictionary == nullptr) != (schema.dictionary == nullptr)) {
    throw Error(Error::Kind::usage, "an Arrow array does not match its schema");
  }
  view.offset = array.offset;
  if (array.null_count != 0) view.validity = static_cast<const std::uint8_t*>(array.buffers[0]);
  if (has_data) view.data = static_cast<const char*>(array.buffers[1]);
  if (has_bytes) view.bytes = array.buffers + 2;
  for (std::int64_t i = 0; i < array.n_children; ++i)
    view.children.push_back(of_arrow(*schema.children[i], *array.children[i]));
  if (schema.dictionary == nullptr) return view;

  Array dictionary;
  dictionary.type = Type::dictionary;
  dictionary.name = view.name;
  dictionary.length = view.length;
  dictionary.children = {std::move(view), of_arrow(*schema.dictionary, *array.dictionary)};
  return dictionary;
}

bool Array::is_null(std::size_t index) const {
  if (validity != nullptr) return !bit_at(validity, offset + index);
  if (mask != nullptr) return mask[index];
  if (type == Type::values) return (*values)[values->size() == 1 ? 0 : index].is_nil();
  if (type == Type::dictionary)
    return children[0].is_null(offset + index) || children[1].is_null(entry_of(*this, index));
  return type == Type::null;
}

std::pair<std::size_t, std::size_t> Array::range(std::size_t index) const {
  if (type == Type::fixed_list) return {(offset + index) * scale, (offset + index + 1) * scale};
  return {signed_at(*this, index), signed_at(*this, index + 1)};
}

Value Array::value(std::size_t index) const {
  if (type != Type::unreadable && is_null(index)) return {};
  switch (type) {
    case Type::bit: return bit_at(data, offset + index);
    case Type::byte: return load<std::uint8_t>(index) != 0;
    case Type::integer: return signed_at(*this, index);
    case Type::natural: return unsigned_at(*this, index);
    case Type::real: return width == 4 ? double{load<float>(index)} : load<double>(index);
    case Type::decimal: return decimal_at(*this, index);
    case Type::instant:
    case Type::duration: {
      api::Time moment{type == Type::instant, signed_at(*this, index) * tick, 0, zone.form()};
      if (time::Instant::of(moment.nanos)) moment.offset = zone.offset_at(moment.nanos);
      return api::make_time(moment);
    }
    case Type::text: {
      const auto [start, end] = range(index);
      return std::string_view(static_cast<const char*>(bytes[0]) + start, end - start);
    }
    case Type::text_view: return viewed_text_at(*this, index);
    case Type::dictionary: return children[1].value(entry_of(*this, index));
    case Type::values: return (*values)[values->size() == 1 ? 0 : index];
    case Type::unreadable: throw Error(Error::Kind::usage, "the column '" + name + "' " + problem);
    default: return container_at(*this, index);
  }
}

}  // namespace xeval::python
