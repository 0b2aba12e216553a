"""Everything that a program can be written against, as names under headings.

After a release, keep its interface: `python -m tests.pdsc.interface > tests/pdsc/released.json`.
"""

import inspect
import json

import typer

import pdsc
from pdsc.cli import app
from services.api.app import create_app
from services.api.context import Service
from services.settings import Settings


def interface():
    return dict([*_http(), *_commands(typer.main.get_command(app), "pdsc"), *_python()])


def _http():
    document = create_app(Service(Settings(redis_url="redis://127.0.0.1:1"), {})).openapi()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            names = [operation["operationId"], *operation["responses"]]
            for parameter in operation.get("parameters", []):
                names += _with_choices(parameter["name"], parameter["schema"])
            yield f"{method.upper()} {path}", names
    for name, model in document["components"]["schemas"].items():
        fields = model.get("properties", {}).items()
        yield f"schema {name}", [word for field in fields for word in _with_choices(*field)]


def _with_choices(name, schema):
    return [name, *(f"{name}={choice}" for choice in schema.get("enum", []) if choice)]


def _commands(command, name):
    yield name, [flag for each in command.params for flag in each.opts + each.secondary_opts]
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{name} {word}")


def _python():
    yield "pdsc.__all__", pdsc.__all__
    methods = [each for name, each in vars(pdsc.Client).items() if name[0] != "_"]
    functions = [each for each in vars(pdsc).values() if inspect.isfunction(each)]
    for function in [*functions, pdsc.Client.__init__, *methods]:
        parameters = enumerate(inspect.signature(function).parameters.values())
        names = [p.name if p.kind == p.KEYWORD_ONLY else f"{n}:{p.name}" for n, p in parameters]
        yield f"{function.__qualname__}()", names


if __name__ == "__main__":
    print(
        json.dumps({heading: " ".join(names) for heading, names in interface().items()}, indent=1)
    )
