// Names, and the selections, indexes and method calls that follow an operand.

#include "grammars/cel/lowering/lowering.hpp"

namespace xeval::cel {
namespace {

constexpr std::array named_sorts = {Sort::null, Sort::boolean, Sort::integer, Sort::uint,
                                    Sort::real, Sort::string,  Sort::bytes,   Sort::list,
                                    Sort::map,  Sort::type,    Sort::optional};

std::string_view field_name(Syntax field) {
  const std::string_view text = field.text();
  return text.starts_with('`') ? text.substr(1, text.size() - 2) : text;
}

bool selects(Syntax suffix, std::string_view name) {
  return suffix.is(Kind::selection) && !is_marked(suffix) && suffix[0].text() == name;
}

/// Kubernetes spells `a-b` as `a__dash__b`, and `namespace` as `__namespace__`. That is meant only where a
/// schema has the one field and not the other.
std::string_view declared_name(const Type& object, std::string_view written) {
  constexpr auto escapes = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"__underscores__", "__"}, {"__dot__", "."}, {"__dash__", "-"}, {"__slash__", "/"}});
  const DataType* declared = (object.is(Sort::optional) ? object.item() : object).declared();
  if (declared == nullptr || written.find("__") == std::string_view::npos) return written;

  std::string plain;
  for (std::string_view rest = written; !rest.empty();) {
    const auto* escape =
        std::ranges::find_if(escapes, [&](auto known) { return rest.starts_with(known.first); });
    plain += escape != escapes.end() ? escape->second : rest.substr(0, 1);
    rest.remove_prefix(escape != escapes.end() ? escape->first.size() : 1);
  }
  if (plain == written && plain.size() > 4 && plain.starts_with("__") && plain.ends_with("__"))
    plain = plain.substr(2, plain.size() - 4);
  for (const std::string_view name : {written, std::string_view(plain)}) {
    const auto field = std::ranges::find(declared->fields, name, &DataType::Field::name);
    if (field != declared->fields.end()) return field->name;
  }
  return written;
}

const Sort* sort_named(std::string_view name) {
  const auto* sort = std::ranges::find(named_sorts, name, [](Sort named) { return name_of(named); });
  return sort != named_sorts.end() ? sort : nullptr;
}

/// Whether it is the name of a type, or a list of such names.
bool names_types(Syntax syntax) {
  const auto is_name = [](Syntax part) {
    return part.is(Kind::name) ? sort_named(plain_name(part)) != nullptr
                               : part.is(Kind::chain) && part.size() == 3 && selects(part[1], "protobuf");
  };
  if (!syntax.is(Kind::list)) return is_name(syntax);
  for (const Syntax item : syntax) {
    if (!is_name(item.back())) return false;
  }
  return true;
}

}  // namespace

/// No input is a type, so in a program that never calls `type` all else is data.
Lowering::Beside Lowering::neighbours_in(Syntax operations) const {
  Beside beside = Beside::unknown;
  for (const Syntax part : operations) {
    if (is_type_call(part)) return Beside::type;
    const bool is_literal = part.kind() >= Kind::integer;
    if (!part.is(Kind::symbol) && !names_types(part) && (is_literal || !calls_type_)) beside = Beside::data;
  }
  return beside;
}

Lowering::Operand Lowering::lower_beside(Syntax operand, Beside beside) {
  beside_ = names_types(operand) ? beside : Beside::unknown;
  Operand lowered = lower(operand);
  beside_ = Beside::unknown;
  return lowered;
}

/// A lone name counts as a chain too. For `has`, the last selection only asks whether there is such a field.
Lowering::Operand Lowering::chain(Syntax syntax, bool tests_presence) {
  const Syntax first = syntax.is(Kind::chain) ? syntax[0] : syntax;
  auto [operand, index, input] = head(syntax, first, tests_presence);

  bool is_input = !input.empty();
  std::vector<std::string_view> path;
  if (is_input) path.emplace_back(input);
  std::string_view owner = is_input ? path.front() : first.is(Kind::name) ? plain_name(first) : "this object";
  for (; index < syntax.size(); ++index) {
    const Syntax suffix = syntax[index];
    is_input = is_input && suffix.is(Kind::selection);
    if (suffix.is(Kind::selection)) {
      const std::string_view name = declared_name(operand.type, field_name(suffix.back()));
      operand = selection(operand, suffix, owner, name, tests_presence && index + 1 == syntax.size());
      owner = name;
      if (is_input) path.push_back(owner);
    } else {
      operand = suffix.is(Kind::index) ? indexed(operand, suffix, owner) : method_call(operand, suffix);
      owner = "this object";
    }
  }
  if (contract_ != nullptr && !path.empty()) contract_->note_path(path);
  return operand;
}

/// A name with dots may be that of a function, a type or a variable. A macro's variable hides those.
Lowering::Head Lowering::head(Syntax chain, Syntax first, bool tests_presence) {
  if (!first.is(Kind::name)) return {lower(first)};
  if (const Local* known = local(first.text()))
    return {{tree_.get(known->variable), known->type, known->is_sure}};

  const std::string_view name = plain_name(first);
  if (chain.size() > 1 && chain[1].is(Kind::method_call)) {
    const std::string function = std::string(name) + "." + std::string(chain[1][0].text());
    if (function == "cel.bind") return {binding(first.position(), chain[1].after(1)), 2};
    if (!counts_of(function).empty() || is_outside_function(function) ||
        (is_namespace(name) && !is_outside_variable(name)))
      return {call(first, function, chain[1].after(1)), 2};
  }
  if (name == "google" && chain.size() > 2 && selects(chain[1], "protobuf")) {
    if (selects(chain[2], "Timestamp")) return {type_constant(Sort::timestamp), 3};
    if (selects(chain[2], "Duration")) return {type_constant(Sort::duration), 3};
  }
  if (std::optional<Head> dotted = dotted_global(chain, first, tests_presence)) return std::move(*dotted);
  return global(first.position(), name, chain.size() > 1 ? Beside::data : beside_);
}

