"""The arguments of the exact tests, checked and converted to what the Rust code reads."""

import math
import numbers
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments

Floats: TypeAlias = NDArray[np.float64]
Strata: TypeAlias = tuple[Iterable[Hashable], Iterable[Hashable]]
Statistic: TypeAlias = Callable[..., ArrayLike]
# An integer, or a float with the width of its own type.
Scalar: TypeAlias = int | tuple[float, int]

# The Rust code holds integers exactly if their magnitude is below this.
_INTEGER_LIMIT = 2**84
_LARGEST_EXACT = 2**53


class DataColumn(NamedTuple):
    values: Floats | NDArray[np.int64] | list[Scalar]
    bits: int  # The width of the floats as they were given.


class TestRequest(NamedTuple):
    test: str
    method: str
    alternative: str
    two_sided: str
    nan_policy: str
    samples: int | None
    seed: int
    strata: tuple[list[int], list[int]] | None
    slices: int | None
    statistic: Callable[[int, Floats, Floats], Floats] | None


def read(name: str, data: ArrayLike, *, needs_only_order: bool) -> NDArray[Any]:
    """Convert the data to an array. Each number keeps its type, which affects what ties."""
    types = set(map(type, data)) if isinstance(data, list | tuple) else {type(data)}
    # Looking for masks takes longer than a small test does, so the usual types are let through.
    if not types <= {float, int, np.ndarray}:
        _arguments.refuse_masks(name, data)
    array = np.asarray(data)
    if array.dtype.kind == "f" and isinstance(data, list | tuple):
        # NumPy gives a list one type, which may round its integers or widen its narrow floats.
        is_mixed = len(types) > 1 and not types.isdisjoint((np.float16, np.float32))
        if is_mixed or (not types <= {float, np.ndarray} and _has_large(array)):
            array = np.array(data, dtype=object)
    if array.dtype.kind not in "biufO" or (
        array.dtype == object and not all(map(_arguments._is_real, array.flat))
    ):
        raise TypeError(f"`{name}` must hold real numbers")
    if not needs_only_order and (
        array.dtype == object or (array.dtype.kind in "iu" and _has_large(array))
    ):
        # This refuses an integer that a float would round.
        _arguments.floats(name, array, array.ndim)
    return array


def _has_large(array: NDArray[Any]) -> bool:
    return bool((np.abs(array.astype(np.float64)) >= _LARGEST_EXACT).any())


def column(array: NDArray[Any]) -> DataColumn:
    if array.dtype.kind == "f":
        return DataColumn(np.array(array, np.float64, order="C").reshape(-1), 8 * array.itemsize)
    if array.dtype == object or (not np.can_cast(array.dtype, np.int64) and _has_large(array)):
        return DataColumn([_scalar(value) for value in array.flat], 64)
    return DataColumn(np.array(array, np.int64, order="C").reshape(-1), 64)


def _scalar(value: Any) -> Scalar:
    if isinstance(value, numbers.Integral) and not _is_huge(value):
        return int(value)
    return float(value), 8 * value.itemsize if isinstance(value, np.floating) else 64


def _is_huge(value: object) -> bool:
    return isinstance(value, int) and abs(value) >= _INTEGER_LIMIT


def has_huge_integers(arrays: list[NDArray[Any]]) -> bool:
    return any(array.dtype == object and any(map(_is_huge, array.flat)) for array in arrays)


def with_small_integers(arrays: list[NDArray[Any]], *, subtract: bool) -> list[NDArray[Any]]:
    """Replace integers that are too large for the Rust code, without changing a rank test.

    Each finite value becomes the dense rank of its magnitude, with its original sign. With
    `subtract`, that is done to x - y, and y becomes 0.
    """
    exact = [np.vectorize(_exact, [object])(array) for array in arrays]
    if subtract and exact[0].shape == exact[1].shape:
        exact = [np.vectorize(_difference, [object])(*exact), np.zeros(exact[1].shape, object)]
    finite = {abs(value) for array in exact for value in array.flat if not isinstance(value, float)}
    places = {magnitude: place for place, magnitude in enumerate(sorted(finite | {0}))}

    def signed_place(value: Fraction | float) -> float:
        if isinstance(value, float):
            return value
        return places[value] if value >= 0 else -places[-value]

    return [np.vectorize(signed_place, [float])(array) for array in exact]


def _exact(value: Any) -> Fraction | float:
    """A fraction, or a float if the value is not finite."""
    if isinstance(value, numbers.Integral):
        return Fraction(int(value))
    return Fraction(str(value)) if math.isfinite(value) else float(value)


def _difference(x: Fraction | float, y: Fraction | float) -> Fraction | float:
    if isinstance(x, float) or isinstance(y, float):
        # A finite value does not matter beside one that is not, and may be too large for a float.
        return (x if isinstance(x, float) else 0.0) - (y if isinstance(y, float) else 0.0)
    return x - y


