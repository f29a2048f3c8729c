"""Tables and columns of pandas, polars and Arrow, as arrays in which each number keeps its type.

This module recognises them by their attributes, so that it need import none of those libraries.
"""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments

# A decimal with fewer digits than this bound has is read back from its float as itself.
_SHORT = 10**13


def column_names(table: Any) -> list[Any] | None:
    """It is None for anything but a table."""
    if not hasattr(type(table), "columns"):
        return None
    return list(table.column_names if hasattr(type(table), "column_names") else table.columns)


def _columns(table: Any) -> list[Any]:
    if hasattr(type(table), "iloc"):
        return [column for _, column in table.items()]
    return list(table.columns if hasattr(type(table), "column_names") else table)


def rows_of(table: Any) -> Any:
    """The rows of a table, whose own iteration gives columns. Anything else is left as it is."""
    if column_names(table) is None:
        return table
    return list(zip(*map(values_of, _columns(table)), strict=True))


def values_of(column: Any) -> list[Any]:
    """Arrow's scalars equal only those of their own type, so they become Python's."""
    return [it.as_py() if hasattr(it, "as_py") else it for it in column]


def is_missing(value: Any) -> bool:
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return bool(value != value)


def has_large(array: NDArray[Any]) -> bool:
    """Whether a float may have rounded one of these numbers, if it was an integer."""
    return bool((np.abs(array.astype(np.float64)) >= 2**53).any())


def numbers_of(name: str, data: Any) -> NDArray[Any]:
    """An array of real numbers, with NaN for missing ones. Mixed types are held as objects.

    So are Decimals, Fractions and longdoubles that no float stands for. See `refuse_finer`.
    """
    array = _array(name, data)
    if array.dtype == object or (array.dtype.kind == "f" and array.itemsize > 8):
        plain = [_plain(name, value) for value in array.flat]
        return np.array(plain, object).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"`{name}` must hold real numbers")
    return array


def _array(name: str, data: Any) -> NDArray[Any]:
    if isinstance(data, list | tuple):
        types = set(map(type, data))
        if types == {float}:
            return np.array(data)
        # Looking for masks takes longer than a small test does, so the usual types are let through.
        if not types <= {float, int, np.ndarray}:
            _arguments.refuse_masks(name, data)
        if types and all(hasattr(it, "__len__") and it not in (str, bytes) for it in types):
            return _stacked([_array(name, row) for row in data])
        array = np.asarray(data)
        # NumPy gives a list one type, which may round its integers or widen its narrow floats.
        is_mixed = array.dtype.kind == "f" and len(types) > 1
        if is_mixed and (not types <= {float, int} or has_large(array)):
            return np.array(data, object)
        return np.array(data, object) if types == {int} and array.dtype.kind == "f" else array
    if column_names(data):
        return _stacked([_array(name, column) for column in _columns(data)]).T
    if type(data) is not np.ndarray:
        _arguments.refuse_masks(name, data)
    dtype = getattr(getattr(data, "dtype", None), "numpy_dtype", None)
    if dtype is not None and dtype.kind == "f":
        return np.asarray(data.to_numpy(dtype, na_value=np.nan))
    array = np.asarray(data)
    # A column of integers becomes floats if it has a null.
    if array.dtype == np.float64 and array is not data and array.ndim == 1 and has_large(array):
        return np.array(values_of(data), object)
    return array


def _stacked(rows: list[NDArray[Any]]) -> NDArray[Any]:
    array = np.array(rows)
    widths = {row.itemsize for row in rows if row.dtype.kind == "f"}
    integers = [row for row in rows if row.dtype.kind in "iu"]
    if array.dtype.kind == "f" and widths <= {array.itemsize} and not any(map(has_large, integers)):
        return array
    if array.dtype.kind not in "fO":
        return array
    return np.array([value for row in rows for value in row.flat], object).reshape(array.shape)


def _plain(name: str, value: Any) -> Any:
    """The value as an int or a float, if that loses nothing, and otherwise as a Fraction."""
    if isinstance(value, int | float | np.integer | np.float16 | np.float32):
        return value
    if isinstance(value, np.bool_):
        return int(value)
    if not isinstance(value, numbers.Real | Decimal):
        if np.ndim(value) == 0 and is_missing(value):
            return math.nan
        raise TypeError(f"`{name}` must hold real numbers")
    is_widened = isinstance(value, np.floating) and float(value) == value
    if is_widened or is_missing(value) or abs(value) == math.inf:
        return float(value)
    exact = Fraction(str(value))
    if exact.denominator == 1:
        return exact.numerator
    digits = Decimal(exact.numerator) / exact.denominator
    is_short = digits == exact and len(digits.normalize().as_tuple().digits) <= 13
    is_simple = abs(exact.numerator) * exact.denominator < _SHORT
    return float(exact) if is_simple or (is_short and abs(digits.adjusted()) < 300) else exact


def refuse_finer(name: str, array: NDArray[Any]) -> None:
    if array.dtype == object and any(isinstance(value, Fraction) for value in array.flat):
        raise ValueError(
            f"`{name}` has a number with more digits than a float holds, and rounding it could "
            "make false ties. If those digits do not matter, convert it with `.astype(float)`"
        )


def decimal(name: str, value: object) -> float:
    """One real number. A float32 is read as the decimal that it prints as."""
    number = _arguments.real(name, value)
    return float(str(value)) if isinstance(value, np.floating) else number
