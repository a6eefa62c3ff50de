<#-- A line for each library, which roy notices reads: its jar, its licences, its holders and its page. -->
<#list dependencyMap as entry><#assign library = entry.getKey()>
${library.artifactId}-${library.version}.jar	Licence: ${entry.getValue()?join("; ")}	Copyright: ${(library.organization.name)!library.developers?map(d -> d.name!d.id!"")?join(", ")}<#if !library.organization?? && !library.developers?has_content>its authors</#if>	${library.url!library.groupId}
</#list>
