// asmjit, by the names of its version 1.9, whichever version is installed. Later ones renamed much that kept
// its meaning.

#pragma once

#include <asmjit/core.h>

// NOLINTBEGIN(*-macro-usage, readability-identifier-naming): a member can get another name in no other way.
#if ASMJIT_LIBRARY_VERSION >= 0x011200  // 1.18
#define addDiagnosticOptions add_diagnostic_options
#define alignUp align_up
#define cmovccFromCond cmovcc_from_cond
#define codeSize code_size
#define copyFlattenedData copy_flattened_data
#define dataSize data_size
#define embedDouble embed_double
#define embedInt64 embed_int64
#define emitOpArray emit_op_array
#define handleError handle_error
#define hasUnresolvedLinks has_unresolved_fixups
#define kErrorInvalidDisplacement Error::kInvalidDisplacement
#define kErrorOutOfMemory Error::kOutOfMemory
#define labelOffset label_offset
#define negateCond negate_cond
#define newLabel new_label
#define relocateToBase relocate_to_base
#define resolveUnresolvedLinks resolve_cross_section_fixups
#define setErrorHandler set_error_handler
#define setIndentation set_indentation
#define setLogger set_logger
#elif ASMJIT_LIBRARY_VERSION >= 0x011100  // 1.17
#define hasUnresolvedLinks hasUnresolvedFixups
#define resolveUnresolvedLinks resolveCrossSectionFixups
#endif
// NOLINTEND(*-macro-usage, readability-identifier-naming)

// Since 1.17 the width of a register is no part of its type.
#if ASMJIT_LIBRARY_VERSION >= 0x011100
ASMJIT_BEGIN_SUB_NAMESPACE(a64)
using GpX = class Gp;
using VecD = class Vec;
using VecV = Vec;
ASMJIT_END_SUB_NAMESPACE
#endif
