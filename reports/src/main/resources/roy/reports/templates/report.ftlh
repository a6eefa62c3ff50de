<#import "layout.ftlh" as layout>
<#macro checkTable rows>
<div class="scroll">
<table class="checks">
<thead><tr><th scope="col">Check</th><th scope="col">Expected</th><th scope="col">Found</th><th scope="col">Result</th></tr></thead>
<tbody>
<#list rows as row>
<#if row?is_first || rows[row?index - 1].model != row.model>
<tr class="panel<#if !row?is_first> ruled</#if>"><th colspan="4">${row.model}</th></tr>
</#if>
<tr><th scope="row"><strong>${row.kind}.</strong> ${row.label}</th><td>${row.expected?replace("-", "−")}</td><td>${row.found?replace("-", "−")}<#if row.error?has_content><span class="se">(${row.error})</span></#if></td><td><#if row.passed>Passed<#else><span class="tag stale">Failed</span></#if></td></tr>
</#list>
</tbody>
</table>
</div>
</#macro>
<@layout.page page.title>
<#assign invented = page.sources?filter(source -> source.simulated)>
<#if invented?has_content>
<p class="banner"><strong>Simulated data.</strong> <#list invented as source><code>${source.name}</code><#sep>, </#list> <#if invented?size == 1>was<#else>were</#if> drawn from a model with known parameters. Results marked as simulated show that the methods work; they are not evidence about the world.</p>
</#if>
<#list page.description as paragraph>
<p class="lead">${paragraph}</p>
</#list>
<#assign shown = page.sections?filter(section -> section.exhibits?has_content)>
<#assign own = shown?filter(section -> section.kind == "own")>
<#assign results = shown?filter(section -> section.kind == "results")>
<#assign samples = shown?filter(section -> section.kind == "sample")>
<nav aria-label="Contents">
<#list own as section>
<a href="#${section.exhibits[0].id}">${numbers[section.exhibits[0].id]}. ${section.heading}</a>
</#list>
<a href="#findings">Findings</a>
<#if page.checks.all?has_content>
<a href="#checks">Checks</a>
</#if>
<a href="#warnings">Warnings (${page.warnings?size})</a>
<#list results as section>
<a href="#section.${section.name}">${section.heading}</a>
</#list>
<#if samples?has_content>
<a href="#samples">Samples</a>
</#if>
<a href="#provenance">Provenance</a>
</nav>

<#list own as section>
<#list section.exhibits as exhibit>
<@layout.figure exhibit numbers[exhibit.id]/>
</#list>
</#list>

<h2 id="findings">Findings</h2>
<#list page.sections?filter(section -> section.kind != "own") as section>
<#assign leading = section.exhibits?filter(exhibit -> lead?seq_contains(exhibit.id))>
<#if section.findings?has_content || leading?has_content>
<h3><a href="#section.${section.name}">${section.heading}</a><@layout.simulated section.simulated/></h3>
<#list section.findings>
<ul>
<#items as finding>
<li>${layout.signed(finding)}</li>
</#items>
</ul>
</#list>
<#list leading as exhibit>
<@layout.figure exhibit numbers[exhibit.id]/>
</#list>
</#if>
</#list>
<#if !page.sections?filter(section -> section.findings?has_content)?has_content>
<p><#if own?has_content || results?has_content>The tables and figures have them.<#else>The study has no model yet.</#if></p>
</#if>

<#if page.checks.all?has_content>
<h2 id="checks">Checks</h2>
<p>${page.checks.summary} These are the largest gaps of each kind.</p>
<@checkTable page.checks.brief/>
<p class="notes"><em>Notes:</em> A check of fit expects the data's value, a placebo expects no change, and a search counts its starts. A check fails when its gap is over three standard errors, which are in parentheses, and is large enough to matter. A search fails when no second start confirms its maximum, or its chains disagree.</p>
<details><summary>Every check</summary>
<@checkTable page.checks.all/>
</details>
</#if>

<h2 id="warnings">Warnings</h2>
<#list warnings>
<ul class="warnings">
<#items as alike>
<li><code>${alike[0].source}</code> ${alike[0].message}<#if alike?size gt 1>
<details><summary>Likewise for <#list alike[1..] as warning>${warning.source}<#sep>, </#list></summary>
<#list alike[1..] as warning><p><code>${warning.source}</code> ${warning.message}</p></#list>
</details></#if></li>
</#items>
</ul>
<#else>
<p>None.</p>
</#list>

<#list results as section>
<h2 id="section.${section.name}">${section.heading}</h2>
<#list section.exhibits as exhibit>
<#if lead?seq_contains(exhibit.id)>
<p class="notes"><a href="#${exhibit.id}">${numbers[exhibit.id]}</a> is among the findings.</p>
<#else>
<@layout.figure exhibit numbers[exhibit.id]/>
</#if>
</#list>
</#list>

<#list samples>
<h2 id="samples">Samples</h2>
<#items as section>
<details class="folded"<#if !own?has_content && !results?has_content> open</#if>><summary id="section.${section.name}">${section.heading}</summary>
<#list section.exhibits as exhibit>
<@layout.figure exhibit numbers[exhibit.id]/>
</#list>
</details>
</#items>
</#list>

<h2 id="provenance">Provenance</h2>
<ul class="sources">
<#list page.sources as source>
<li><code>${source.name}</code><@layout.simulated source.simulated/> ${source.citation}<#list source.details as detail><span class="detail">${detail}</span></#list></li>
</#list>
</ul>
<details class="folded"><summary>Stages</summary>
<p class="notes">Data flows downwards along the arcs. A stage's key is the SHA-256 of its inputs, options, seed and code.</p>
<div class="picture graph">
${graph?no_esc}
</div>
</details>
<details class="folded"><summary>The stages behind each exhibit</summary>
<div class="scroll">
<table class="provenance">
<thead><tr><th scope="col">Exhibit</th><th scope="col">Stage and key</th><th scope="col">Its inputs</th></tr></thead>
<tbody>
<#list page.sections as section>
<#list section.exhibits as exhibit>
<#list exhibit.stages as name>
<tr<#if name?is_first> class="ruled"</#if>><th scope="row"><#if name?is_first><a href="#${exhibit.id}">${numbers[exhibit.id]}</a></#if></th><td>${name} <code title="${stages[name].key}">${stages[name].key[0..*12]}</code></td><td>${stages[name].inputs?join(", ")}</td></tr>
</#list>
</#list>
</#list>
</tbody>
</table>
</div>
</details>
</@layout.page>
