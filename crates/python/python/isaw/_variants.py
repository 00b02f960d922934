"""The ways to say which alleles are meant, brought to the one form that Rust takes."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _arguments, _columns, _native
from ._arguments import wrong_type
from ._ranges import Selection

# The columns of VCF, each with the other titles that it may have.
_VCF_TITLES = {
    "CHROM": ("CHROMOSOME", "CHR"),
    "POS": ("POSITION",),
    "ID": (),
    "REF": (),
    "ALT": (),
    "QUAL": (),
    "FILTER": (),
    "INFO": (),
    "FORMAT": (),
}


@dataclass(frozen=True)
class Variants:
    """A VCF file, the text of one, or the ranges whose every substitution is meant."""

    file: str | None = None
    text: bytes | None = None
    ranges: Selection | None = None
    sample: str | None = None
    passing: bool = False
    haplotypes: bool = False
    skip_missing: bool = False


def of(
    vcf: object, sample: str | None, passing: bool, haplotypes: bool, skip_missing: bool
) -> Variants:
    if sample is not None and not isinstance(sample, str):
        raise wrong_type("sample", "a str", sample)
    file = text = None
    if isinstance(vcf, str | bytes | os.PathLike):
        file = _arguments.path("vcf", vcf)
    elif isinstance(vcf, Mapping):
        text = _as_vcf(vcf)
    elif hasattr(vcf, "columns"):
        # narwhals takes a while to import, and only frames need it.
        from . import _frames

        text = _as_vcf(_frames.as_table(_frames.wrap(vcf)))
    else:
        raise wrong_type("vcf", "a path, a table or a frame", vcf)
    return Variants(file, text, None, sample, bool(passing), bool(haplotypes), bool(skip_missing))


def _as_vcf(table: Mapping[Any, Any]) -> bytes:
    """The table as a file, so that one reader checks both. Row 0 is on line 2."""
    given = {str(title).lstrip("#").upper(): title for title in table}
    name, start, _ = _native.RANGE_TITLES
    found: dict[str, Any] = {
        title: next((table[given[key]] for key in (title, *others) if key in given), None)
        for title, others in _VCF_TITLES.items()
    }
    if found["POS"] is not None:
        found["POS"] = _columns.positions("POS", found["POS"])
    elif start in table and name in table:
        # These are isaw's own rows, which count from 0.
        found["POS"] = _columns.positions(start, table[start]) + 1
        if found["CHROM"] is None:
            found["CHROM"] = table[name]
    if any(found[title] is None for title in ("CHROM", "POS", "REF", "ALT")):
        raise KeyError(f"the columns are {list(table)}, without CHROM, POS, REF and ALT")
    titles = list(table)
    samples = titles[titles.index(given["FORMAT"]) + 1 :] if "FORMAT" in given else []
    rows = len(found["REF"])
    columns = [[None] * rows if column is None else column for column in found.values()]
    columns += [table[sample] for sample in samples]
    if any(len(column) != rows for column in columns):
        raise ValueError("the columns of vcf differ in length")
    lines = [
        ["#CHROM", *list(found)[1:], *samples],
        *zip(*map(_columns.as_list, columns), strict=True),
    ]
    return "".join("\t".join(map(_cell, line)) + "\n" for line in lines).encode()


def _cell(value: object) -> str:
    if _columns.is_missing(value):
        return "."
    if hasattr(value, "__len__") and not isinstance(value, str | bytes):
        # Readers of VCF give the alleles of ALT, and the names of FILTER, as lists.
        return ",".join(map(_cell, value)) or "."  # type: ignore[call-overload]
    cell = _columns.name(value) or str(value)
    if any(mark in cell for mark in "\t\n\r"):
        raise ValueError(f"the cell {cell!r} of vcf holds a tab or a line end")
    return cell
