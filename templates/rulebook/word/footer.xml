<w:ftr xmlns:w="{{ namespaces.w }}">
<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>
<w:r><w:t>{{ book.code }} · {% blocktranslate with label=edition.label %}Edition {{ label }}{% endblocktranslate %}</w:t>
{% if edition.valid_from %}<w:t xml:space="preserve"> · {% blocktranslate with day=edition.valid_from.isoformat %}valid from {{ day }}{% endblocktranslate %}</w:t>{% endif %}
{% if compared_with %}<w:t xml:space="preserve"> · {% blocktranslate with label=compared_with.label %}changes since {{ label }}{% endblocktranslate %}</w:t>{% endif %}
{% if roles %}<w:t xml:space="preserve"> · {% blocktranslate with names=roles|join:", "|truncatechars_html:90 %}only for {{ names }}{% endblocktranslate %}</w:t>{% endif %}
<w:br/><w:t>{% translate "Uncontrolled when printed" %}{% if book.caution %} · {{ book.caution }}{% endif %}</w:t><w:tab/></w:r>
<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>
</w:p>
</w:ftr>
