// Reading files through the host, and the arithmetic of paths.

#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/object/runtime.hpp"

namespace xeval::core::files {

/// The encoding of the files that a runtime reads, unless they have a byte-order mark. Empty means UTF-8.
std::string& encoding_of(Runtime& runtime);

/// As Source::decode, in any encoding and within the runtime's limits.
std::shared_ptr<Source> decode_source(Runtime& runtime, const std::string& name, std::string bytes,
                                      std::string_view encoding);

/// A text file without its byte-order mark, as UTF-8. Null if the host cannot or will not read it.
/// Throws errors::input_output if it is not text. One that does not fit in memory is a limit.
String* read_text(Runtime& runtime, const std::string& path);

/// The source of a module, named by its path; or null if it cannot be read. Throws a Rejection if it is
/// too large, or cannot be decoded.
std::shared_ptr<Source> read_source(Runtime& runtime, const std::string& path);

/// `path` as seen from `folder`. An absolute path stays as it is, and the folder "." adds nothing.
std::string join(std::string_view folder, std::string_view path);

/// For "a/b.c.d" these are "a", "b.c.d", "b.c" and ".d". A bare name lies in the folder ".".
std::string_view folder_of(std::string_view path);
std::string_view name_of(std::string_view path);
std::string_view stem_of(std::string_view path);
std::string_view extension_of(std::string_view path);

}  // namespace xeval::core::files
