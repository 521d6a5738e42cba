<ds:datastoreItem ds:itemID="{6B1F0C52-7D3E-4A96-9C41-52E8A07D1F36}" xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml">
<ds:schemaRefs><ds:schemaRef ds:uri="{{ memo_name }}"/></ds:schemaRefs>
</ds:datastoreItem>
