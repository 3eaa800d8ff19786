#include "grammars/newlang/library/builders.hpp"

#include "engine/compiler/compiler.hpp"
#include "grammars/newlang/library/dictionaries.hpp"

namespace xeval::core::newlang {
namespace {

class Builder {
 public:
  explicit Builder(NewLang& language) : tree_(language, Source::library("")) {
    tree_.open_function({}, "");
    object_ = tree_.parameter("object");
    pending_ = tree_.parameter("pending");
    constructor_ = tree_.parameter("constructor");
  }

  Closure* constructing(std::size_t count, Shape* shape) {
    const std::vector<Node> arguments = parameters(count);
    const Node selector = tree_.constant(tree_.runtime().selector(protocol::call, any_count));
    return finish(tree_.send({}, {.receiver = tree_.get(object_),
                                  .target = tree_.get(constructor_),
                                  .selector = selector,
                                  .arguments = arguments,
                                  .shape = shape}));
  }

  Closure* applying(Closure* apply) {
    std::vector<Node> arguments = parameters(2);
    arguments.insert(arguments.begin(), tree_.get(object_));
    return finish(tree_.call({}, tree_.constant(apply), arguments));
  }

 private:
  std::vector<Node> parameters(std::size_t count) {
    std::vector<Node> nodes;
    while (nodes.size() < count) nodes.push_back(tree_.get(tree_.parameter("argument")));
    return nodes;
  }

  Node pending(std::int64_t part) {
    return tree_.get_index({}, {}, tree_.get(pending_), tree_.integer(part));
  }

  Closure* finish(Node last_step) {
    const Node set_field =
        tree_.set_index({}, {}, tree_.get(object_), pending(0), tree_.call({}, pending(1)));
    const Node set_fields =
        tree_.loop({}, {.test_before = tree_.has_tag(tree_.get(pending_), tag_set(Tag::object)),
                        .body = tree_.sequence({set_field, tree_.set(pending_, pending(2))})});
    return compile(tree_, tree_.close_function({set_fields, last_step, tree_.get(object_)}));
  }

  Tree tree_;
  Variable object_;
  Variable pending_;
  Variable constructor_;
};

}  // namespace

Closure* plain_builder(NewLang& language, std::size_t count) {
  return language.helper(Value::integer(static_cast<std::int64_t>(count)),
                         [&] { return Builder(language).constructing(count, nullptr); });
}

Closure* spreading_builder(NewLang& language) {
  return language.helper(language.runtime().intern("spreading builder"), [&] {
    Shape* shape = language.runtime().shape();
    shape->arguments.push_back({Shape::Argument::Kind::named_spread});
    return Builder(language).constructing(1, shape);
  });
}

Closure* applying_builder(NewLang& language) {
  return language.helper(language.runtime().intern("applying builder"),
                         [&] { return Builder(language).applying(language.intrinsic<apply_arguments>()); });
}

}  // namespace xeval::core::newlang
