// One run over a file: finding its layout, dealing its rows to the engines, and writing theirs in order.

#include <fmt/core.h>

#include <deque>
#include <future>

#include "api/bridge.hpp"
#include "api/csv/worker.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::csv {
namespace {

/// How much a thread takes at a time.
constexpr std::size_t share_size = 2 * Stream::block_size;

[[noreturn]] void refuse_job(std::string message) { throw Error(Error::Kind::usage, std::move(message)); }

void check(const CsvJob& job, std::size_t engines) {
  if (engines == 0 || !job.read || !job.write) refuse_job("a CSV job needs an engine, `read` and `write`");
  if (job.decimal != 0 && job.decimal != '.' && job.decimal != ',')
    refuse_job("the decimal mark must be '.' or ','");
  const char separator = job.separator;
  const bool has_a_job = std::string_view("\"\r\n+-./").find(separator) != std::string_view::npos;
  if (has_a_job || ascii::is_digit(separator) || ascii::is_letter(separator) || (separator & 0x80) != 0) {
    refuse_job(
        "the separator must be an ASCII character that is no letter, quote, line end or part of a number");
  }
}

elam::DialectLanguage& dialect_in(Engine& engine, const CsvJob& job) {
  auto* dialect = dynamic_cast<elam::DialectLanguage*>(&api::language_of(engine, job.program.language));
  if (dialect == nullptr) {
    refuse_job(
        fmt::format("a program for CSV rows must be in a dialect such as calc or sheet, not in {0}; "
                    "it can call the functions of a loaded {0} file",
                    job.program.language));
  }
  return *dialect;
}

/// An engine, with the rows that it has in hand.
struct Lane {
  Lane(Engine& engine, const CsvJob& job, const Layout& layout)
      : engine(engine), plan(dialect_in(engine, job), job, layout) {}
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;

  // Its rows come after the one that ended the run, and may take any time.
  ~Lane() {
    if (task.valid()) engine.interrupt();
  }

  void work(Scanner& some_rows) {
    api::enter(engine, [&] {
      api::runtime_of(engine).budget.poll();
      worker->work(some_rows);
    });
  }

  Engine& engine;
  Plan plan;
  std::optional<Worker> worker;
  std::string share;
  std::optional<Scanner> rows;
  std::future<void> task;  // Last, so that the thread ends before what it uses.
};

class Run {
 public:
  Run(std::span<Engine> engines, const CsvJob& job) : engines_(engines), job_(job) {}

  void perform() {
    prepare();
    if (job_.only_checks) return;
    copy_head();
    if (lanes_.size() == 1) {
      work_alone(lanes_.front());
    } else {
      work_together();
    }
    warn();
  }

 private:
  // Mistakes in the program are reported first, since reading the file may wait for input.
  void prepare() {
    Engine& first = engines_.front();
    api::enter(first, [&] {
      const std::vector<std::string> wanted = wanted_names(dialect_in(first, job_), job_);
      layout_ = find_layout(api::runtime_of(first), stream_.emplace(job_), job_, wanted);
    });
    for (Engine& engine : engines_) api::enter(engine, [&] { lanes_.emplace_back(engine, job_, layout_); });
  }

  void copy_head() {
    const std::string head(stream_->text().substr(0, layout_.header_end));
    stream_->consume(head.size() + layout_.ending.size());
    spot_ = layout_.body;
    notation_ = find_notation(*stream_, layout_, job_.decimal, lanes_.front().plan.read_columns());
    for (Lane& lane : lanes_) {
      api::enter(lane.engine,
                 [&] { lane.worker.emplace(api::vm_of(lane.engine), job_, lane.plan, layout_, notation_); });
    }
    Worker& first = *lanes_.front().worker;
    first.output.copy(head);
    first.finish_header();
    flush(first);
  }

  void work_alone(Lane& lane) {
    while (has_more()) {
      Scanner rows = scan();
      collect(lane, [&] { lane.work(rows); });
      pass(rows);
    }
  }

  // The lanes take turns, so each row meets the same engine in every run.
  void work_together() {
    std::size_t turn = 0;
    try {
      while (has_more()) {
        stream_->fill(2 * share_size);
        Lane& lane = lanes_[turn++ % lanes_.size()];
        finish(lane);
        deal(lane);
      }
    } catch (const Rejection&) {
      finish_all(turn);  // The fault is in the input, and the rows before it are still due.
      throw;
    }
    finish_all(turn);
  }

