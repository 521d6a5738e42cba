"""The values that a form works out for itself."""

import math
from decimal import ROUND_HALF_UP, Decimal

from forms.engine.conditions import Values
from forms.engine.definition import Blank, Form, Formula
from rulebook.languages.saying import say
from rulebook.refusals import Refused

LARGEST = 10**9


def computed(form: Form, blank: Blank, values: Values) -> str:
    """By the first formula whose condition holds, to one decimal. Empty while an operand is."""
    formula = next((each for each in blank.formulas if each.condition.holds(values)), None)
    if formula is None:
        return ""
    if formula.operation == "ticked":
        return ", ".join(key for key in formula.operands if key in values)
    if any(operand in form.blanks and operand not in values for operand in formula.operands):
        return ""
    result = _result(formula, [Decimal(values[each] if each in form.blanks else each) for each in formula.operands])
    if abs(result) >= LARGEST:
        raise Refused(say("it works out at more than a thousand million."))
    return str(result.quantize(Decimal("0.1"), ROUND_HALF_UP) + 0).removesuffix(".0")


def _result(formula: Formula, numbers: list[Decimal]) -> Decimal:
    if formula.operation == "highest":
        result = max(numbers)
    elif formula.operation == "product":
        result = Decimal(math.prod(numbers))
    else:
        result = numbers[0] - sum(numbers[1:])
    return result / Decimal(formula.divided_by)
