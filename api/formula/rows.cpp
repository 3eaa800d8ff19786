#include "api/formula/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "api/bridge.hpp"
#include "api/errors.hpp"

namespace xeval::api {
namespace {

struct Part {
  std::size_t start = 0;
  std::span<double> results{};
  std::vector<double> draft{};  // Holds the results for as long as an earlier part may yet fail.
  std::exception_ptr failure{};
};

void run_part(Part& part, bool needs_draft, const PartOfBatch& compute) noexcept {
  try {
    if (needs_draft) part.draft.assign(part.results.begin(), part.results.end());
    compute(part.start, needs_draft ? std::span(part.draft) : part.results);
  } catch (...) {
    part.failure = std::current_exception();
  }
}

}  // namespace

Error in_row(const Error& error, std::size_t row) {
  core::Diagnostic diagnostic = detail::Access::data(error)->diagnostic;
  diagnostic.message += fmt::format(" (row {}, counting from 0)", row);
  return to_error(diagnostic);
}

void share_rows(std::span<double> results, std::size_t threads, bool may_fail, const PartOfBatch& compute) {
  std::vector<Part> parts;
  const std::size_t share = (results.size() + threads - 1) / threads;
  for (std::size_t start = 0; start < results.size(); start += share)
    parts.push_back({start, results.subspan(start, std::min(share, results.size() - start))});
  {
    std::vector<std::jthread> helpers;
    for (Part& part : std::span(parts).subspan(1)) {
      try {
        helpers.emplace_back([&] { run_part(part, may_fail, compute); });
      } catch (const std::system_error&) {
        run_part(part, may_fail, compute);
      }
    }
    run_part(parts.front(), false, compute);
  }
  for (const Part& part : parts) {
    std::ranges::copy(part.draft, part.results.begin());
    if (part.failure) std::rethrow_exception(part.failure);
  }
}

}  // namespace xeval::api