  void deal(Lane& lane) {
    Scanner rows = scan();
    while (rows.consumed() < share_size && rows.next()) continue;
    lane.share = stream_->text().substr(0, rows.consumed());
    lane.rows.emplace(lane.share, layout_.separator, true, spot_);
    lane.task = std::async(std::launch::async | std::launch::deferred, [&lane] { lane.work(*lane.rows); });
    pass(rows);
  }

  void finish(Lane& lane) {
    if (!lane.task.valid()) return;
    collect(lane, [&] { lane.task.get(); });
    while (lane.rows->consumed() < lane.share.size()) collect(lane, [&] { lane.work(*lane.rows); });
  }

  void finish_all(std::size_t turn) {
    for (std::size_t i = 0; i < lanes_.size(); ++i) finish(lanes_[(turn + i) % lanes_.size()]);
  }

  bool has_more() {
    stream_->fill(1);
    return !stream_->text().empty();
  }

  Scanner scan() const { return {stream_->text(), layout_.separator, stream_->is_last(), spot_}; }

  // Where no row has ended, the text doubles before the next try, so that a long row is scanned few times.
  void pass(const Scanner& rows) {
    stream_->consume(rows.consumed());
    spot_ = rows.next_spot();
    if (rows.consumed() > 0) return;
    const std::size_t size = stream_->text().size();
    if (size > Stream::longest_row) {
      throw Rejection(
          {Severity::limit,
           fmt::format("the limit of {} MiB for a row was exceeded; is a quote never closed? (row {})",
                       Stream::longest_row >> 20, spot_.row),
           Place{job_.name, static_cast<std::uint32_t>(spot_.line)}});
    }
    stream_->fill(size < Stream::block_size ? size + 1 : std::min(2 * size, Stream::longest_row + 1));
  }

  /// Writes what an action has a lane make, even if it then fails.
  void collect(Lane& lane, const std::function<void()>& action) {
    Worker& worker = *lane.worker;
    try {
      action();
    } catch (...) {
      flush(worker);
      throw;
    }
    flush(worker);
    if (worker.last_row.number != 0) last_row_ = std::exchange(worker.last_row, {});
    wrote_mark_ |= worker.output.wrote_mark;
  }

  void flush(Worker& worker) {
    stream_->write(worker.output.text());
    worker.output.cut_to(0);
  }

  void warn() const {
    if (!job_.warn) return;
    if (last_row_.says_total) {
      job_.warn(fmt::format(
          "row {} of '{}' looks like a row of totals, but was taken as any other; --where can leave it out",
          last_row_.number, job_.name));
    }
    if (wrote_mark_ && notation_.basis == Notation::Basis::assumed && layout_.separator == ';') {
      job_.warn(fmt::format(
          "'{}' shows no decimal mark, so computed numbers have '.'; --decimal=, changes that", job_.name));
    }
  }

  std::span<Engine> engines_;
  const CsvJob& job_;
  std::optional<Stream> stream_;
  Layout layout_;
  Notation notation_;
  Spot spot_;  // Of the first row in the stream.
  Worker::LastRow last_row_;
  bool wrote_mark_ = false;
  std::deque<Lane> lanes_;
};

void as_one_run(std::span<Engine> engines, const std::function<void()>& action) {
  if (engines.empty()) return action();
  engines.front().as_one_run([&] { as_one_run(engines.subspan(1), action); });
}

/// The same function, but it leaves a note of what it throws, which an engine would make an Error of.
template <class Answer, class Argument>
std::function<Answer(Argument)> watched(const std::function<Answer(Argument)>& function,
                                        std::exception_ptr& thrown) {
  if (!function) return {};
  return [&](Argument argument) {
    try {
      return function(argument);
    } catch (...) {
      thrown = std::current_exception();
      throw;
    }
  };
}

}  // namespace
}  // namespace xeval::core::csv

namespace xeval {

void run_csv(Engine& engine, const CsvJob& job) { run_csv({&engine, 1}, job); }

void run_csv(std::span<Engine> engines, const CsvJob& job) {
  namespace csv = core::csv;
  csv::check(job, engines.size());
  std::exception_ptr thrown;
  CsvJob watched = job;
  watched.read = csv::watched(job.read, thrown);
  watched.write = csv::watched(job.write, thrown);
  watched.warn = csv::watched(job.warn, thrown);
  try {
    csv::as_one_run(engines, [&] { csv::Run(engines, watched).perform(); });
  } catch (const core::Rejection& rejection) {
    throw api::to_error(rejection.diagnostic());
  } catch (...) {
    if (thrown) std::rethrow_exception(thrown);
    throw;
  }
}

}  // namespace xeval
