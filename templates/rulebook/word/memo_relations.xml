<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="properties" Type="{{ namespaces.r }}/customXmlProps" Target="itemProps1.xml"/>
</Relationships>
