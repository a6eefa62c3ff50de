<#import "layout.ftlh" as layout>
<@layout.page title>
<p class="banner"><strong>There is no current report.</strong> The last run did not reach it. Earlier results are still in the store, and the next complete run brings back whatever still holds.</p>
<#list reasons as reason>
<pre>${reason}</pre>
</#list>
</@layout.page>
