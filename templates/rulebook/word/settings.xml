<w:settings xmlns:w="{{ namespaces.w }}">
<w:mirrorMargins/><w:autoHyphenation/><w:hyphenationZone w:val="680"/><w:doNotHyphenateCaps/>
<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>
<w:doNotAutoCompressPictures/>
</w:settings>
