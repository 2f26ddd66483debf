"""The reference page of all settings: ``python -m insurisk.study.reference > docs/settings.md``."""

import json
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from insurisk.study import analyses, sources
from insurisk.study.base import Settings
from insurisk.study.schema import Compute, PanelSettings, Study

_INTRODUCTION = """# Settings

A study is one YAML file. Unknown keys are refused, and all mistakes are reported at once. Amounts are in
millions of the panel's currency, and returns are decimals. Write `true` and `false`; codes such as `000627`
stay text.

This page is generated from the schema by `python -m insurisk.study.reference > docs/settings.md`.
"""
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def _choices(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return list(dict.fromkeys(choice for part in get_args(annotation) for choice in _choices(part)))


def _row(name: str, field: FieldInfo) -> str:
    extra = field.json_schema_extra
    assert isinstance(extra, dict)
    empty = field.default_factory or field.default in (None, "", [], {})
    default = (
        "required"
        if field.is_required() and name != "name"
        else ""
        if empty or field.is_required()
        else f"`{json.dumps(field.default, default=str)}`"
    )
    bounds = [
        f"{word} {getattr(rule, key):,}"
        for rule in field.metadata
        for key, word in _BOUNDS.items()
        if hasattr(rule, key)
    ]
    choices = ", ".join(f"`{choice}`" for choice in _choices(field.annotation))
    allowed = f" Range: {', '.join(bounds)}." if bounds else f" Values: {choices}." if choices else ""
    return f"| `{name}` | {extra['unit']} | {default.replace(chr(34), '')} | {field.description}{allowed} |"


def _section(title: str, model: type[Settings]) -> str:
    rows = [_row(name, field) for name, field in model.model_fields.items()]
    return "\n".join(
        [
            f"## {title}\n",
            f"{model.__doc__}\n",
            "| Setting | Unit | Default | Meaning |",
            "|---|---|---|---|",
            *rows,
            "",
        ]
    )


def reference() -> str:
    sections: list[tuple[str, type[Settings]]] = [
        ("Study", Study),
        ("`compute`", Compute),
        ("A panel", PanelSettings),
    ]
    sections += [
        ("`data`: your files", sources.Files),
        ("A file", sources.File),
        ("A firm", sources.Firm),
        ("A `download`", sources.Download),
    ]
    built_in: dict[str, type[Settings]] = {
        "simulated": sources.Simulated,
        "China": sources.China,
        "South Africa": sources.SouthAfrica,
        "United States": sources.UnitedStates,
    }
    sections += [(f"`data`: {name}", model) for name, model in built_in.items()]
    for name, field in PanelSettings.model_fields.items():
        if isinstance(field.annotation, type) and field.annotation.__module__ == analyses.__name__:
            sections.append((f"`{name}`", field.annotation))
    sections.append(("An episode", analyses.Episode))
    return "\n".join([_INTRODUCTION, *(_section(title, model) for title, model in sections)])


if __name__ == "__main__":
    print(reference(), end="")
