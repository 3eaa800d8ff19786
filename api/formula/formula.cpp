// What stands behind a Formula: the choice of its back end, and the ways of a row and of a batch through it.

#include "xeval/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "api/bridge.hpp"
#include "api/dialect/description.hpp"
#include "api/errors.hpp"
#include "api/formula/fallback.hpp"
#include "api/formula/hosted.hpp"
#include "api/limits.hpp"
#include "engine/formula/batch.hpp"
#include "engine/formula/host_call.hpp"
#include "engine/formula/interpreter.hpp"
#include "grammars/elam/formula/inference.hpp"

namespace xeval {
namespace {

namespace formula = core::formula;
using Columns = std::span<const formula::Column>;

// Fewer rows than these are done sooner than a thread starts.
constexpr std::size_t compiled_rows_for_a_thread = 1 << 15;
constexpr std::size_t vm_rows_for_a_thread = 1 << 10;

std::vector<formula::Column> from_row(Columns columns, std::size_t row) {
  std::vector<formula::Column> rest(columns.begin(), columns.end());
  for (formula::Column& column : rest) column.values += column.is_scalar ? 0 : row;
  return rest;
}

/// Gives each of so many threads, this one among them, a run of the rows. Throws the earliest failure.
void share_rows(std::size_t rows, std::size_t threads,
                const std::function<void(std::size_t start, std::size_t count)>& work) {
  std::vector<std::exception_ptr> failures(threads);
  const std::size_t share = (rows + threads - 1) / threads;
  const auto run = [&](std::size_t part) {
    try {
      const std::size_t start = std::min(part * share, rows);
      work(start, std::min(share, rows - start));
    } catch (...) {
      failures[part] = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (std::size_t part = 1; part < threads; ++part) {
      try {
        helpers.emplace_back(run, part);
      } catch (const std::system_error&) {
        run(part);
      }
    }
    run(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace

class detail::FormulaData {
 public:
  struct Callable {
    double operator()(const double* inputs) const { return entry(inputs, context); }

    formula::Entry entry;
    const void* context;
  };

  FormulaData(std::string_view text, const std::vector<std::string>& names, const Dialect& dialect,
              const FormulaOptions& options)
      : input_count(names.size()),
        source_(core::Source::decode("formula", std::string(text))),
        jit_(options.jit) {
    const core::elam::Dialect& description = *api::description_of(dialect);
    program_ = infer_formula(
        description, source_,
        {.inputs = names, .limits = api::limits_of(options.limits), .on_doubles = api::on_doubles});
    if (!program_ || program_->is_guarded) fallback_.emplace(source_, names, dialect, options);
    if (!program_) {
      fallback_->check();
      is_pure_ = api::is_pure(description);
      return;
    }
    is_pure_ = program_->is_pure;
    if (jit_) code_ = formula::compile_row(*program_);
    if (code_) {
      compiled_ = {code_.entry<formula::Entry>(), nullptr};
    } else {
      interpreter_.emplace(*program_);
      compiled_ = {interpreter_->entry(), interpreter_->context()};
    }
  }

  Formula::Backend backend() const {
    if (!program_) return Formula::Backend::vm;
    return code_ ? Formula::Backend::machine_code : Formula::Backend::interpreter;
  }

  /// What computes one row.
  Callable callable() const {
    if (!fallback_ && program_->effects.empty()) return compiled_;
    return {[](const double* inputs, const void* self) {
              return static_cast<const FormulaData*>(self)->evaluate_with_care(inputs);
            },
            this};
  }

  void evaluate(std::span<const Column> inputs, std::span<double> results,
                const BatchOptions& options) const {
    std::vector<formula::Column> columns;
    columns.reserve(inputs.size());
    for (const Column& input : inputs) {
      if (!input.is_scalar_ && input.values_.size() != results.size()) {
        api::refuse_usage(fmt::format("input {} has {} rows, but the results have {}", columns.size() + 1,
                                      input.values_.size(), results.size()));
      }
      columns.push_back({input.is_scalar_ ? &input.scalar_ : input.values_.data(), input.is_scalar_});
    }
    const std::size_t threads = count_threads(results.size(), options.threads);
    if (threads == 1) return evaluate_part(columns, results, options.vector_functions);
    share_rows(results.size(), threads, [&](std::size_t start, std::size_t count) {
      evaluate_part(from_row(columns, start), results.subspan(start, count), options.vector_functions);
    });
  }

  const std::size_t input_count;

 private:
  double evaluate_with_care(const double* inputs) const {
    if (program_) {
      const double result = compiled_(inputs);
      const std::optional<formula::HostFailure> failure = formula::take_host_failure();
      if (failure) report(*failure);
      if (!program_->is_guarded || !std::isnan(result)) return result;
    }
    return fallback_->evaluate({inputs, input_count});
  }

  [[noreturn]] void report(const formula::HostFailure& failure) const {
    try {
      std::rethrow_exception(failure.exception);
    } catch (...) {
      const Error error = api::error_of_host_exception();
      if (error.kind() == Error::Kind::limit) throw Error(error);

      // A source remembers where its lines start when it is first asked, so threads cannot share one.
      const core::Source source(source_->name(), std::string(source_->text()));
      throw api::to_error({.severity = core::Severity::runtime,
                           .message = error.message(),
                           .place = source.place(failure.at),
                           .cause = core::Cause::operation});
    }
  }

  std::size_t count_threads(std::size_t rows, unsigned wanted) const {
    const std::size_t useful = rows / (program_ ? compiled_rows_for_a_thread : vm_rows_for_a_thread);
    if (!is_pure_ || useful < 2) return 1;
    return std::clamp<std::size_t>(wanted == 0 ? std::thread::hardware_concurrency() : wanted, 1, useful);
  }

  /// It is made on first use, since most formulas never see a column.
  const formula::Batch& batch(bool vector_functions) const {
    LazyBatch& lazy = batches_.at(vector_functions ? 1 : 0);
    std::call_once(lazy.once, [&] {
      lazy.batch =
          std::make_unique<formula::Batch>(*program_, formula::Batch::Options{jit_, vector_functions});
    });
    return *lazy.batch;
  }

  void evaluate_part(Columns columns, std::span<double> results, bool vector_functions) const {
    if (!fallback_ && program_->effects.empty()) return batch(vector_functions).evaluate(columns, results);

    std::vector<double> inputs(input_count);
    const auto evaluate_row = [&](std::size_t row) {
      for (std::size_t i = 0; i < input_count; ++i) inputs[i] = columns[i].at(row);
      return evaluate_with_care(inputs.data());
    };
    if (!program_ || !program_->effects.empty()) {
      for (std::size_t row = 0; row < results.size(); ++row) results[row] = evaluate_row(row);
      return;
    }
    // A row whose guard fails needs its inputs again, so the results must not yet have replaced them.
    constexpr std::size_t block_rows = 2048;
    std::vector<double> block(std::min(block_rows, results.size()));
    for (std::size_t start = 0; start < results.size(); start += block_rows) {
      block.resize(std::min(block_rows, results.size() - start));
      batch(vector_functions).evaluate(from_row(columns, start), block);
      for (std::size_t i = 0; i < block.size(); ++i) {
        results[start + i] = std::isnan(block[i]) ? evaluate_row(start + i) : block[i];
      }
    }
  }

  struct LazyBatch {
    std::once_flag once;
    std::unique_ptr<formula::Batch> batch;
  };

  core::SourcePtr source_;
  bool jit_;
  bool is_pure_ = true;
  std::optional<formula::Program> program_;
  formula::MachineCode code_;
  std::optional<formula::Interpreter> interpreter_;
  Callable compiled_{};
  std::optional<api::Fallback> fallback_;
  mutable std::array<LazyBatch, 2> batches_;  // Without vector functions, and with them.
};

Formula::Formula(std::shared_ptr<const detail::FormulaData> data)
    : entry_(data->callable().entry),
      context_(data->callable().context),
      input_count_(data->input_count),
      data_(std::move(data)) {}

Formula Formula::compile(std::string_view text, const std::vector<std::string>& names,
                         const FormulaOptions& options) {
  static const Dialect calc = Dialect::named("calc");
  return compile(text, names, calc, options);
}

Formula Formula::compile(std::string_view text, const std::vector<std::string>& names, const Dialect& dialect,
                         const FormulaOptions& options) {
  try {
    return Formula(std::make_shared<detail::FormulaData>(text, names, dialect, options));
  } catch (const core::Rejection& rejection) {
    throw api::to_error(rejection.diagnostic());
  } catch (const std::bad_alloc&) {
    throw api::error_of_host_exception();
  }
}

void Formula::evaluate(std::span<const Column> inputs, std::span<double> results,
                       const BatchOptions& options) const {
  if (inputs.size() != input_count_) refuse_count(inputs.size());
  data_->evaluate(inputs, results, options);
}

Formula::Backend Formula::backend() const noexcept { return data_->backend(); }

void Formula::refuse_count(std::size_t count) const {
  api::refuse_usage(
      fmt::format("the formula takes {} input{}, not {}", input_count_, input_count_ == 1 ? "" : "s", count));
}

}  // namespace xeval
