"""The JSON of `lookup`, `check`, `size` and `endplate`. Numbers are unrounded."""

import math
from collections.abc import Iterable

from tablegen.catalog.rules import Rules, Size
from tablegen.design.check import Check
from tablegen.design.endplate import EndPlate
from tablegen.design.lookup import Lookup
from tablegen.design.permission import Breach
from tablegen.design.resistance import force_unit
from tablegen.design.sizing import Sizing
from tablegen.design.steps import Verification
from tablegen.export.verdict import to_verify
from tablegen.numbers import Language
from tablegen.wording import Message

Json = dict[str, object]


def lookup_json(result: Lookup, lang: Language = "en") -> Json:
    table = result.interpolated
    cells = [
        {"quantity": reading.quantity, **cell._asdict()}
        for reading in table.readings
        for cell in reading.cells
    ]
    return {
        "schema": 1,
        **_bearing(result),
        "interpolated": {
            "sigma_Rd": table.sigma_Rd,
            "F_Rd": table.F_Rd,
            "alpha": table.alpha,
            "u": table.u,
            "cells": cells,
        },
        "quantities": {step.name: step.value for step in result.further if step.label},
        "longest_piece": result.longest_piece._asdict() if result.longest_piece else None,
        "permitted": result.permitted,
        "breaches": breaches_json(result.breaches, lang),
        "nearest": size_json(result.nearest) if result.nearest else None,
        "other_thicknesses": list(result.other_thicknesses),
        "warnings": messages_json(result.warnings, lang),
        "to_verify": _to_verify(result, lang),
    }


def check_json(result: Check, lang: Language = "en") -> Json:
    duties = {"to_verify": _to_verify(result, lang)}
    return lookup_json(result.bearing, lang) | duties | outcome_json(result, lang)


def outcome_json(result: Check, lang: Language) -> Json:
    """What the actions add to a lookup."""
    return {
        "passed": result.passed,
        "status": result.status,
        "utilisation": finite(result.utilisation),
        "governing": governing.name if (governing := result.governing) else None,
        "load": result.actions.load,
        "deflection": result.deflection,
        "combination": parts._asdict() if (parts := result.actions.combination) else None,
        "checks": [_verification(each) for each in result.verifications],
        "forces": [{"name": step.symbol, "value": step.value, "unit": step.unit} for step in result.forces],
        "warnings": messages_json(result.warnings, lang),
        "notes": messages_json(result.notes, lang),
    }


def sizing_json(result: Sizing, lang: Language = "en") -> Json:
    return {
        "schema": 1,
        "max_width": result.max_width,
        "max_length": result.max_length,
        "step": result.step,
        "options": [_bearing(option.bearing) | outcome_json(option, lang) for option in result.options],
        "warnings": messages_json(result.warnings, lang),
        "omitted": [
            {"product": product, "variant": variant, "message": reason.text(lang)}
            for product, variant, reason in result.omissions
        ],
    }


def endplate_json(result: EndPlate, lang: Language = "en") -> Json:
    return {
        "schema": 1,
        **_product(result.rules),
        "h_e": result.layer.length,
        "b_e": result.layer.width,
        **{
            key: getattr(result, key)
            for key in ("case", "z0", "F", "h_m", "one_row", "S", "sigma_Ed", "sigma_Rd")
        },
        "passed": result.passed,
        "status": result.status,
        "utilisation": finite(result.utilisation),
        "permitted": not result.breaches,
        "breaches": breaches_json(result.breaches, lang),
        "warnings": messages_json(result.warnings, lang),
        "notes": messages_json(result.notes, lang),
        "to_verify": _to_verify(result, lang),
    }


def messages_json(messages: Iterable[Message], lang: Language) -> list[Json]:
    """Scripts tell the kinds apart by `rule`, whatever the language."""
    return [
        {"rule": each.key.split(".")[1].replace("_", "-"), "message": each.text(lang)} for each in messages
    ]


def _product(rules: Rules) -> Json:
    product = rules.product
    return {
        "product": product.id,
        "basis": rules.basis.name,
        "variant": rules.variant_id,
        "inferred": product.inferred,
        "unconfirmed": product.unconfirmed,
        "concept": product.concept,
    }


def size_json(size: Size) -> Json:
    is_round = size.shape == "round"
    return {
        "shape": size.shape,
        "width": None if is_round else size.width,
        "length": size.length,
        "diameter": size.width if is_round else None,
        "thickness": size.thickness,
        "elements": size.elements,
        "holes": size.holes,
        "hole": size.hole_diameter,
    }


def _bearing(result: Lookup) -> Json:
    values = {key: getattr(result, key) for key in ("S", "sigma_Rd", "F_Rd", "alpha", "alpha_length", "u")}
    return {
        **_product(result.rules),
        **size_json(result.size),
        **values,
        "force_unit": force_unit(result.size),
    }


def _verification(each: Verification) -> Json:
    return {
        "name": each.name,
        "status": each.status,
        "demand": each.demand,
        "resistance": each.resistance,
        "unit": each.unit or None,
        "utilisation": finite(each.utilisation),
    }


def breaches_json(breaches: Iterable[Breach], lang: Language) -> list[Json]:
    return [
        {
            "limit": limit.text(lang) if limit else None,
            "message": reason.text(lang),
            "source": source.text(lang),
        }
        for reason, source, limit in breaches
    ]


def _to_verify(result: Lookup | Check | EndPlate, lang: Language) -> list[str]:
    return [duty.text(lang) for duty in to_verify(result)]


def finite(value: float | None) -> float | None:
    """JSON has no infinity, which is the utilisation where nothing resists."""
    return value if value is not None and math.isfinite(value) else None
