// Lowering calls and members.

#include "grammars/gura/runtime/calls.hpp"
#include "engine/names/free_names.hpp"

#include <fmt/core.h>

#include "grammars/gura/lowering/lowering.hpp"
#include "grammars/gura/runtime/classes.hpp"
#include "grammars/gura/runtime/mapping.hpp"
#include "grammars/gura/runtime/members.hpp"

namespace xeval::core::gura {
namespace {

using ArgumentKind = Shape::Argument::Kind;

bool is_bare(const Expr& call) {
  return call.attributes == nullptr && call.right == nullptr && !call.value.is_true();
}

bool is_delegating(const Expr& leader) {
  for (const Expr* call = &leader; call != nullptr; call = call->trailer) {
    if (call->right != nullptr && call->right->is_delegation()) return true;
  }
  return false;
}

bool is_intrinsic(const Expr& call) {
  const std::string_view name = call.left->is(ExprKind::identifier) ? call.left->symbol().text() : "";
  return name == "__same" || name == "__is_iterable" || name == "__discard";
}

/// The name of an argument that is written `name => value`, or null.
String* argument_name(const Expr& written) {
  if (!written.is(ExprKind::binaryop, Op::pair)) return nullptr;
  const Expr& key = written.left->is(ExprKind::quote) ? *written.left->right : *written.left;
  return key.is(ExprKind::identifier) ? key.symbol().name : nullptr;
}

/// Whether a call of this word is lowered in place. Any other call of it goes to the library.
bool is_word_form(const Expr& call, Word word) {
  switch (word) {
    case Word::dict: return call.right != nullptr;
    case Word::typename_word:
    case Word::isdefined: return call.children().size() == 1 && is_bare(call);
    case Word::super: return false;
    default: return word != Word::none && word < Word::this_word;
  }
}

}  // namespace

bool Lowering::is_lexical_super(const Expr& expr) const {
  return class_ != nullptr && is_in_method_ && expr.is(ExprKind::caller) && word_of(expr) == Word::super &&
         is_bare(expr) && expr.children().size() == 1 && expr.children()[0].is(ExprKind::identifier) &&
         expr.children()[0].word() == Word::this_word;
}

/// Whether a call is more than a callee that is evaluated first, and its arguments.
bool Lowering::is_form(const Expr& call) const {
  if (call.trailer != nullptr || is_delegating(call) || is_word_form(call, word_of(call))) return true;
  if (is_lexical_super(call) || (is_library() && is_intrinsic(call))) return true;
  return call.left->is(ExprKind::member) && call.left->mode == MemberMode::normal &&
         is_lexical_super(*call.left->left);
}

Node Lowering::call_form(const Expr& call, Use use) {
  const Position here = at(call);
  if (is_delegating(call)) {
    const Node known = tree_.constant(gura_.runtime().table());
    const Node result = helper(here, "__delegate", {tree_.constant(&call), scopes_.environment(), known});
    return use == Use::effect ? drop(here, result) : result;
  }
  const Word word = word_of(call);
  if (word == Word::if_word) return conditional(call, use);
  if (word == Word::try_word) return attempt(call, use);
  if (call.trailer != nullptr) return trailers(call, use);
  if (is_word_form(call, word)) return form(call, word, use);
  if (is_library()) return intrinsic(call);

  const Node self = scopes_.read(here, gura_.symbol("this"));
  if (is_lexical_super(call)) return helper(here, "__super_from", {self, tree_.get(class_->base)});
  const Node result =
      send(call, call.left->right->symbol().text(), {.target = self, .start = tree_.get(class_->base)}, {});
  return use == Use::effect ? drop(here, result) : result;
}

/// A leader runs, and then its trailer, unless the leader has called `__arg__.quit_trailer()`.
Node Lowering::trailers(const Expr& leader, Use use) {
  const Scopes::Maybe maybe(scopes_);
  const Label whole = tree_.open_block();
  std::vector<Node> steps;
  const Expr* call = &leader;
  for (; call->trailer != nullptr && word_of(*call) != Word::if_word && word_of(*call) != Word::try_word;
       call = call->trailer) {
    const Position here = at(*call);
    if (is_word_form(*call, word_of(*call))) {
      steps.push_back(form(*call, word_of(*call), Use::effect));
      continue;
    }
    const Node site = helper(here, "__copy_site", {tree_.constant(make_site(gura_, *call))});
    steps.push_back(tree_.with(site, [&](Node held) {
      const Expr& first = call->left->is(ExprKind::member) ? *call->left->left : *call->left;
      return tree_.with(call_link(value(first), *call, held), [&](Node result) {
        return tree_.choose(here, helper(here, "__quits_trailer", {held}), tree_.exit(whole, result));
      });
    }));
  }
  steps.push_back(lower(*call, use));
  return tree_.close_block(steps);
}

Node Lowering::call_link(Node first, const Expr& call, Node trailer_site) {
  if (call.left->is(ExprKind::member)) return method_call(first, call, trailer_site);
  if (call.left->is(ExprKind::identifier)) names::FreeNames::note_call(tree_, call.left->symbol().text());
  if (!gura_.has_quoting || is_library() || call.children().empty()) {
    return send(call, protocol::call, {.target = first}, {}, trailer_site);
  }
  return tree_.with(first, [&](Node callee) {
    return send(call, protocol::call, {.target = callee}, callee, trailer_site);
  });
}

Node Lowering::method_call(Node object, const Expr& call, Node trailer_site) {
  const Position here = at(call);
  const Expr& selector = *call.left;
  Symbol& name = selector.right->symbol();
  if (selector.mode != MemberMode::normal) return member_mapping(object, selector, &call);

  const bool has_no_arguments = call.children().empty() && is_bare(call);
  return tree_.with(object, [&](Node held) {
    if (name.word == Word::tofunction) {
      return helper(here, "__to_function", {held, tree_.constant(&call), scopes_.environment()});
    }
    if (has_no_arguments && reflects(call) && (name.word == Word::embed || name.word == Word::eval)) {
      return helper(here, name.word == Word::eval ? "__evaluate_here" : "__embed",
                    {held, scopes_.environment()});
    }
    if (has_no_arguments && name.text() == "len") {
      const Node is_counted = tree_.either(here, has_type(held, Type::list), has_type(held, Type::string));
      return tree_.choose(here, is_counted, tree_.size(here, held), tree_.send(here, name.text(), held));
    }
    const bool is_private = name.names_private_method && is_privileged(*selector.left);
    const std::string message = fmt::format("{}{}", is_private ? private_prefix : "", name.text());
    if (!gura_.has_quoting || is_library() || call.children().empty()) {
      return send(call, message, {.target = held}, {}, trailer_site);
    }

    // The method is sought beforehand only if some function of its name has a quoted parameter.
    const Node may_quote = tree_.identical(
        tree_.get_cell(tree_.constant(&name.quoting_cell(gura_.runtime()))), tree_.constant(&name));
    return tree_.with(
        tree_.choose(here, may_quote, helper(here, "__find_callee", {held, tree_.constant(&name)})),
        [&](Node callee) { return send(call, message, {.target = held}, callee, trailer_site); });
  });
}

Node Lowering::send(const Expr& call, std::string_view name, Send parts, Node quoting_callee,
                    Node trailer_site) {
  const Arguments given = arguments(call, quoting_callee, trailer_site);
  if (given.shape == nullptr && !parts.start && !parts.receiver) {
    return tree_.send(at(call), name, parts.target, given.nodes);
  }
  parts.selector = tree_.constant(gura_.runtime().selector(name, static_cast<int>(given.nodes.size())));
  parts.arguments = given.nodes;
  parts.shape = given.shape;
  return tree_.send(at(call), parts);
}

Lowering::Arguments Lowering::arguments(const Expr& call, Node quoting_callee, Node trailer_site) {
  Arguments given;
  std::vector<Shape::Argument> kinds;
  bool needs_site = !is_bare(call) || trailer_site;
  bool needs_shape = false;
  std::uint32_t position = 0;
  for (const Expr& written : call.children()) {
    given.nodes.push_back(argument(written, kinds.emplace_back(), quoting_callee, position));
    const ArgumentKind kind = kinds.back().kind;
    position += kind == ArgumentKind::positional ? 1 : 0;
    needs_site |= kind == ArgumentKind::named || kind == ArgumentKind::named_spread || is_shielded(written);
    needs_shape |= kind == ArgumentKind::spread;
  }
  if (call.right != nullptr) given.nodes.push_back(block_function(*call.right));
  if (trailer_site) given.nodes.push_back(trailer_site);
  if (!needs_shape && !needs_site) return given;

  given.shape = gura_.runtime().shape();
  given.shape->arguments.assign(kinds.begin(), kinds.end());
  given.shape->arguments.resize(given.nodes.size());
  if (needs_site) {
    CallSite* site = make_site(gura_, call);
    site->has_trailer = static_cast<bool>(trailer_site);
    given.shape->note = site;
  }
  return given;
}

Node Lowering::argument(const Expr& written, Shape::Argument& shape, Node quoting_callee,
                        std::uint32_t position) {
  if (String* name = argument_name(written)) {
    shape = {ArgumentKind::named, name};
    if (!quoting_callee) return value(*written.right);
    const Scopes::Maybe maybe(scopes_);
    const Node is_quoted = helper(at(written), "__quotes_name", {quoting_callee, tree_.constant(name)});
    return tree_.choose(at(written), is_quoted, tree_.constant(written.right), value(*written.right));
  }
  if (written.is(ExprKind::unaryop, Op::spread) || written.is(ExprKind::unaryop, Op::named_spread)) {
    shape.kind = written.op == Op::spread ? ArgumentKind::spread : ArgumentKind::named_spread;
    return helper(at(written), "__list", {value(*written.left)});
  }
  if (!quoting_callee) return value(written);
  const Scopes::Maybe maybe(scopes_);
  return tree_.choose(at(written), tree_.is_quoted_by(quoting_callee, position), tree_.constant(&written),
                      value(written));
}

bool Lowering::is_privileged(const Expr& object) const {
  return object.is(ExprKind::identifier) &&
         (object.word() == Word::this_word || scopes_.is_privileged(object.symbol()));
}

/// Null unless the member's name has attributes that a property could take.
Shape* Lowering::property_shape(const Expr& member) {
  if (member.right->attributes == nullptr || member.right->has_attribute("public")) return nullptr;
  Shape* shape = gura_.runtime().shape();
  shape->note = make_site(gura_, *member.right);
  return shape;
}

Node Lowering::member(Node object, const Expr& member) {
  if (member.mode != MemberMode::normal) return member_mapping(object, member, nullptr);
  const Position here = at(member);
  if (const Shape* shape = property_shape(member)) {
    return tree_.with(object, [&](Node held) {
      return helper(here, "__read_with_attributes",
                    {held, tree_.constant(member.right->value), tree_.constant(shape)});
    });
  }
  return tree_.get_member(here, object, member.right->symbol().text(),
                          is_privileged(*member.left) ? get_own_member : protocol::get_member);
}

/// Without a call, the member is read.
Node Lowering::member_mapping(Node objects, const Expr& member, const Expr* call) {
  const Position here = at(member);
  return tree_.with(objects, [&](Node held) {
    const Node name = tree_.constant(member.right->value);
    Arguments given = call != nullptr ? arguments(*call, {}, {}) : Arguments{{}, property_shape(member)};
    const Node shape = given.shape != nullptr ? tree_.constant(given.shape) : tree_.nil();
    if (member.mode == MemberMode::along && call != nullptr) {
      given.nodes.insert(given.nodes.begin(), {held, name, shape});
      return helper(here, "__visit_along", given.nodes);
    }
    const Node list = call != nullptr ? tree_.list(here, given.nodes) : tree_.nil();
    return helper(here, member.mode == MemberMode::to_iterator ? "__visit_lazily" : "__visit_to_list",
                  {held, name, list, shape});
  });
}

}  // namespace xeval::core::gura
