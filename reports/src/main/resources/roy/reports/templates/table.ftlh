<table>
<thead><tr><td></td><#list columns as column><th scope="col">${column}</th></#list></tr></thead>
<tbody>
<#list lines as line>
<#if line.heading?has_content>
<tr class="panel<#if line.ruled> ruled</#if>"><th colspan="${columns?size + 1}">${line.heading}</th></tr>
</#if>
<tr<#if line.ruled && !line.heading?has_content> class="ruled"</#if>><th scope="row">${line.label}</th><#list line.values as value><td>${value}<#if line.errors[value?index]?has_content><span class="se">${line.errors[value?index]}</span></#if></td></#list></tr>
</#list>
</tbody>
</table>
