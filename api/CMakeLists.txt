list(TRANSFORM XEVAL_GRAMMARS PREPEND xeval_ OUTPUT_VARIABLE grammar_layers)
xeval_layer(xeval_api xeval_engine ${grammar_layers})

# XEVAL_WITH_<FOLDER> is defined for each grammar that is built.
list(TRANSFORM XEVAL_GRAMMARS TOUPPER OUTPUT_VARIABLE switches)
list(TRANSFORM switches PREPEND XEVAL_WITH_)
set_source_files_properties(languages.cpp PROPERTIES COMPILE_DEFINITIONS "${switches}")
