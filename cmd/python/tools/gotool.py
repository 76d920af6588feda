"""Calling the Go toolchain."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

PROGRAM = "./cmd/heatsweep"


@dataclass(frozen=True)
class Go:
    """The go command, in a module's folder."""

    module: Path
    environment: dict[str, str] = field(default_factory=dict)

    def run(self, *arguments: str) -> str:
        environment = os.environ | {"CGO_ENABLED": "0", "GOWORK": "off"} | self.environment
        command = ["go", *arguments]
        return subprocess.check_output(command, cwd=self.module, env=environment, text=True)

    def packages(self, *arguments: str) -> Iterator[dict[str, Any]]:
        """Yield what go list says of each package."""
        text = self.run("list", "-buildvcs=false", "-json", *arguments)
        while text := text.lstrip():
            package, end = json.JSONDecoder().raw_decode(text)
            text = text[end:]
            yield package
