"""The arguments of the exact tests, checked and converted to what the Rust code reads."""

import math
import numbers
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _labels, _tables
from ._tables import has_large

Floats: TypeAlias = NDArray[np.float64]
Strata: TypeAlias = tuple[Iterable[Hashable], Iterable[Hashable]]
Statistic: TypeAlias = Callable[..., ArrayLike]
# An integer, or a float with the width of its own type.
Scalar: TypeAlias = int | tuple[float, int]
# Floats with the width that they were given in, integers, or some of each.
DataColumn: TypeAlias = tuple[Floats, int] | NDArray[np.int64] | list[Scalar]

# The Rust code holds integers exactly if their magnitude is below this.
_INTEGER_LIMIT = 2**84


class TestRequest(NamedTuple):
    test: str
    method: str | None
    alternative: str
    two_sided: str
    nan_policy: str
    tolerance: float | None
    samples: int | None
    seed: int
    strata: tuple[list[int], list[int]] | None
    slices: int | None


def read(name: str, data: ArrayLike, *, needs_only_order: bool) -> NDArray[Any]:
    """Convert the data to an array. Each number keeps its type, which affects what ties."""
    array = _tables.numbers_of(name, data)
    kind = array.dtype.kind
    if not needs_only_order and (kind == "O" or (kind in "iu" and has_large(array))):
        # These refuse the numbers that a float would round.
        _tables.refuse_finer(name, array)
        _arguments.floats(name, array, array.ndim)
    return array


def column(array: NDArray[Any]) -> DataColumn:
    if array.dtype.kind == "f":
        return np.array(array, np.float64, order="C").reshape(-1), 8 * array.itemsize
    if array.dtype == object or (not np.can_cast(array.dtype, np.int64) and has_large(array)):
        return [_scalar(value) for value in array.flat]
    return np.array(array, np.int64, order="C").reshape(-1)


def _scalar(value: Any) -> Scalar:
    if isinstance(value, numbers.Integral) and not _is_huge(value):
        return int(value)
    return float(value), 8 * value.itemsize if isinstance(value, np.floating) else 64


def _is_huge(value: object) -> bool:
    return isinstance(value, Fraction) or (isinstance(value, int) and abs(value) >= _INTEGER_LIMIT)


def has_huge_integers(arrays: list[NDArray[Any]]) -> bool:
    return any(array.dtype == object and any(map(_is_huge, array.flat)) for array in arrays)


def with_small_integers(arrays: list[NDArray[Any]], *, subtract: bool) -> list[NDArray[Any]]:
    """Replace numbers that have too many digits for the Rust code, without changing a rank test.

    Each finite value becomes the dense rank of its magnitude, with its original sign. With
    `subtract`, that is done to x - y, and y becomes 0.
    """
    exact = [np.vectorize(_exact, [object])(array) for array in arrays]
    if subtract and len(exact) == 2 and exact[0].shape == exact[1].shape:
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
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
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


def squares(**matrices: ArrayLike) -> dict[str, NDArray[Any]]:
    """Square matrices, or condensed vectors of upper triangles, as flat arrays in one order."""
    labels = _labels.leading(axis for it in matrices.values() for axis in _labels.axes_of(it))
    return {name: _square(name, data, labels) for name, data in matrices.items()}


def _square(name: str, data: ArrayLike, labels: _labels.Axis) -> NDArray[Any]:
    array = read(name, data, needs_only_order=False)
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        down, across = _labels.orders(name, _labels.axes_of(data), labels)
        return array[down][:, across].reshape(-1)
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


def _index(data: Any, axis: int) -> Any:
    """The labels of a pandas axis that is counted from the end, as broadcasting does."""
    return data.axes[axis] if hasattr(type(data), "iloc") and -axis <= data.ndim else None


def _from_end(axis: int | None, data: Iterable[Any]) -> int:
    if axis is None:
        return -1
    axis = _arguments.whole("axis", axis, least=-sys.maxsize)
    return axis if axis < 0 else axis - max(map(np.ndim, data))


def aligned(data: Mapping[str, Any], axis: int | None, *, is_paired: bool) -> Mapping[str, Any]:
    """Pair the slices of pandas objects by label, and in a paired test their observations too."""
    if len([it for it in data.values() if hasattr(it, "iloc")]) < 2:
        return data
    for along in {-1, -2} - (set() if is_paired else {_from_end(axis, data.values())}):
        orders = _labels.aligned(list(data), [_index(it, along) for it in data.values()])
        data = {
            name: it.take(order, axis=it.ndim + along) if isinstance(order, list) else it
            for (name, it), order in zip(data.items(), orders, strict=True)
        }
    return data


def numbered_strata(
    strata: Strata, data: Mapping[str, Any], axis: int | None
) -> tuple[list[int], list[int]]:
    try:
        both = list(strata)
        labels = [_tables.values_of(it) for it in both]
    except TypeError:
        both = []
    if len(both) != 2 or any(_tables.column_names(it) is not None for it in [strata, *both]):
        raise ValueError(
            "`strata` must be a pair of columns, and not a table: the labels of x, and those of y"
        )
    _arguments.refuse_masks("strata", labels)
    along = _from_end(axis, data.values())
    for at, (name, values) in enumerate(data.items()):
        indexes = [_index(values, along), _index(both[at], -1)]
        order = _labels.aligned([name, f"strata[{at}]"], indexes)[1]
        if isinstance(order, list):
            labels[at] = [labels[at][place] for place in order]
    numbers_of = {label: at for at, label in enumerate(dict.fromkeys(labels[0] + labels[1]))}
    if any(map(_tables.is_missing, numbers_of)):
        raise ValueError("`strata` has a NaN or a missing value for a label")
    return [numbers_of[it] for it in labels[0]], [numbers_of[it] for it in labels[1]]


def evaluate(statistic: Statistic, rows: int, x: Floats, y: Floats) -> Floats:
    """The caller's statistic of each of some rearrangements, which come end to end."""
    values = np.asarray(statistic(x.reshape(rows, -1), y.reshape(rows, -1), axis=-1))
    if values.dtype.kind not in "biuf":
        raise TypeError("`statistic` must return real numbers")
    if values.shape != (rows,):
        raise ValueError(
            "`statistic` must return one number for each row of x and y, by reducing over "
            f"`axis`, but returned shape {values.shape} and not {(rows,)}"
        )
    return values.astype(np.float64)
