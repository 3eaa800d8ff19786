// Named zones, from the system's database by way of cctz.
//
// cctz comes only as a shared library, and loading it takes as long as all the rest of a short run. So it is
// not linked, but loaded when a script first names a zone.

#include <cctz/time_zone.h>

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>

#include "engine/library/time/text.hpp"
#include "engine/platform/files.hpp"
#include "engine/platform/process.hpp"
#include "engine/platform/shared_library.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::time {
namespace {

using Point = cctz::time_point<cctz::seconds>;

/// A std::string as libstdc++ lays it out, since cctz has that library even if xeval has another.
struct GnuString {
  const char* bytes;
  std::size_t size;
  std::array<std::size_t, 2> capacity{size};
};

/// The functions that are used, by their names in the Itanium ABI. There a method's object is its first
/// argument.
struct Cctz {
  template <class Function>
  Function* find(const char* symbol) const {
    if (void* address = library.find(symbol)) return reinterpret_cast<Function*>(address);
    throw std::runtime_error("named time zones need the library libcctz.so.2, which is not installed");
  }

  using Load = bool(const GnuString&, cctz::time_zone*);
  using Local = cctz::time_zone();
  using AtPoint = cctz::time_zone::absolute_lookup(const cctz::time_zone*, const Point&);
  using AtClock = cctz::time_zone::civil_lookup(const cctz::time_zone*, const cctz::civil_second&);

  platform::SharedLibrary library{"libcctz.so.2"};
  Load* load = find<Load>(
      "_ZN4cctz14load_time_zoneERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEPNS_9time_zoneE");
  Local* local = find<Local>("_ZN4cctz15local_time_zoneEv");
  AtPoint* at_point = find<AtPoint>(
      "_ZNK4cctz9time_zone6lookupERKNSt6chrono10time_pointINS1_3_V212system_clockENS1_"
      "8durationIlSt5ratioILl1ELl1EEEEEE");
  AtClock* at_clock =
      find<AtClock>("_ZNK4cctz9time_zone6lookupERKNS_6detail10civil_timeINS1_10second_tagEEE");
};

const Cctz& loaded_cctz() {
  static const Cctz functions;
  return functions;
}

// cctz would open any path, and remembers every name that it is asked for. So it gets only the names of files
// in the database, each in its one spelling.
bool is_in_database(std::string_view name) {
  char before = '/';
  for (const char letter : name) {
    const bool is_allowed =
        before == '/' ? ascii::is_upper(letter)
                      : ascii::is_word_part(letter) || letter == '+' || letter == '-' || letter == '/';
    if (!is_allowed) return false;
    before = letter;
  }
  std::string folder = platform::environment_variable("TZDIR").value_or("");
  if (folder.empty()) folder = "/usr/share/zoneinfo";
  const auto status = platform::File::at(folder.append("/").append(name))->status();
  return status && status->is_ordinary && !status->is_folder;
}

cctz::seconds whole_seconds(Nanos nanos) {
  return cctz::seconds(static_cast<std::int64_t>(floor_units(nanos, second)));
}

}  // namespace

struct Zone::Rules {
  cctz::time_zone::absolute_lookup at(Nanos since_epoch) const {
    return loaded_cctz().at_point(&zone, Point(whole_seconds(since_epoch)));
  }

  std::string name;
  cctz::time_zone zone;
};

Zone Zone::fixed(int offset) {
  Zone zone;
  zone.offset_ = offset;
  return zone;
}

Zone Zone::unstated(Form form) {
  Zone zone;
  zone.form_ = form;
  return zone;
}

std::optional<Zone> Zone::named(std::string_view name) {
  constexpr std::size_t longest_name = 64;
  if (name.size() > longest_name) return {};
  if (name == "UTC") return Zone();
  std::string_view rest = name;
  if (const std::optional<int> offset = take_offset(rest); offset && rest.empty()) return fixed(*offset);

  // It is never destroyed, since another thread may still use a zone while the process ends.
  static auto& known = *new std::map<std::string, Rules, std::less<>>();
  const platform::ProcessLock lock;
  auto entry = known.find(name);
  if (entry == known.end()) {
    Rules rules{std::string(name), {}};
    if (name == "local") {
      rules.zone = loaded_cctz().local();
    } else if (!is_in_database(name) || !loaded_cctz().load({rules.name.c_str(), name.size()}, &rules.zone)) {
      return {};
    }
    entry = known.emplace(name, std::move(rules)).first;
  }
  Zone zone;
  zone.rules_ = &entry->second;
  return zone;
}

std::string Zone::name() const {
  if (rules_ != nullptr) return rules_->name;
  return offset_ == 0 ? "UTC" : offset_text(offset_);
}

int Zone::offset_at(Nanos since_epoch) const {
  return rules_ != nullptr ? rules_->at(since_epoch).offset : offset_;
}

std::string Zone::abbreviation_at(Nanos since_epoch) const {
  return rules_ != nullptr ? rules_->at(since_epoch).abbr : name();
}

int Zone::offset_when_showing(Nanos on_clock) const {
  if (rules_ == nullptr) return offset_;
  const cctz::seconds shown = whole_seconds(on_clock);
  const Point point = loaded_cctz().at_clock(&rules_->zone, cctz::civil_second(1970) + shown.count()).pre;
  return static_cast<int>((shown - point.time_since_epoch()).count());
}

}  // namespace xeval::core::time
