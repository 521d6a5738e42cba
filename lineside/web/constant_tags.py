"""Django's `translate` and `static`, which work out a constant once. A page has dozens of them."""

from collections.abc import Hashable

from django.template import Context, Library, Node
from django.template.base import FilterExpression, Parser, Token, Variable
from django.templatetags.i18n import TranslateNode, do_translate
from django.templatetags.static import do_static
from django.utils.translation import gettext

register = Library()


class Kept(Node):
    child_nodelists = ()

    def __init__(self, node: Node) -> None:
        self.node, self.kept = node, dict[Hashable, str]()

    def key(self, context: Context) -> Hashable:
        return context.autoescape

    def render(self, context: Context) -> str:
        if (text := self.kept.get(key := self.key(context))) is None:
            text = self.kept[key] = self.node.render(context)
        return text


class KeptByWording(Kept):
    def __init__(self, node: TranslateNode) -> None:
        super().__init__(node)
        self.message = node.filter_expression.var.literal.replace("%", "%%")  # as the catalogues have it

    def key(self, context: Context) -> Hashable:
        return context.autoescape, gettext(self.message)


@register.tag
def translate(parser: Parser, token: Token) -> Node:
    node = do_translate(parser, token)
    is_constant = _is_constant(node.filter_expression) and not (node.asvar or node.message_context)
    return KeptByWording(node) if is_constant else node


@register.tag
def static(parser: Parser, token: Token) -> Node:
    node = do_static(parser, token)
    return Kept(node) if _is_constant(node.path) and not node.varname else node


def _is_constant(expression: FilterExpression) -> bool:
    value = expression.var.literal if isinstance(expression.var, Variable) else expression.var
    return isinstance(value, str) and not expression.filters
