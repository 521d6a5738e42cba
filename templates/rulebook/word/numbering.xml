<w:numbering xmlns:w="{{ namespaces.w }}">
{% for number, form, levels in definitions %}<w:abstractNum w:abstractNumId="{{ number }}"><w:multiLevelType w:val="multilevel"/>
{% for level in levels %}<w:lvl w:ilvl="{{ level.index }}"><w:start w:val="1"/><w:numFmt w:val="{{ form }}"/><w:lvlText w:val="{{ level.pattern }}"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="{{ level.indent }}" w:hanging="360"/></w:pPr></w:lvl>
{% endfor %}</w:abstractNum>
{% endfor %}<w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>
{% for list in lists %}<w:num w:numId="{{ list.id }}"><w:abstractNumId w:val="{{ list.definition }}"/><w:lvlOverride w:ilvl="{{ list.level }}"><w:startOverride w:val="{{ list.start }}"/></w:lvlOverride></w:num>
{% endfor %}</w:numbering>
