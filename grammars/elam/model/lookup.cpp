#include "grammars/elam/model/lookup.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_map>

#include "engine/library/number/parse_double.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/unicode.hpp"
#include "engine/object/counted.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elam/model/dates.hpp"

namespace xeval::core::elam {
namespace {

using Positions = std::span<const std::uint32_t>;

// A cell that means a number is found by that number, and by its spelling too. The salt keeps its spelling
// apart from the items that are only texts.
constexpr std::uint64_t spelling_salt = 0x9E37'79B9'7F4A'7C15;

std::uint64_t hash_of_text(Runtime& runtime, std::string_view text) {
  runtime.work(text.size());
  if (!utf8::is_ascii(text)) text = unicode::normalise(runtime, text)->view();
  return std::hash<std::string>()(unicode::fold(text));
}

// The exact model compares a double at 15 digits.
std::uint64_t hash_of_meaning(Runtime& runtime, Value value) {
  if (value.is_boolean()) return value.is_true() ? 1 : 0;
  if (!number::is_real(value)) return Table::hash_key(value);
  if (const auto whole = number::to_int64(runtime, value)) return static_cast<std::uint64_t>(*whole);
  if (number::is_whole(value))
    return std::hash<std::string>()(number::text(runtime, number::to_integer(runtime, value)));

  double real = number::to_double(runtime, value);
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.begin(), digits.end(), real, std::chars_format::scientific, 14).ptr;
  if (std::isfinite(real)) real = number::parse_double({digits.data(), end}).value_or(real);
  const std::optional<std::int64_t> whole = number::to_int64(runtime, Value::real(real));
  return whole ? static_cast<std::uint64_t>(*whole) : std::bit_cast<std::uint64_t>(real);
}

/// The positions of a column's items, sorted by their hashes.
class ColumnIndex {
 public:
  ColumnIndex(const Model& model, const List& column)
      : hashes_(model.runtime().heap), positions_(model.runtime().heap) {
    Runtime& runtime = model.runtime();
    CountedVector<std::pair<std::uint64_t, std::uint32_t>> entries(runtime.heap);
    for (std::uint32_t position = 0; position < column.size(); ++position) {
      runtime.work(1);
      const Value item = column[position];
      Spelled* cell = item.to<Spelled>();
      if (cell != nullptr && !cell->is_text() && !cell->is_empty()) {
        entries.emplace_back(hash_of_text(runtime, cell->text->view()) ^ spelling_salt, position);
        entries.emplace_back(hash_of_meaning(runtime, cell->meaning()), position);
        if (cell->is_date) note_offset(cell->text->view());
      } else if (const String* text = spelling_of(item).to<String>()) {
        entries.emplace_back(hash_of_text(runtime, text->view()), position);
        if (const std::optional<time::Instant> instant = instant_in(text->view())) {
          entries.emplace_back(hash_of_meaning(runtime, model.date(*instant)), position);
          note_offset(text->view());
        }
      } else {
        entries.emplace_back(item.is_nil() ? hash_of_text(runtime, {}) : hash_of_meaning(runtime, item),
                             position);
      }
    }
    std::ranges::sort(entries);
    hashes_.reserve(entries.size());
    positions_.reserve(entries.size());
    for (const auto& [hash, position] : entries) {
      hashes_.push_back(hash);
      positions_.push_back(position);
    }
  }

  Positions find(std::uint64_t hash) const {
    const auto [first, last] = std::equal_range(hashes_.begin(), hashes_.end(), hash);
    return Positions(positions_).subspan(first - hashes_.begin(), last - first);
  }

  /// Whether all the column's dates have this date's offset. Else two may be equal and differ in their
  /// hashes.
  bool shares_offset_with(std::string_view date) const {
    return !offset_ || (!has_many_offsets_ && *offset_ == offset_in(date).value_or(0));
  }

 private:
  void note_offset(std::string_view date) {
    has_many_offsets_ = !shares_offset_with(date);
    offset_ = offset_in(date).value_or(0);
  }

  std::optional<int> offset_;
  bool has_many_offsets_ = false;
  CountedVector<std::uint64_t> hashes_;
  CountedVector<std::uint32_t> positions_;
};

/// It does not keep a table alive, but keeps the columns of one that is.
class LookupTables final : public Roots {
 public:
  struct Registered {
    const List* names;
    std::vector<List*> columns;
  };

  explicit LookupTables(Runtime& runtime) : Roots(runtime.heap) {}

