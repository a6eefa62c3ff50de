<#macro page title images="">
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:<#if images?has_content> ${images}</#if>">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>
<#include "style.css" parse=false>
</style>
</head>
<body>
<main>
<h1>${title}</h1>
<#nested>
</main>
</body>
</html>
</#macro>

<#macro simulated shown><#if shown> <span class="tag">Simulated data</span></#if></#macro>

<#-- A hyphen is too short for a minus, and a line can break after it. -->
<#function signed text><#return text?replace(r"(?<=[ (])-(?=\d)", "−", "r")></#function>

<#macro figure exhibit number="">
<figure id="${exhibit.id}">
<figcaption><#if number?has_content><strong>${number}.</strong> </#if>${exhibit.title}<@simulated exhibit.simulated/><#if exhibit.counterpart?has_content><span class="counterpart">Corresponds to ${exhibit.counterpart}</span></#if></figcaption>
<div class="${exhibit.isFigure?then('picture', 'scroll')}">
${exhibit.html?no_esc}
</div>
<#if exhibit.notes?has_content>
<p class="notes"><em>Notes:</em> ${signed(exhibit.notes?join(" "))}</p>
</#if>
</figure>
</#macro>
