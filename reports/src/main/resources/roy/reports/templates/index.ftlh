<#import "layout.ftlh" as layout>
<@layout.page "Studies">
<ul class="studies">
<#list studies as study>
<li><a href="./${study.folder?url('UTF-8')}/report.html">${study.title}</a><@layout.simulated study.simulated/><#if !study.current> <span class="tag stale">No current report</span></#if><span class="detail">${study.folder}</span></li>
</#list>
</ul>
</@layout.page>