  Registered* find(const List& table) {
    const auto found = tables.find(&table);
    return found != tables.end() ? &found->second : nullptr;
  }

  std::unordered_map<const List*, Registered> tables;
  std::unordered_map<const List*, std::optional<ColumnIndex>> indexes;

 private:
  void trace(Tracer& tracer) const override {
    for (const auto& [records, table] : tables) {
      tracer.mark(table.names);
      tracer.mark_all(table.columns);
    }
  }

  void forget_dead(const Tracer& tracer) override {
    const auto is_dead = [&](const auto& entry) { return !tracer.is_marked(entry.first); };
    std::erase_if(tables, is_dead);
    std::erase_if(indexes, is_dead);
  }
};

List* make_column(Runtime& runtime, const List& records, Value name) {
  List* column = runtime.list(records.size());
  for (const Value record : records) {
    runtime.work(1);
    const Table::Entry* entry = record.is<Table>() ? record.as<Table>().find(name) : nullptr;
    column->push(runtime.heap, entry != nullptr ? entry->value : Value::nil());
  }
  return column;
}

}  // namespace

void register_table(Runtime& runtime, const List& records, const List& names) {
  runtime.service<LookupTables>().tables[&records] = {&names, std::vector<List*>(names.size())};
}

bool has_tables(Runtime& runtime) { return !runtime.service<LookupTables>().tables.empty(); }

const List* column_names(Runtime& runtime, const List& table) {
  const LookupTables::Registered* registered = runtime.service<LookupTables>().find(table);
  return registered != nullptr ? registered->names : nullptr;
}

List* cached_column(Runtime& runtime, const List& table, std::size_t column) {
  auto& all = runtime.service<LookupTables>();
  LookupTables::Registered* registered = all.find(table);
  if (registered == nullptr || column >= registered->columns.size()) return nullptr;

  // Another language may have added records since.
  List*& cached = registered->columns[column];
  if (cached == nullptr || cached->size() != table.size()) {
    cached = make_column(runtime, table, (*registered->names)[column]);
    all.indexes.try_emplace(cached);
  }
  return cached;
}

List* cached_column(Runtime& runtime, const List& table, const String& name, bool folds_case) {
  const List* names = column_names(runtime, table);
  if (names == nullptr) return nullptr;
  runtime.work(names->size());
  const auto is_it = [&](Value known) { return known.as<String>().view() == name.view(); };
  const auto is_alike = [&](Value known) {
    return unicode::equal_folded(known.as<String>().view(), name.view());
  };
  const Value* found = std::ranges::find_if(*names, is_it);
  if (found == names->end() && folds_case && std::ranges::count_if(*names, is_alike) == 1)
    found = std::ranges::find_if(*names, is_alike);
  return cached_column(runtime, table, found - names->begin());
}

std::optional<Positions> candidate_rows(const Model& model, const List& list, Value key) {
  Runtime& runtime = model.runtime();
  auto& indexes = runtime.service<LookupTables>().indexes;
  const auto known = indexes.find(&list);
  if (known == indexes.end() || key.is<List>() || key.is<Table>()) return {};
  const ColumnIndex& index = known->second ? *known->second : known->second.emplace(model, list);

  const String* text = spelling_of(key).to<String>();
  if (text == nullptr)
    return index.find(key.is_nil() ? hash_of_text(runtime, {}) : hash_of_meaning(runtime, key));
  const std::uint64_t hash = hash_of_text(runtime, text->view());
  const Positions as_text = index.find(hash);

  // A cell's meaning may be in doubt, so it is not asked for where the spelling is enough.
  Spelled* cell = key.to<Spelled>();
  const bool is_date = is_date_cell(key);
  const std::optional<time::Instant> instant = is_date ? std::nullopt : instant_in(text->view());
  if ((is_date || instant) && !index.shares_offset_with(text->view())) return {};
  const Value meaning = instant                                                    ? model.date(*instant)
                        : cell == nullptr || (cell->is_text() && !as_text.empty()) ? Value(text)
                                                                                   : model.meaning_of(key);
  const bool has_meaning = !meaning.is<String>() && !meaning.is_nil();
  const Positions others = index.find(has_meaning ? hash_of_meaning(runtime, meaning) : hash ^ spelling_salt);
  if (others.empty()) return as_text;
  return std::ranges::includes(others, as_text) ? std::optional(others) : std::nullopt;
}

}  // namespace xeval::core::elam
