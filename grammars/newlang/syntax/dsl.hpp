// The source of the built-in module `@dsl`, whose macros give the language keywords.

#pragma once

#include <string_view>

namespace xeval::core::newlang {

inline constexpr std::string_view dsl_source = R"(
\true := 1;
\yes := 1;
\false := 0;
\no := 0;

\this := $0;
\parent := $$;
\args := $*;
\sys := @@;
\current := @$;
\cmd := @*;
\run(file) := \\ @@(\$file) \\;

\if(test) := \\ [\$test] --> \\;
\elif(test) := \\ , [\$test] --> \\;
\else := \\ , [_] --> \\;
\ifmain := \\ [@$.$0] --> \\;
\ifload := \\ [@$.__load__] --> \\;
\while(test) := \\ [\$test] <-> \\;
\dowhile(test) := \\ <-> [\$test] \\;
\match(value) := \\ [\$value] \\;
\case(...) := \\ [\$*] --> \\;

\iter(items, ...) := (\$items)?(\$*);
\next(iterator, ...) := (\$iterator)!(\$*);
\curr(iterator) := (\$iterator)?!;
\first(iterator) := (\$iterator)!!;
\all(items) := (\$items)??;

\return := \\ ++ \\;
\return $value := \\ ++ \$value ++ \\;
\error := \\ -- \\;
\error $value := \\ -- \$value -- \\;
\\ break+ \\ := \\ ++ :Break ++ \\;
\\ break- \\ := \\ -- :Break -- \\;
\\ continue+ \\ := \\ ++ :Continue ++ \\;
\\ continue- \\ := \\ -- :Continue -- \\;
)";

}  // namespace xeval::core::newlang
