"""The check of the layers finds what it is there to find."""

import unittest
from pathlib import PurePath

from .layers import faults


def is_refused(file: str, line: str) -> bool:
    return bool(list(faults(PurePath(file), line)))


class LayersTest(unittest.TestCase):
    def test_includes_may_point_down(self) -> None:
        self.assertFalse(is_refused("grammars/a/x.cpp", '#include "engine/vm/vm.hpp"'))
        self.assertFalse(is_refused("grammars/a/x.cpp", '#include "grammars/a/y.hpp"'))
        self.assertFalse(is_refused("engine/vm/x.cpp", "#include <fmt/core.h>"))

    def test_includes_may_not_point_up_or_across(self) -> None:
        self.assertTrue(is_refused("engine/vm/x.cpp", '#include "api/session.hpp"'))
        self.assertTrue(is_refused("grammars/a/x.cpp", '#include "grammars/b/y.hpp"'))
        self.assertTrue(is_refused("grammars/a/x.cpp", '#include "../b/y.hpp"'))
        self.assertTrue(is_refused("cli/x.cpp", "#include <grammars/a/y.hpp>"))

    def test_only_the_engine_may_not_name_a_language(self) -> None:
        self.assertTrue(is_refused("engine/x.cpp", "// As in ELENA."))
        self.assertTrue(is_refused("engine/x.cpp", "bool is_gura_list;"))
        self.assertFalse(is_refused("engine/x.cpp", "// Calculates a configuration's dictionary."))
        self.assertFalse(is_refused("api/x.cpp", "// As in ELENA."))
