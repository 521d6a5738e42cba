<w:ftr xmlns:w="{{ namespaces.w }}">
<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>
<w:r><w:t>{{ book.code }} · Edition {{ edition.label }}{% if edition.valid_from %} · valid from {{ edition.valid_from.isoformat }}{% endif %}{% if compared_with %} · changes since {{ compared_with.label }}{% endif %}{% if roles %} · only for {{ roles|join:", "|truncatechars:90 }}{% endif %}</w:t><w:br/><w:t>Uncontrolled when printed{% if book.caution %} · {{ book.caution }}{% endif %}</w:t><w:tab/></w:r>
<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>
</w:p>
</w:ftr>
