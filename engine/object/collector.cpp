// Marking, and freeing what was not marked.
//
// A mark is the number of the collection, so none is ever cleared. Marking also counts the live cells of
// each page, which frees an empty page without looking at its cells and leaves the others to be swept
// when their cells are next wanted.

#include <algorithm>

#include "engine/object/class.hpp"
#include "engine/object/function.hpp"
#include "engine/object/list.hpp"
#include "engine/object/page.hpp"
#include "engine/object/table.hpp"
#include "engine/platform/process.hpp"

namespace xeval::core {
namespace {

constexpr std::size_t run_length = 256;
constexpr std::size_t most_kept_by_malloc = std::size_t{8} << 20;

bool holds_no_values(const Object& object) {
  return object.layout == Layout::string ||
         (object.layout == Layout::payload && static_cast<const Payload&>(object).type->trace == nullptr);
}

}  // namespace

void Tracer::reach(Object* object) {
  object->mark = epoch_;
  if ((object->flags & Object::alone_flag) == 0) ++Heap::Page::of(object).live_cells;
  pending_.push_back(object);
}

inline void Tracer::scan_values(Values values) {
  if (values.size() > run_length) pending_runs_.push_back(values.subspan(run_length));
  mark_all(values.first(std::min(values.size(), run_length)));
}

inline void Tracer::scan(const Object& object) {
  mark(object.klass);
  switch (object.layout) {
    case Layout::string: mark(&static_cast<const String&>(object).store()); break;
    case Layout::instance: scan_values(static_cast<const Instance&>(object).fields()); break;
    case Layout::cell: mark(static_cast<const Cell&>(object).value); break;
    case Layout::list: scan_values(static_cast<const List&>(object).items()); break;
    case Layout::table: {
      const auto entries = static_cast<const Table&>(object).storage();
      scan_values({reinterpret_cast<const Value*>(entries.data()), 2 * entries.size()});
      break;
    }
    case Layout::closure: {
      const auto& closure = static_cast<const Closure&>(object);
      mark(closure.routine, closure.note);
      scan_values(closure.captures());
      break;
    }
    case Layout::payload: {
      const auto& payload = static_cast<const Payload&>(object);
      if (payload.type->trace != nullptr) payload.type->trace(payload, *this);
      break;
    }
  }
}

void Tracer::drain(Budget& budget) {
  while (!pending_.empty() || !pending_runs_.empty()) {
    budget.work(1);
    if (!pending_.empty()) {
      const Object* object = pending_.back();
      pending_.pop_back();
      scan(*object);
    } else {
      const Values run = pending_runs_.back();
      pending_runs_.pop_back();
      scan_values(run);
    }
  }
}

void Heap::collect() {
  budget_.poll();

  // The buffers that a collection frees are wanted again before the next.
  if (tracer_.epoch_ == 0)
    platform::let_malloc_keep(std::min(budget_.limits().memory / 128, most_kept_by_malloc));
  mark();
  for (Roots* roots = roots_; roots != nullptr; roots = roots->next_) roots->forget_dead(tracer_);
  const std::size_t held = footprint_ + freed_since_trim_;
  set_threshold(sweep());
  freed_since_trim_ = held - footprint_;
  release_spare_chunks();

  // With less room than this the program would do little but collect.
  require(budget_.limits().memory / 16);
}

// The clock may end this at any point. Nothing is freed then, and no page is swept by the partial marks.
void Heap::mark() {
  if (++tracer_.epoch_ == 0) tracer_.epoch_ = 1;
  tracer_.pending_.clear();
  tracer_.pending_runs_.clear();
  unswept_ = {};
  for (Page* page : pages_) page->live_cells = page->swept_cells = 0;

  for (const Roots* roots = roots_; roots != nullptr; roots = roots->next_) roots->trace(tracer_);
  tracer_.drain(budget_);
}

// Returns the bytes that are live.
std::size_t Heap::sweep() {
  std::erase_if(finalised_, [&](Object* object) {
    if (tracer_.is_marked(object)) return false;
    finalise(*object);
    return true;
  });
  live_bulk_ = 0;
  std::erase_if(lone_objects_, [&](const LoneObject& lone) {
    if (!tracer_.is_marked(lone.object)) {
      free_alone(lone);
      return true;
    }
    if (lone.size >= huge_object && holds_no_values(*lone.object)) live_bulk_ += lone.size;
    return false;
  });

  free_cells_ = {};
  std::size_t unused = 0;
  std::erase_if(pages_, [&](Page* page) {
    if (page->live_cells == 0) {
      spare_pages_.push_back(page);
      footprint_ -= Page::size;
      return true;
    }
    if (page->live_cells < page->cell_count()) {
      unused += (page->cell_count() - page->live_cells) * page->cell_size;
      page->next_unswept = std::exchange(unswept_[page->cell_size / granule], page);
    }
    return false;
  });

  // Buffers and large objects take less time to mark than small objects of as many bytes, so half of them
  // counts.
  live_bulk_ += (footprint_ - pages_.size() * Page::size - live_bulk_) / 2;
  return footprint_ - unused;
}

void Heap::finalise(Object& object) noexcept {
  if (object.layout == Layout::list) {
    static_cast<List&>(object).release(*this);
  } else if (object.layout == Layout::table) {
    static_cast<Table&>(object).release(*this);
  } else {
    auto& payload = static_cast<Payload&>(object);
    payload.type->destroy(payload);
  }
}

// What takes time to mark may double. Where half-empty pages already make up that much, their free cells are
// the room.
void Heap::set_threshold(std::size_t live) {
  constexpr std::size_t least_room = std::size_t{640} << 10;
  const std::size_t room = std::max(live - live_bulk_, least_room);
  const std::size_t wanted = std::max(live + room, footprint_ + room / 4);
  const std::size_t halfway_to_limit = footprint_ + (budget_.limits().memory - footprint_) / 2;
  threshold_ = stress_ ? footprint_ : std::min(wanted, halfway_to_limit);
}

}  // namespace xeval::core
