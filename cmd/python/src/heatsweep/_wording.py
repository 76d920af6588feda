"""The program's messages, as they should read in Python."""

import html
import json
import re
import shlex
import tempfile
from pathlib import Path

# The flags that are keyword arguments here, by their Python names where those differ.
_FLAGS = (
    "minimize|maximize|limit|baseline|given|compare|x|series|facet|metric|where|run|figure|out|"
    "workers|partition|account|time|cpus|memory|tasks|throttle|sbatch|from|max-moves"
    "|power(?:-[a-z-]+)?|log-start"
)
_RENAMED = {"from": "current", "figure": "figures"}

_COMMAND = r"(?:env (?:HEATSWEEP_\S+ )+)?heatsweep (?:run|paper|report) [^`\n]*"
_ADVICE = re.compile(
    rf"^(?P<indent> *)(?P<line>{_COMMAND})$"
    rf"|`(?P<quoted>{_COMMAND})`"
    r"|heatsweep (?P<verb>run|submit) --resume --out (?P<resumed>[^`\n]*)"
    r"|`?--set (?P<key>[\w.]+)=(?P<value>[^\s`]*[^\s`.,;])`?"
    r"|(?P<partial>--partial takes)"
    rf"|(?<![\w=-])--(?P<flag>{_FLAGS})(?![\w=-])"
    r'(?: (?P<argument>"[^"\n]*"|[\w.]+[<>]?=[^\s,:;]*[^\s,:;.]))?',
    re.MULTILINE,
)
# A dict has no lines, and the file that stands for a frame has no folder that the caller knows.
_PLACE = re.compile(r"<stdin>(?::\d+)*: |^--set: ", re.MULTILINE)


def in_python(message: str) -> str:
    """Drop the places that mean nothing to the caller, and turn commands and flags into calls."""
    message = re.sub(rf"{_private_prefix()}files-\w+/", "", _PLACE.sub("", message))
    return _ADVICE.sub(_advice_or_command, message)


def page_in_python(page: str) -> str:
    """Turn the commands that a report's page offers into calls."""
    return re.sub(
        r"(?<=<pre><code>)[^<]*",
        lambda found: html.escape(in_python(html.unescape(found[0]))),
        page,
    )


def _private_prefix() -> str:
    return re.escape(str(Path(tempfile.gettempdir(), "heatsweep-")))


def _advice_or_command(found: re.Match[str]) -> str:
    try:
        return _advice(found)
    except ValueError:  # the command has more than a call can say
        return found[0]


def _advice(found: re.Match[str]) -> str:
    if found["line"] or found["quoted"]:
        call = _as_call(found["line"] or found["quoted"])
        if found["quoted"]:
            return f"`{call}`"
        if ".report(" in call:  # it follows the line that makes the result
            return found["indent"] + "result" + call[call.rindex(".report(") :]
        return f"{found['indent']}result = {call}"
    if found["verb"]:
        return _as_resume(found["resumed"]) if found["verb"] == "submit" else found[0]
    if found["key"]:
        return f"set={ {found['key']: _value(found['value'])}!r}"
    if found["partial"]:
        return "heatsweep.open(path, partial=True) takes"
    name = _RENAMED.get(found["flag"], found["flag"].replace("-", "_"))
    if found["argument"]:
        return name + "=" + repr(found["argument"].strip('"'))
    return name if found.string.startswith(":", found.end()) else f"{name}=..."


def _as_resume(arguments: str) -> str:
    path, *words = shlex.split(arguments)
    sbatch = [word.removeprefix("--sbatch=") for word in words if word.startswith("--sbatch=")]
    pairs = [word for word in words if not word.startswith("--sbatch=")]
    options = [f"{flag[2:]}={value!r}" for flag, value in zip(pairs[::2], pairs[1::2], strict=True)]
    options += [f"sbatch={sbatch!r}"] if sbatch else []
    return f"heatsweep.Submission({path!r}).resume({', '.join(options)})"


def _value(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text  # which the program reads as --set does


def _as_call(command: str) -> str:
    words = shlex.split(command)
    name, *rest = words[words.index("heatsweep") + 1 :]  # the environment is this process's too
    subject = "" if name == "paper" else rest.pop(0)
    flags: dict[str, list[str]] = {}
    for flag, value in zip(rest[::2], rest[1::2], strict=True):
        flags.setdefault(flag.removeprefix("--"), []).append(value)
    flags.pop("<", None)
    files = dict(each.split("=", 1) for each in flags.pop("file", []))
    settings = dict(each.split("=", 1) for each in flags.pop("set", []))
    out = flags.pop("out", [""])[-1]
    if out and not re.match(_private_prefix(), out):
        flags["out"] = [out]
    if subject.startswith("--") or not all(re.fullmatch(_FLAGS, flag) for flag in flags):
        raise ValueError(command)

    arguments = ["spec" if subject in ("-", "SPEC") else repr(subject)] if name == "run" else []
    for flag, values in flags.items():
        typed = [int(each) for each in values] if flag == "figure" else values
        arguments.append(f"{_RENAMED.get(flag, flag)}={typed if len(typed) > 1 else typed[0]!r}")
    if settings:
        overrides = {key: _value(files.get(text, text)) for key, text in settings.items()}
        arguments.append(f"set={overrides!r}")
    function = f"open({subject!r}).report" if name == "report" else name
    return f"heatsweep.{function}({', '.join(arguments)})"
