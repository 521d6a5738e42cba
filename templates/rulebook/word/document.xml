<w:document{% for prefix, address in namespaces.items %} xmlns:{{ prefix }}="{{ address }}"{% endfor %}><w:body>
{{ logo|safe }}
<w:p><w:pPr><w:pStyle w:val="LinesideIssuer"/></w:pPr><w:r><w:t>{{ book.issuer }}</w:t></w:r></w:p>
{% for line in cover_lines %}<w:p><w:pPr><w:pStyle w:val="LinesideCoverLine"/></w:pPr><w:r><w:t>{{ line }}</w:t></w:r></w:p>
{% endfor %}<w:p><w:pPr><w:pStyle w:val="Title"/></w:pPr><w:r><w:t>{{ book.title }}</w:t></w:r></w:p>
{% if compared_with %}<w:p><w:pPr><w:pStyle w:val="Subtitle"/></w:pPr><w:r><w:t>{% blocktranslate with old=compared_with.label new=edition.label %}Changes from edition {{ old }} to {{ new }}{% endblocktranslate %}</w:t></w:r></w:p>{% endif %}
{% for name, fact in facts %}<w:p><w:pPr><w:pStyle w:val="LinesideFact"/></w:pPr><w:r><w:rPr><w:b w:val="0"/><w:color w:val="5A6068"/></w:rPr><w:t>{{ name }}</w:t></w:r><w:r><w:tab/><w:t>{{ fact }}</w:t></w:r></w:p>
{% endfor %}
{% if translation_warning %}<w:p><w:pPr><w:pStyle w:val="LinesideNotice"/></w:pPr><w:r><w:t>{{ translation_warning }}</w:t></w:r></w:p>{% endif %}
{% if warning %}<w:p><w:pPr><w:pStyle w:val="LinesideNotice"/></w:pPr><w:r><w:t>{{ warning }}</w:t></w:r></w:p>{% endif %}
{% if book.caution %}<w:p><w:pPr><w:pStyle w:val="LinesideCaution"/></w:pPr><w:r><w:t>{{ book.caution }}</w:t></w:r></w:p>{% endif %}
<w:p><w:pPr><w:pStyle w:val="LinesideSmallPrint"/></w:pPr><w:r><w:t>{% translate "Uncontrolled when printed." %} {% translate "Before you rely on this copy, check that its edition is the one in force." %}{% if roles %} {% translate "It holds only the rules for the roles named above, and those for everyone." %}{% endif %} {% if not compared_with %}{% translate "Local instructions that are kept in other books are not in it." %}{% elif body %}{% blocktranslate with old=compared_with.label new=edition.label %}It shows only the rules that changed. Accepting all changes gives the text of {{ new }}; rejecting all gives that of {{ old }}.{% endblocktranslate %}{% else %}{% translate "No rule differs between the two editions." %}{% endif %}</w:t></w:r></w:p>
{% if contents %}<w:p><w:pPr><w:pStyle w:val="LinesideContents"/></w:pPr><w:r><w:t>{% translate "Contents" %}</w:t></w:r></w:p>
{# Only Word knows where its pages break. It fills in their numbers when the list is updated. #}
{% for entry, bookmark in contents %}<w:p><w:pPr><w:pStyle w:val="TOC{{ entry.depth|add:1 }}"/></w:pPr>
{% if forloop.first %}<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>TOC \o "1-2" \h \w</w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>{% endif %}
<w:hyperlink w:anchor="{{ bookmark }}"><w:r><w:t>{{ entry.content.number }}</w:t><w:tab/><w:t>{{ entry.content.title }}</w:t></w:r></w:hyperlink>
{% if forloop.last %}<w:r><w:fldChar w:fldCharType="end"/></w:r>{% endif %}</w:p>
{% endfor %}{% endif %}
{% if body %}<w:p><w:pPr><w:pStyle w:val="LinesideGap"/><w:pageBreakBefore/></w:pPr></w:p>{{ body|safe }}{% endif %}
<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/>
<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1418" w:right="907" w:bottom="1418" w:left="1361" w:header="680" w:footer="624" w:gutter="0"/><w:titlePg/>{% if runs_leftward %}<w:bidi/>{% endif %}</w:sectPr>
</w:body></w:document>