/// The longest name wins. The field that `has` asks about is no part of it.
std::optional<Lowering::Head> Lowering::dotted_global(Syntax chain, Syntax first, bool tests_presence) {
  constexpr std::size_t most_parts = 8;
  const std::size_t end = std::min(chain.size() - (tests_presence ? 1 : 0), most_parts);
  std::string name(plain_name(first));
  std::size_t length = 0;
  std::size_t size = 0;
  for (std::size_t i = 1; i < end && chain[i].is(Kind::selection) && !is_marked(chain[i]); ++i) {
    name.append(".").append(field_name(chain[i].back()));
    if (unit_.has_global(name)) std::tie(length, size) = std::pair(name.size(), i + 1);
  }
  if (size == 0) return {};
  Head head = global(first.position(), std::string_view(name).substr(0, length), Beside::data);
  head.size = size;
  return head;
}

/// Data often has a field called `type` or `list`. If that were taken for the type whenever it is missing,
/// `type != 'admin'` would hold. So only a name whose place leaves a doubt may be either.
Lowering::Head Lowering::global(Position at, std::string_view name, Beside beside) {
  const Sort* sort = sort_named(name);
  const bool is_input = beside == Beside::data ||
                        (contract_ != nullptr && (contract_->declares(name) || (!calls_type_ && !checks())));
  if (sort == nullptr || is_input) {
    const Type type = contract_ != nullptr ? Type(contract_->input(at, name)) : Type();
    return {{unit_.get_global(at, name), type}, 1, std::string(name)};
  }
  const Node type = type_constant(*sort).node;
  if (checks() || beside == Beside::type) return {{type, Sort::type, true}};
  return {{unit_.get_global(at, name, type)}, 1, std::string(name)};
}

bool Lowering::is_outside_variable(std::string_view name) {
  return contract_ != nullptr ? contract_->declares(name) || !checks() : unit_.has_global(name);
}

Lowering::Operand Lowering::type_constant(Sort sort) {
  return constant(Sort::type, [&](Call& call) { return make_type(call, name_of(sort)); });
}

Lowering::Operand Lowering::selection(const Operand& object, Syntax suffix, std::string_view owner,
                                      std::string_view name, bool tests_presence) {
  const Position at = suffix.back().position();
  const bool is_in_optional = object.type.is(Sort::optional);
  const Type type = member_type(at, is_in_optional ? object.type.item() : object.type, owner, name);
  if (tests_presence) return {send(at, "@has", {object.node, tree_.string(name)}), Sort::boolean, true};
  if (is_marked(suffix))
    return {send(at, "_[?_]", {object.node, tree_.string(name)}), {Sort::optional, type}, true};
  return {tree_.get_member(at, object.node, name), is_in_optional ? Type(Sort::optional, type) : type};
}

Type Lowering::member_type(Position at, const Type& object, std::string_view owner, std::string_view name) {
  if (object.is(Sort::map) && object.declared() != nullptr)
    return Type(contract_->member(at, *object.declared(), owner, name));
  if (!object.may_be(Sort::map) || !Type(object.key()).may_be(Sort::string))
    complain(at, std::string(owner) + " has no field '" + std::string(name) + "', since its type is " +
                     object.name());
  return object.item();
}

Lowering::Operand Lowering::indexed(const Operand& container, Syntax suffix, std::string_view owner) {
  const Position at = suffix.position();
  const Operand key = lower(suffix.back());
  const bool is_in_optional = container.type.is(Sort::optional);
  const Type inner = is_in_optional ? container.type.item() : container.type;
  const bool takes_key = inner.is(Sort::list)
                             ? key.type.may_be(Sort::integer) || key.type.is(Sort::uint)
                             : inner.may_be(Sort::map) && are_comparable(inner.key(), key.type);
  if (!takes_key) complain(at, no_overload("_[_]", std::array{inner.name(), key.type.name()}));

  const std::optional<ValueRef> name = key.type.is(Sort::string) ? constant_string(key) : std::nullopt;
  const Type type = name ? member_type(suffix.back().position(), inner, owner, name->bytes()) : inner.item();
  if (is_marked(suffix)) return {send(at, "_[?_]", {container.node, key.node}), {Sort::optional, type}, true};
  if (is_in_optional) return {send(at, "_[_]", {container.node, key.node}), {Sort::optional, type}};
  if (!inner.may_be(Sort::list) || !key.type.may_be(Sort::integer))
    return {send(at, "_[_]", {container.node, key.node}), type};

  // The primitive would index a string too.
  const Node item = tree_.with(container.node, [&](Node items) {
    return tree_.with(key.node, [&](Node position) {
      return tree_.choose(at, tree_.both(at, tree_.is_list(items), unit_.is_integer(position)),
                          tree_.get_index(at, items, position), send(at, "_[_]", {items, position}));
    });
  });
  return {item, type};
}

}  // namespace xeval::cel
