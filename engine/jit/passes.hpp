// The passes over a graph, in the order in which they run. Each has a file of its own in passes/.

#pragma once

#include <optional>

#include "engine/jit/ir.hpp"

namespace xeval::core::jit {

// Folding, which the builder and number_values apply to each node.

/// Rewrites a pure node or a load to its simplest form. Returns a node that has the same value, or none.
Ref fold(Graph& graph, Node& node);

/// Rewrites a test to its simplest form. Returns its answer if that is certain.
std::optional<bool> fold(Graph& graph, Test& test);

/// Drops what cannot be reached, makes guards of branches to exits, joins blocks, and works out the order,
/// the dominators and the loops.
void order_blocks(Graph& graph);

/// Removes each phi whose inputs all have the same value.
void remove_trivial_phis(Graph& graph);

/// Removes common subexpressions, repeated guards, and loads of what is known to be in memory.
void number_values(Graph& graph);

/// Escape analysis: keeps the fields of objects that nothing else can see in nodes. Returns whether it found
/// any.
bool replace_objects(Graph& graph);

/// Moves what is the same in every turn out of its loop. Returns whether it moved anything.
bool hoist_invariants(Graph& graph);

/// Hands a double that one turn of a loop has worked out to the next turn, which would work it out again.
void carry_values(Graph& graph);

/// Removes the checks of bounds and overflow that the ranges of their operands make needless.
void remove_checks(Graph& graph);

/// Removes the nodes whose value is not used, and those that only passes read.
void remove_dead_nodes(Graph& graph);

/// Has the loads and stores of an array's item add its index by themselves, on a processor that can.
void index_accesses(Graph& graph);

/// Joins the neighbours that a processor does in one instruction.
void fuse_nodes(Graph& graph);

}  // namespace xeval::core::jit
