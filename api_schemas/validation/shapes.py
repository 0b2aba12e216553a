"""What each field of the models holds, worked out once from their annotations."""

from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import ConfigDict, TypeAdapter
from pydantic.fields import FieldInfo

from api_schemas.instance.fields import InstanceModel

COUNTS = {"seed", "simulated_projects", "mode"}
"""The whole numbers that are not periods, and so are never rounded."""


@dataclass(frozen=True, slots=True)
class Shape:
    kind: Any  # int, float, str, bool, list, dict, Literal or an InstanceModel
    adapter: TypeAdapter[Any]  # checks the clean form, bounds included
    choices: tuple[str, ...]
    item: "Shape | None"


@cache
def shapes_of(model: type[InstanceModel]) -> dict[str, Shape]:
    return {name: _shape(_with_bounds(field)) for name, field in model.model_fields.items()}


@cache
def required_of(model: type[InstanceModel]) -> tuple[str, ...]:
    return tuple(name for name, field in model.model_fields.items() if field.is_required())


@cache
def times_of(model: type[InstanceModel]) -> tuple[str, ...]:
    """The fields that are whole numbers of periods."""
    whole = (name for name, shape in shapes_of(model).items() if shape.kind is int)
    return tuple(name for name in whole if name not in COUNTS)


def _with_bounds(field: FieldInfo) -> Any:
    return Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation


def _shape(annotation: Any) -> Shape:
    bare = annotation
    while get_origin(bare) in (Annotated, Union, UnionType):
        bare = next(option for option in get_args(bare) if option is not NoneType)
    kind = get_origin(bare) or bare
    is_part = isinstance(kind, type) and issubclass(kind, InstanceModel)
    return Shape(
        kind=kind,
        adapter=TypeAdapter(
            annotation, config=None if is_part else ConfigDict(allow_inf_nan=False)
        ),
        choices=get_args(bare) if kind is Literal else (),
        item=_shape(get_args(bare)[0]) if kind is list else None,
    )
