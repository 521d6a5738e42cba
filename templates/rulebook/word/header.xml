<w:hdr xmlns:w="{{ namespaces.w }}">
<w:p><w:pPr><w:pStyle w:val="Header"/></w:pPr>
<w:r><w:t>{{ book.title|truncatechars:70 }}</w:t><w:tab/></w:r>
{% if warning %}<w:r><w:rPr><w:b/><w:caps/><w:color w:val="A11D1D"/><w:sz w:val="20"/></w:rPr><w:t>{{ warning }}</w:t></w:r>{% endif %}
</w:p>
</w:hdr>
