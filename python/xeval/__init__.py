"""Scripts, formulas and rules in several languages, on one fast and sandboxed engine.

>>> import xeval
>>> xeval.eval("2^100")
1267650600228229401496703205376
>>> xeval.Rule("user.age >= 18", "cel")({"user": {"age": 34}})
True
"""

from ._columns import Column
from ._crossing import Duration, Error, Instant, Object
from ._dialect import Dialect
from ._engine import Engine, Script, eval
from ._formula import Formula
from ._limits import Limits
from ._native import VERSION as __version__
from ._rule import Rule

__all__ = ["Column", "Dialect", "Duration", "Engine", "Error", "Formula", "Instant", "Limits", "Object", "Rule",
           "Script", "__version__", "eval"]

# Tracebacks and pickles then have the public names.
for _class in (Column, Dialect, Duration, Engine, Error, Formula, Instant, Limits, Object, Rule, Script):
    _class.__module__ = __name__
