<#import "layout.ftlh" as layout>
<@layout.page "Studies" "'self' file:">
<#assign waiting = studies?filter(study -> !study.current)>
<#if waiting?has_content>
<p class="lead">${waiting?size} of ${studies?size} have no current report. If a run is under way, they are still to come: load this page again later.</p>
</#if>
<ul class="studies">
<#list studies?filter(study -> study.current) + waiting as study>
<li><a href="./${study.folder?url('UTF-8')}/report.html">${study.title}</a><@layout.simulated study.simulated/><#if !study.current> <span class="tag stale">No current report</span></#if><span class="detail">${study.folder}</span><#if study.finding?has_content><p>${layout.signed(study.finding)}</p></#if><#if study.figure?has_content><img loading="lazy" alt="The main figure of this study" src="./${study.folder?url('UTF-8')}/${study.figure?url_path('UTF-8')}"></#if></li>
</#list>
</ul>
</@layout.page>
