// The top-level names of units that continue one another, as the entries at a prompt do.
//
//     Cell* cell = unit.continues ? &kept_cell(language, name) : runtime.cell();
//
// A name has one cell for all such units in all languages, so whichever assigned it last is seen by every
// other, in code that was compiled earlier too. While the cell is unset, a read goes on to the loaded names.

#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/object/runtime.hpp"

namespace xeval::core::interop {

/// The cell of a top-level name. It is made, unset, on first use.
Cell& kept_cell(Language& site, std::string_view name);

/// The same if the cell has a value, else null. Without a site, the name's case matters.
Cell* find_kept(const Language& site, std::string_view name);
Cell* find_kept(Runtime& runtime, std::string_view name);

void for_each_kept(Runtime& runtime, const std::function<void(Cell&)>& visit);

/// The names whose cells have values.
std::vector<std::string_view> kept_names(Runtime& runtime);

/// The names that loaded files and the host have published. It is in exports.cpp.
std::vector<std::string_view> published_names(Runtime& runtime);

/// A cell for whatever else a language carries from one unit to the next. No other language sees it.
Cell& private_cell(Language& owner, std::string_view key);

/// The same if the cell has a value, else null.
Cell* find_private(Language& owner, std::string_view key);

/// Hides from later units the functions that languages keep privately under a name.
void forget_private(Runtime& runtime, std::string_view name);

/// Adds the names that a language has of its own: those of its library, and its keywords.
using Vocabulary = void (*)(Language& language, std::vector<std::string>& names);

void set_vocabulary(Language& language, Vocabulary vocabulary);

/// Adds the names that the language's next continuing unit could use, in no order and perhaps with repeats.
void list_names(Language& language, std::vector<std::string>& names);

}  // namespace xeval::core::interop
