<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="memo" Type="{{ namespaces.r }}/customXml" Target="../customXml/item1.xml"/>
{% for name in companions %}<Relationship Id="{{ name }}" Type="{{ namespaces.r }}/{{ name }}" Target="{{ name }}.xml"/>
{% endfor %}{% for address, id in links %}<Relationship Id="{{ id }}" Type="{{ namespaces.r }}/hyperlink" Target="{{ address }}" TargetMode="External"/>
{% endfor %}{% for digest, name in pictures.items %}<Relationship Id="picture{{ digest }}" Type="{{ namespaces.r }}/image" Target="media/{{ name }}"/>
{% endfor %}</Relationships>
