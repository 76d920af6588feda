"""What a release gave a Python program, every later one gives too."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import heatsweep

RELEASE = "143655c"  # the first with this package
CHECKOUT = Path(__file__).resolve().parents[3]

# It runs in a process of its own, since both packages have one name.
DESCRIBE = """
import ast, dataclasses, inspect, json, sys
sys.path.insert(0, sys.argv[1])
import heatsweep
assert heatsweep.__file__.startswith(sys.argv[1])

def describe(thing):
    if not inspect.isfunction(thing):
        return "attribute"
    parameters = inspect.signature(thing).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
            for p in parameters]

api = {"__version__": "attribute"} if hasattr(heatsweep, "__version__") else {}
for name in heatsweep.__all__:
    thing = getattr(heatsweep, name)
    api[name] = describe(thing)
    if not inspect.isclass(thing):
        continue
    for base in thing.__mro__:
        api[f"{name} is a {base.__name__}"] = "attribute"
    members = dict(inspect.getmembers(thing))
    if dataclasses.is_dataclass(thing):
        members |= {field.name: None for field in dataclasses.fields(thing)}
    if inspect.isfunction(thing.__init__) and not dataclasses.is_dataclass(thing):
        source = ast.parse("if True:\\n" + inspect.getsource(thing.__init__))
        stored = [n for n in ast.walk(source) if isinstance(getattr(n, "ctx", 0), ast.Store)]
        members |= {n.attr: None for n in stored if isinstance(n, ast.Attribute)}
    for member, value in members.items():
        if not member.startswith("_") or (member.endswith("_") and inspect.isfunction(value)):
            api[f"{name}.{member}"] = describe(value)
print(json.dumps(api))
"""


def api_in(folder):
    command = [sys.executable, "-c", DESCRIBE, str(folder)]
    return json.loads(subprocess.check_output(command, text=True))


def takes_the_same_calls(old, new):
    if isinstance(old, str) or isinstance(new, str):
        return old == new
    by_name = {parameter[0]: parameter for parameter in new}
    for position, (name, kind, default) in enumerate(old):
        now = by_name.get(name)
        if now is None or now[1] != kind or default not in (None, now[2]):
            return False
        if kind.startswith("POSITIONAL") and new.index(now) != position:
            return False
    added = [parameter for parameter in new if parameter[0] not in [name for name, *_ in old]]
    return all(default is not None or kind.startswith("VAR") for _, kind, default in added)


def test_the_names_and_signatures_of_the_release_still_hold(tmp_path):
    archive = ["git", "-C", CHECKOUT, "archive", f"{RELEASE}:cmd/python/src"]
    subprocess.run(["tar", "-x"], input=subprocess.check_output(archive), cwd=tmp_path, check=True)
    old, new = api_in(tmp_path), api_in(Path(heatsweep.__file__).parents[1])
    assert {"run", "Result.runs", "Result.notes", "SpecError is a Error", "Plan.runs"} <= set(old)
    assert [name for name in old if name not in new] == []
    assert [name for name in old if not takes_the_same_calls(old[name], new[name])] == []


SPEC, OUT = ["spec", "POSITIONAL_OR_KEYWORD", None], ["out", "POSITIONAL_OR_KEYWORD", "None"]


@pytest.mark.parametrize(
    ("new", "holds"),
    [
        ([SPEC, OUT, ["more", "KEYWORD_ONLY", "1"]], True),
        ([[*SPEC[:2], "None"], OUT], True),
        ([SPEC, OUT, ["more", "KEYWORD_ONLY", None]], False),
        ([SPEC, ["more", "POSITIONAL_OR_KEYWORD", "1"], OUT], False),
        ([SPEC, ["out", "KEYWORD_ONLY", "None"]], False),
        ([SPEC, [*OUT[:2], "'results'"]], False),
        ([SPEC], False),
        ("attribute", False),
    ],
)
def test_a_changed_signature_is_noticed(new, holds):
    assert takes_the_same_calls([SPEC, OUT], new) == holds