def along_axis(arrays: list[NDArray[Any]], axis: int) -> list[NDArray[Any]]:
    """The arrays with this axis last, and with their other axes broadcast against each other."""
    dimensions = max(array.ndim for array in arrays)
    if dimensions == 0:
        raise ValueError("the data must have at least 1 dimension")
    axis = _arguments.whole("axis", axis, least=-dimensions, most=dimensions - 1)
    moved = [np.moveaxis(it[(None,) * (dimensions - it.ndim)], axis, -1) for it in arrays]
    try:
        shape = np.broadcast_shapes(*(array.shape[:-1] for array in moved))
    except ValueError:
        shapes = " and ".join(str(array.shape) for array in arrays)
        raise ValueError(f"the shapes {shapes} do not match apart from `axis`") from None
    if 0 in shape:
        raise ValueError("the data is empty")
    return [np.broadcast_to(array, shape + array.shape[-1:]) for array in moved]


def square(name: str, data: ArrayLike) -> NDArray[Any]:
    """Read a square matrix, or a condensed vector of its upper triangle, as a flat array."""
    array = read(name, data, needs_only_order=False)
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        return array.reshape(-1)
    rows = (1 + math.isqrt(1 + 8 * array.size)) // 2
    if array.ndim != 1 or array.size == 0 or math.comb(rows, 2) != array.size:
        raise ValueError(
            f"`{name}` has shape {array.shape}, but must be square, "
            "or a condensed vector of n(n - 1)/2 distances"
        )
    matrix = np.zeros((rows, rows), array.dtype)
    upper = np.triu_indices(rows, 1)
    matrix[upper] = matrix.T[upper] = array
    return matrix.reshape(-1)


def _is_pandas(value: object, class_name: str) -> bool:
    # If pandas has not been imported, nothing can be one of its objects.
    return isinstance(value, getattr(sys.modules.get("pandas"), class_name, ()))


def matched_by_label(a: Any, b: Any) -> tuple[Any, Any]:
    """Align two DataFrames by label, if all four axes hold the same unique labels."""
    if not (_is_pandas(a, "DataFrame") and _is_pandas(b, "DataFrame")):
        return a, b
    axes = [*a.axes, *b.axes]
    if not all(axis.is_unique and set(axis) == set(a.index) for axis in axes):
        return a, b
    return a.reindex(columns=a.index), b.reindex(index=a.index, columns=a.index)


def warn_of_reordered_labels(data: Mapping[str, Any], stacklevel: int) -> None:
    """Warn about pandas objects that are paired by position, when their labels say otherwise."""
    labelled = [
        it for it in data.items() if _is_pandas(it[1], "Series") or _is_pandas(it[1], "DataFrame")
    ]
    for name, other in labelled[1:]:
        first_name, first = labelled[0]
        for ours, theirs, selection in zip(
            first.axes,
            other.axes,
            [f"{first_name}.index", f":, {first_name}.columns"],
            strict=False,
        ):
            if not ours.equals(theirs) and len(ours) == len(theirs) and set(ours) == set(theirs):
                warnings.warn(
                    f"`{first_name}` and `{name}` have the same labels in different orders, but "
                    f"are paired by position: pass {name}.loc[{selection}] to pair them by label",
                    stacklevel=stacklevel + 1,
                )
                return


def _is_missing(label: object) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas is not None and (label is pandas.NA or label is pandas.NaT):
        return True
    return isinstance(label, float | np.floating) and math.isnan(label)


def numbered_strata(strata: Strata) -> tuple[list[int], list[int]]:
    try:
        x_labels, y_labels = map(list, strata)
    except (TypeError, ValueError):
        raise ValueError("`strata` must be a pair: the labels of x, and the labels of y") from None
    _arguments.refuse_masks("strata", [x_labels, y_labels])
    numbers_of = {label: at for at, label in enumerate(dict.fromkeys(x_labels + y_labels))}
    if any(map(_is_missing, numbers_of)):
        raise ValueError("`strata` has a NaN or a missing value for a label")
    return [numbers_of[it] for it in x_labels], [numbers_of[it] for it in y_labels]


def on_blocks(statistic: Statistic) -> Callable[[int, Floats, Floats], Floats]:
    """Wrap the caller's statistic, so that it takes flat arrays of concatenated rearrangements."""
    if not callable(statistic):
        raise TypeError("`statistic` must be a function of x, y and axis")

    def evaluate(rows: int, x: Floats, y: Floats) -> Floats:
        values = np.asarray(statistic(x.reshape(rows, -1), y.reshape(rows, -1), axis=-1))
        if values.dtype.kind not in "biuf":
            raise TypeError("`statistic` must return real numbers")
        if values.shape != (rows,):
            raise ValueError(
                "`statistic` must return one number for each row of x and y, by reducing over "
                f"`axis`, but returned shape {values.shape} and not {(rows,)}"
            )
        return values.astype(np.float64)

    return evaluate
