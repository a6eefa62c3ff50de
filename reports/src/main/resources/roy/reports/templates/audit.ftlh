<#import "layout.ftlh" as layout>
<@layout.page "Audit: " + page.title>
<p class="lead">Would these estimators find the truth on data like this study's? Each was run, with its counterfactuals, on samples whose truth is known.</p>
<p class="banner"><strong>An audit assumes that the model is true.</strong> Its samples are simulated from the model, so it tests the estimator, not the model. It cannot show that an instrument is invalid or a control is missing. The checks in the study's report set the model against the data.</p>
<nav>
<a href="#findings">Findings</a>
<#list page.sections as section>
<a href="#section.${section.name}">${section.name}</a>
</#list>
</nav>

<h2 id="findings">Findings</h2>
<#list page.sections as section>
<h3><a href="#section.${section.name}">${section.name}</a><span class="detail">${section.source}</span></h3>
<ul>
<#list section.findings as finding>
<li>${layout.signed(finding)}</li>
</#list>
</ul>
</#list>
<#list page.skipped as sentence>
<p>${sentence}</p>
</#list>

<#list page.sections?filter(section -> section.main?has_content || section.rest?has_content) as section>
<h2 id="section.${section.name}">${section.name}</h2>
<#list section.main as exhibit>
<@layout.figure exhibit/>
</#list>
<#if section.rest?has_content>
<details><summary>Every other quantity, test and check of ${section.name}</summary>
<#list section.rest as exhibit>
<@layout.figure exhibit/>
</#list>
</details>
</#if>
</#list>
<p class="notes">Coverage is that of 95% intervals. A sound estimator is named in at most about one audit of a hundred. <code>roy run</code> does not update this page: after a change to the study, run <code>roy audit</code> again.</p>
</@layout.page>
