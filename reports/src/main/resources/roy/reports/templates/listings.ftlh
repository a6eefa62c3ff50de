<#import "layout.ftlh" as layout>
<@layout.page title>
<p>${introduction}<@layout.simulated simulated/></p>
<#list listings as listing>
<h2>${listing.heading}</h2>
<#if listing.rows?has_content>
<div class="scroll">
<table>
<thead><tr><#list listing.columns as column><th scope="col"<#if column?index lt listing.textColumns> style="text-align: left"</#if>>${column}</th></#list></tr></thead>
<tbody>
<#list listing.rows as row>
<tr><#list row as cell><td<#if cell?index lt listing.textColumns> style="text-align: left; white-space: normal"</#if>>${cell}</td></#list></tr>
</#list>
</tbody>
</table>
</div>
<#else>
<p>${listing.ifEmpty}</p>
</#if>
</#list>
</@layout.page>
