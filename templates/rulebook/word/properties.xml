<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:title>{{ book.title|truncatechars:190 }}, {{ edition.label }}</dc:title>
<dc:creator>{{ book.issuer }}</dc:creator>
<dc:language>{{ book.language }}</dc:language>
</cp:coreProperties>
