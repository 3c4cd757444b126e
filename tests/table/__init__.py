"""The one table of samplers. Each module here lists its rows in CASES."""

import importlib
import pkgutil

GROUPS = {
    module.name: importlib.import_module(f"{__name__}.{module.name}").CASES
    for module in pkgutil.iter_modules(__path__)
}
CASES = [case for cases in GROUPS.values() for case in cases]
GROUP_OF = {case.name: group for group, cases in GROUPS.items() for case in cases}
assert len(GROUP_OF) == len(CASES), "two rows have one name"
