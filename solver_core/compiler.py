"""How kernels are compiled and cached."""

import zlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.types import unliteral

Function = TypeVar("Function", bound=Callable[..., Any])

# No NaN and no signed zero lets the minimum of two rows vectorise. Sums keep their order.
_OPTIONS: dict[str, Any] = {
    "cache": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"nnan", "nsz"},
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile a function that may allocate arrays."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """Compile a function that allocates nothing, so that its slices need no reference counts."""
    return _compile(function, _nrt=False)


def inner(function: Function) -> Function:
    """A lean kernel that Python must not call: it has no entry point, which is slow to compile."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def allocating_inner(function: Function) -> Function:
    """As `inner`, for a function that allocates arrays."""
    return _compile(function, no_cpython_wrapper=True)


def _compile(function: Function, **options: Any) -> Function:
    # Numba's cache notices a change in a function's own file, but not in what it imports. The
    # cache is named after the function, so the imports' fingerprint goes into the name. For this to
    # reach through a file, define a kernel below those that it calls.
    imported = [
        getattr(value, "fingerprint", value)
        for name, value in sorted(function.__globals__.items())
        if name in function.__code__.co_names
        and (isinstance(value, int | float | np.dtype) or hasattr(value, "fingerprint"))
    ]
    code = function.__code__
    own = (code.co_code, code.co_names, [c for c in code.co_consts if isinstance(c, int | float)])
    fingerprint = zlib.crc32(repr((imported, own)).encode())
    function.__qualname__ += f"_{fingerprint:08x}"
    compiled: Any = numba.njit(**(_OPTIONS | options))(function)
    compiled.fingerprint = fingerprint
    # Left alone, Numba compiles a kernel anew for each constant that another passes to it.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, names: resolve(tuple(map(unliteral, args)), names)
    _forgive_stale_index(compiled._cache._cache_file)
    return cast(Function, compiled)


def _forgive_stale_index(cache_file: Any) -> None:
    """Numba unpickles an index before it checks its age, and fails if a class has since moved."""
    load = cache_file._load_index

    def load_unless_stale() -> Any:
        try:
            return load()
        except (AttributeError, ImportError):
            return {}

    cache_file._load_index = load_unless_stale
