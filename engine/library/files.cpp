#include "engine/library/files.hpp"

#include <algorithm>

#include "engine/library/strings.hpp"

namespace xeval::core::files {
namespace {

std::optional<std::string> read_bytes(Runtime& runtime, const std::string& path, std::size_t most) {
  // The system would take a path only as far as its first NUL, and so open another file.
  if (path.find('\0') != std::string::npos) return {};
  std::optional<std::string> bytes = runtime.host.read_file(path, most);
  runtime.work(bytes ? bytes->size() : 0);
  return bytes;
}

}  // namespace

String* read_text(Runtime& runtime, const std::string& path) {
  // The bytes and the string exist side by side, so a file that fills `most` is sure to be refused.
  const std::size_t limit = runtime.budget.limits().memory;
  const std::size_t most = (limit - std::min(limit, runtime.heap.footprint())) / 2 + 1;
  std::optional<std::string> bytes = read_bytes(runtime, path, most);
  if (!bytes) throw Failure(errors::input_output, runtime.string("cannot read the file '" + path + "'"));

  runtime.heap.require(2 * bytes->size());
  const std::string text = decode_text(std::move(*bytes));
  const Charge charge(runtime.heap, text.size());
  return strings::make(runtime, text);
}

std::shared_ptr<Source> read_source(Runtime& runtime, const std::string& path) {
  std::optional<std::string> bytes = read_bytes(runtime, path, Source::max_size + 1);
  return bytes ? Source::decode(path, std::move(*bytes)) : nullptr;
}

std::string join(std::string_view folder, std::string_view path) {
  if (folder.empty() || folder == "." || path.starts_with('/')) return std::string(path);
  std::string joined(folder);
  if (!folder.ends_with('/')) joined += '/';
  return joined += path;
}

std::string_view folder_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string_view::npos) return ".";
  return path.substr(0, std::max<std::size_t>(slash, 1));
}

std::string_view name_of(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string_view stem_of(std::string_view path) {
  const std::string_view name = name_of(path);
  const std::size_t dot = name.rfind('.');
  return dot == 0 ? name : name.substr(0, dot);
}

std::string_view extension_of(std::string_view path) { return name_of(path).substr(stem_of(path).size()); }

}  // namespace xeval::core::files
