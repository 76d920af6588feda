import json
import re

import jsonschema
import pytest
import yaml
from support import CHECKOUT, code_blocks, shell

import heatsweep


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(shell("heatsweep schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def load(text):
    """Read YAML as an editor does, to which a date is text."""
    return json.loads(json.dumps(yaml.safe_load(text), default=str))


def shipped_specs():
    for path in sorted((CHECKOUT / "experiments").rglob("*.yaml")):
        yield path.name, path.read_text()
    for page in sorted([CHECKOUT / "README.md", *(CHECKOUT / "docs").glob("*.md")]):
        for text in code_blocks(page, "yaml"):
            yield page.name, text
    starter = shell("heatsweep init -").stdout
    yield "starter", starter
    yield "starter, uncommented", re.sub(r"(?m)^( *)# (?= *(- \{|[\w.-]+:))", r"\1", starter)


def test_the_schema_accepts_every_shipped_spec(validator):
    specs = list(shipped_specs())
    assert len(specs) > 15
    errors = [
        f"{name}: {error.json_path}: {error.message}"
        for name, text in specs
        for error in validator.iter_errors(load(text))
    ]
    assert not errors


def test_the_schema_accepts_every_default(validator):
    validator.validate(heatsweep.run({"grid.seeds": 1}).manifest["spec"])


def test_the_schema_accepts_the_edges_that_the_program_does(validator):
    spec = {"power.frequency": 1, "scheduler.defer_s": 0, "grid.seeds": [0, 1]}
    validator.validate(spec)
    assert heatsweep.plan(spec).runs == 2


@pytest.mark.parametrize(
    "spec",
    [
        {"gird": {}},
        {"room": {"cop": {"d": 1}}},
        {"room.scale": -1},
        {"power.frequency": 1.5},
        {"grid": {"power.frequency": [0.8, 0]}},
        {"scheduler.defer_s": -1},
        {"workload.intensity": -1},
        {"grid": {"seeds": 0}},
        {"grid": {"fuzzy": 1.5}},
        {"scheduler": {"queue": "lifo"}},
        {"grid": {"room.redline_c": ["warm"]}},
        {"grid": {"output.jobs": [True]}},
        {"grid": {"load": {"from": 0.1}}},
        {"servers": [{"type": "i7-4600U", "cuont": 1}]},
    ],
)
def test_the_schema_and_the_program_refuse_alike(validator, spec):
    assert not validator.is_valid(spec)
    with pytest.raises(heatsweep.SpecError):
        heatsweep.plan(spec)
