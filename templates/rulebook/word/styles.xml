<w:styles xmlns:w="{{ namespaces.w }}">
{# The import knows a rule's parts by the names of these styles. #}
<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="20"/><w:szCs w:val="20"/><w:lang w:val="{{ proofing }}" w:eastAsia="{{ proofing }}" w:bidi="{{ proofing }}"/></w:rPr></w:rPrDefault>
  <w:pPrDefault><w:pPr><w:suppressAutoHyphens/>{% if runs_leftward %}<w:bidi/>{% endif %}<w:spacing w:after="80" w:line="269" w:lineRule="auto"/></w:pPr></w:pPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>

{# The cover and the pages #}
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideIssuer"><w:name w:val="Lineside Issuer"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:before="0" w:after="0"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:color w:val="5A6068"/><w:sz w:val="24"/><w:szCs w:val="24"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideLogo"><w:name w:val="Lineside Logo"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:after="200"/></w:pPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideCoverLine"><w:name w:val="Lineside Cover Line"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:after="0"/></w:pPr>
  <w:rPr><w:color w:val="5A6068"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Title"><w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="4" w:space="22" w:color="{{ ink }}"/><w:left w:val="single" w:sz="4" w:space="22" w:color="{{ ink }}"/><w:bottom w:val="single" w:sz="4" w:space="22" w:color="{{ ink }}"/><w:right w:val="single" w:sz="4" w:space="22" w:color="{{ ink }}"/></w:pBdr>
  <w:shd w:val="clear" w:color="auto" w:fill="{{ ink }}"/><w:spacing w:before="2200" w:after="560"/><w:ind w:left="450" w:right="450"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:color w:val="FFFFFF"/><w:sz w:val="52"/><w:szCs w:val="52"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Subtitle"><w:name w:val="Subtitle"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="360"/></w:pPr>
  <w:rPr><w:color w:val="{{ ink }}"/><w:sz w:val="30"/><w:szCs w:val="30"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideFact"><w:name w:val="Lineside Fact"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:before="0" w:after="100"/><w:ind w:left="2160" w:hanging="2160"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:sz w:val="24"/><w:szCs w:val="24"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideNotice"><w:name w:val="Lineside Notice"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="12" w:space="8" w:color="A11D1D"/><w:left w:val="single" w:sz="12" w:space="8" w:color="A11D1D"/><w:bottom w:val="single" w:sz="12" w:space="8" w:color="A11D1D"/><w:right w:val="single" w:sz="12" w:space="8" w:color="A11D1D"/></w:pBdr><w:spacing w:before="480" w:after="240"/><w:ind w:left="180" w:right="180"/><w:jc w:val="center"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:color w:val="A11D1D"/><w:sz w:val="28"/><w:szCs w:val="28"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideCaution"><w:name w:val="Lineside Caution"/><w:basedOn w:val="LinesideNotice"/></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideSmallPrint"><w:name w:val="Lineside Small Print"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:before="720" w:after="0"/></w:pPr>
  <w:rPr><w:color w:val="5A6068"/><w:sz w:val="18"/><w:szCs w:val="18"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideContents"><w:name w:val="Lineside Contents"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:pageBreakBefore/><w:spacing w:before="0" w:after="200"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:color w:val="{{ ink }}"/><w:sz w:val="32"/><w:szCs w:val="32"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="TOC1"><w:name w:val="toc 1"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:tabs><w:tab w:val="left" w:pos="2160"/><w:tab w:val="right" w:leader="dot" w:pos="9638"/></w:tabs><w:spacing w:before="160" w:after="40"/><w:ind w:left="2160" w:hanging="2160"/></w:pPr>
  <w:rPr><w:b/><w:bCs/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="TOC2"><w:name w:val="toc 2"/><w:basedOn w:val="TOC1"/>
  <w:pPr><w:spacing w:before="0" w:after="20"/></w:pPr>
  <w:rPr><w:b w:val="0"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Header"><w:name w:val="header"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:tabs><w:tab w:val="right" w:pos="9638"/></w:tabs><w:spacing w:before="0" w:after="0"/></w:pPr>
  <w:rPr><w:color w:val="5A6068"/><w:sz w:val="16"/><w:szCs w:val="16"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Footer"><w:name w:val="footer"/><w:basedOn w:val="Header"/>
  <w:pPr><w:pBdr><w:top w:val="single" w:sz="4" w:space="6" w:color="DEDBD3"/></w:pBdr></w:pPr></w:style>

{# Headings. Word has nine ranks of its own. #}
<w:style w:type="paragraph" w:styleId="Heading1"><w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:pBdr><w:bottom w:val="single" w:sz="8" w:space="4" w:color="{{ ink }}"/></w:pBdr><w:spacing w:before="480" w:after="160"/><w:ind w:left="2160" w:hanging="2160"/><w:outlineLvl w:val="0"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:color w:val="{{ ink }}"/><w:sz w:val="30"/><w:szCs w:val="30"/></w:rPr></w:style>
<w:style w:type="paragraph" w:styleId="Heading2"><w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:spacing w:before="320" w:after="80"/><w:ind w:left="2160" w:hanging="2160"/><w:outlineLvl w:val="1"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:sz w:val="24"/><w:szCs w:val="24"/></w:rPr></w:style>
{% for rank in ranks|slice:"2:9" %}<w:style w:type="paragraph" w:styleId="Heading{{ rank }}"><w:name w:val="heading {{ rank }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:spacing w:before="220" w:after="60"/><w:ind w:left="2160" w:hanging="2160"/><w:outlineLvl w:val="{{ rank|add:-1 }}"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:sz w:val="21"/><w:szCs w:val="21"/></w:rPr></w:style>{% endfor %}
{% for rank in ranks|slice:"9:" %}<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideHeading{{ rank }}"><w:name w:val="Lineside Heading {{ rank }}"/><w:basedOn w:val="Heading9"/></w:style>{% endfor %}

{# The margin. A number's style tells how deep its rule stands. #}
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideMargin"><w:name w:val="Lineside Margin"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:before="10" w:after="10"/></w:pPr>
  <w:rPr><w:color w:val="5A6068"/><w:sz w:val="18"/><w:szCs w:val="18"/></w:rPr></w:style>
{% for rank in ranks %}<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideNumber{{ rank }}"><w:name w:val="Lineside Number {{ rank }}"/><w:basedOn w:val="LinesideMargin"/><w:next w:val="LinesideRole"/>
  <w:rPr><w:b/><w:bCs/><w:color w:val="111111"/><w:sz w:val="20"/><w:szCs w:val="20"/></w:rPr></w:style>{% endfor %}
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideKind"><w:name w:val="Lineside Kind"/><w:basedOn w:val="LinesideMargin"/><w:next w:val="LinesideRole"/><w:qFormat/>
  <w:rPr><w:caps/><w:spacing w:val="10"/><w:sz w:val="15"/><w:szCs w:val="15"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideRole"><w:name w:val="Lineside Role"/><w:basedOn w:val="LinesideMargin"/><w:qFormat/>
  <w:rPr><w:b/><w:bCs/><w:color w:val="{{ ink }}"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideSymbol"><w:name w:val="Lineside Symbol"/><w:basedOn w:val="LinesideMargin"/><w:next w:val="LinesideRole"/><w:qFormat/>
  <w:rPr><w:i/><w:sz w:val="16"/><w:szCs w:val="16"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideRemark"><w:name w:val="Lineside Remark"/><w:basedOn w:val="LinesideMargin"/>
  <w:rPr><w:i/><w:sz w:val="16"/><w:szCs w:val="16"/></w:rPr></w:style>

{# The text #}
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideText"><w:name w:val="Lineside Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:suppressAutoHyphens w:val="0"/></w:pPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideItem"><w:name w:val="Lineside Item"/><w:basedOn w:val="LinesideText"/><w:qFormat/>
  <w:pPr><w:spacing w:before="0" w:after="50"/></w:pPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideTitle"><w:name w:val="Lineside Title"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/><w:qFormat/>
  <w:pPr><w:keepNext/></w:pPr>
  <w:rPr><w:b/><w:bCs/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideSubheading"><w:name w:val="Lineside Subheading"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:spacing w:before="80" w:after="40"/></w:pPr>
  <w:rPr><w:b/><w:bCs/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideQuote"><w:name w:val="Lineside Quote"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:pPr><w:pBdr><w:left w:val="single" w:sz="12" w:space="6" w:color="DEDBD3"/></w:pBdr></w:pPr>
  <w:rPr><w:color w:val="5A6068"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideCode"><w:name w:val="Lineside Code"/><w:basedOn w:val="Normal"/><w:qFormat/>
  <w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/><w:sz w:val="18"/><w:szCs w:val="18"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideCell"><w:name w:val="Lineside Cell"/><w:basedOn w:val="Normal"/>
  <w:pPr><w:spacing w:before="0" w:after="0"/></w:pPr>
  <w:rPr><w:sz w:val="18"/><w:szCs w:val="18"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideDeleted"><w:name w:val="Lineside Deleted"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/><w:qFormat/>
  <w:rPr><w:i/><w:color w:val="5A6068"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideLocal"><w:name w:val="Lineside Local"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/><w:qFormat/>
  <w:pPr><w:keepNext/><w:shd w:val="clear" w:color="auto" w:fill="FDF0CF"/></w:pPr>
  <w:rPr><w:color w:val="6E4500"/><w:sz w:val="18"/><w:szCs w:val="18"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideChange"><w:name w:val="Lineside Change"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/>
  <w:pPr><w:spacing w:before="20" w:after="20"/></w:pPr>
  <w:rPr><w:b/><w:bCs/><w:sz w:val="17"/><w:szCs w:val="17"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideRedline"><w:name w:val="Lineside Redline"/><w:basedOn w:val="LinesideChange"/>
  <w:pPr><w:keepNext/></w:pPr>
  <w:rPr><w:b w:val="0"/><w:color w:val="5A6068"/></w:rPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideContinued"><w:name w:val="Lineside Continued"/><w:basedOn w:val="LinesideRemark"/>
  <w:pPr><w:keepNext/><w:spacing w:before="100" w:after="40"/></w:pPr></w:style>
<w:style w:type="paragraph" w:customStyle="1" w:styleId="LinesideGap"><w:name w:val="Lineside Gap"/><w:basedOn w:val="Normal"/><w:next w:val="LinesideText"/>
  <w:pPr><w:spacing w:after="0" w:line="80" w:lineRule="exact"/></w:pPr>
  <w:rPr><w:sz w:val="4"/><w:szCs w:val="4"/></w:rPr></w:style>
<w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/>
  <w:rPr><w:color w:val="{{ ink }}"/><w:u w:val="single"/></w:rPr></w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="LinesideReference"><w:name w:val="Lineside Reference"/>
  <w:rPr><w:color w:val="{{ ink }}"/></w:rPr></w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="LinesideStruck"><w:name w:val="Lineside Struck"/>
  <w:rPr><w:color w:val="A11D1D"/></w:rPr></w:style>
<w:style w:type="character" w:customStyle="1" w:styleId="LinesideInserted"><w:name w:val="Lineside Inserted"/>
  <w:rPr><w:color w:val="17603A"/></w:rPr></w:style>
<w:style w:type="character" w:styleId="HTMLCode"><w:name w:val="HTML Code"/>
  <w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/></w:rPr></w:style>

{# Tables #}
<w:style w:type="table" w:customStyle="1" w:styleId="LinesideRules"><w:name w:val="Lineside Rules"/>
  <w:tblPr><w:tblInd w:w="0" w:type="dxa"/><w:tblCellMar><w:top w:w="50" w:type="dxa"/><w:left w:w="0" w:type="dxa"/><w:bottom w:w="70" w:type="dxa"/><w:right w:w="100" w:type="dxa"/></w:tblCellMar></w:tblPr></w:style>
<w:style w:type="table" w:customStyle="1" w:styleId="LinesideTable"><w:name w:val="Lineside Table"/>
  <w:tblPr><w:tblBorders><w:top w:val="single" w:sz="4" w:color="A3A9B0"/><w:left w:val="single" w:sz="4" w:color="A3A9B0"/><w:bottom w:val="single" w:sz="4" w:color="A3A9B0"/><w:right w:val="single" w:sz="4" w:color="A3A9B0"/><w:insideH w:val="single" w:sz="4" w:color="A3A9B0"/><w:insideV w:val="single" w:sz="4" w:color="A3A9B0"/></w:tblBorders>
  <w:tblCellMar><w:top w:w="40" w:type="dxa"/><w:left w:w="80" w:type="dxa"/><w:bottom w:w="40" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar></w:tblPr>
  <w:tblStylePr w:type="firstRow"><w:rPr><w:b/><w:bCs/></w:rPr><w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="F1EFE9"/></w:tcPr></w:tblStylePr></w:style>
</w:styles>
