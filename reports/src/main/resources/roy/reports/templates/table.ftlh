<table<#if stars gt 0> class="starred"</#if>>
<thead><#list heads as row><tr><td></td><#list row as head><#if head.underlined><th scope="colgroup" colspan="${head.width}" class="span"><span>${head.lines[0]}</span></th><#elseif head.width gt 1><td colspan="${head.width}"></td><#else><th scope="col">${head.lines[0]}</th></#if></#list></tr></#list></thead>
<tbody>
<#list lines as line>
<#if line.heading?has_content>
<tr class="panel<#if line.ruled> ruled</#if>"><th colspan="${width + 1}">${line.heading}</th></tr>
</#if>
<tr<#if line.ruled && !line.heading?has_content> class="ruled"</#if>><th scope="row">${line.label}</th><#list line.entries as entry><td>${entry.value}<#if entry.stars gt 0><span class="stars">${""?left_pad(entry.stars, "*")}</span></#if><#if entry.error?has_content><span class="se">${entry.error})</span></#if></td></#list></tr>
</#list>
</tbody>
</table>
