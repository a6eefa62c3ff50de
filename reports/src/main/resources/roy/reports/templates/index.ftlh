<#import "layout.ftlh" as layout>
<@layout.page "Studies" "'self' file:">
<ul class="studies">
<#list studies as study>
<li><a href="./${study.folder?url('UTF-8')}/report.html">${study.title}</a><@layout.simulated study.simulated/><#if !study.current> <span class="tag stale">No current report</span></#if><span class="detail">${study.folder}</span><#if study.finding?has_content><p>${layout.signed(study.finding)}</p></#if><#if study.figure?has_content><img loading="lazy" alt="The main figure of this study" src="./${study.folder?url('UTF-8')}/${study.figure?url_path('UTF-8')}"></#if></li>
</#list>
</ul>
</@layout.page>
