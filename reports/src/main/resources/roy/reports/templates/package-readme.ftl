<#function plain text><#return text?replace("&", "&amp;")?replace("<", "&lt;")?replace("](", "]\\(")></#function>
<#function code text><#return text?replace("|", "\\|")?replace("\\s+", " ", "r")></#function>
<#function cell text><#return plain(code(text))></#function>
<#function given text><#return text?has_content?then(plain(text), "**Missing.**")></#function>
<#assign withheld = datasets?filter(d -> d.withheld)>
# Replication package: ${cell(title)}

Authors: ${given(about.authors?join("; "))}<#if about.date?has_content> (${about.date})</#if>

## Overview

${given(description)}

One command, `make replicate`, cleans the data, estimates every model, writes the ${items?size} files in the list of tables
and figures, and compares the results with the authors'.<#if withheld?has_content> It needs restricted data that is not in this package.</#if>
<#if missing?has_content>

### Missing from this README

Only the authors can supply these. Each names its option in the study file.

<#list missing as item>
- ${item?cap_first}
</#list>
</#if>

## Data availability and provenance

Statement about rights: ${given(about.rights)}

Licence of this package: ${given(about.licence)}

No licence is stated for Roy, the program in `program/`. Those of its libraries are in `program/THIRD-PARTY.txt`.

<#if !datasets?has_content>
No external data is used.
<#elseif !withheld?has_content>
All data is in this package.
<#else>
<#if withheld?size == datasets?size>None of the data files<#else>Not all data</#if> can be shared. The exhibits here leave out what could describe fewer than ${minCell} people in the
restricted data, and whatever is not known to be an aggregate. `DISCLOSURE.csv` lists each exhibit with its smallest cell. A replicator who has
the data gets the whole exhibits.
</#if>
<#list datasets as d>

### ${d.name}

- Source: ${given(code(d.citation))}
- Terms of use: ${given(code(d.licence))}
<#if d.url?has_content>
- Address: <${d.url}>
</#if>
<#if d.withheld>
- Access is restricted. How to obtain it: ${given(code(d.obtain))}
</#if>
- SHA-256: `${d.hash}`
<#if d.variables?has_content>

| Variable | Type | Label |
|---|---|---|
<#list d.variables as variable>
| `${code(variable[0])}` | ${variable[1]} | ${cell(variable[2])} |
</#list>
</#if>
</#list>
<#list simulated as source>

### ${source}

This data is **simulated**. The program draws it from the parameters in the study file.
</#list>

## Dataset list

| Data | File | Size | Provided |
|---|---|---|---|
<#list datasets as d>
| ${d.name} | `${code(d.place)}` | ${d.size} | ${d.withheld?then("No", "Yes")} |
</#list>
<#list simulated as source>
| ${source} | None: it is simulated | | Yes |
</#list>

## Computational requirements

### Software

- A Java runtime, version 17 or later, and `make`. No network is needed.
- Roy ${version}, with its libraries, which is in `program/`.<#if platform?has_content> This copy runs only on ${platform}.</#if>
<#if commands?has_content>
- For the study's own scripts: ${commands?join(", ")}. Versions and packages: ${given(([about.software] + software)?filter(s -> s?has_content)?join(", "))}
</#if>

### Controlled randomness

<#if random?has_content>
The seed is ${seed}, set in `${file}`. Each of these stages derives its own from that and its name: ${random?join(", ")}.
<#else>
No stage draws random numbers from Roy.
</#if>

### Memory, time and storage

<#if hosts?has_content>
These were measured on ${hosts?join("; and on ")}.

- Time: ${seconds} of work, summed over all tasks, which share the cores.<#if unmeasured gt 0> It leaves out ${unmeasured} stages whose run was interrupted.</#if>
- Memory: ${memory} at the peak of the process that ran the study.
- Storage: ${size} for this package, and ${store} for the store of results, which may have held other runs too.
<#else>
Time and memory were not measured, as the run was interrupted. This package takes ${size}.
</#if>

## Description of programs

| File | Role |
|---|---|
| `${code(file)}` | The study: its sources, cleaning, models and policies |
<#list programs as program>
| `${code(program)}` | SQL or a script that the study names |
</#list>
| `${code(lock)}` | The authors' results, as hashes and numbers, and the settings that gave them |
| `Makefile` | The commands below |
| `program/` | Roy. Its source is in `program/source/`, and its manual in `program/source/docs/`. |
| `exhibits/` | The authors' report, tables and figures |
| `SHA256SUMS`, `ro-crate-metadata.json` | Checksums of all files, and a description of the run |

The study runs in these phases, and then writes the report.

| Phase | Stages |
|---|---|
<#list phases as phase>
| ${phase[0]} | ${cell(phase[1])} |
</#list>
<#if profile?has_content>

It runs under its profile `${profile}`.
</#if>
<#if settings?has_content>

The lock file lays these settings over the study file:

<#list settings as setting>
    ${setting?replace("\n", " ")}
</#list>
</#if>

## Instructions to replicators

<#list withheld as d>
1. Obtain `${d.name}`, and save it as `${d.place}`.
</#list>
<#if commands?has_content>
1. Read the study's scripts. The Makefile lets them run, with your rights.
</#if>
1. Run `make replicate` in this folder. It computes every stage from an empty store, in a temporary folder. On Windows, run
   `program\bin\roy verify --report --store "%TEMP%\roy-store"<#if withheld?has_content> --out "%TEMP%\roy-output"</#if> ${flags}`.
1. Read its last lines. Each stage is `identical`, `within tolerance` or `different`, and the command fails if any is different.
1. Open the report that it names.<#if withheld?has_content> That is outside this package, as it shows restricted data; `make replicate OUT=folder` chooses where.</#if> The authors' copy is `exhibits/report.html`.

## List of tables and figures

Each is under `exhibits/`, and is made again beside the report. A table or figure has its numbers in a CSV file of the same name.

| File | Title | Follows | Made by the stages |
|---|---|---|---|
<#list items as item>
| `${code(item.file)}` | ${cell(item.title)} | ${cell(item.counterpart)} | ${cell(item.stages)} |
</#list>

## References

<#assign cited = datasets?map(d -> d.citation)?filter(c -> c?has_content) + about.references>
<#list cited as reference>
<#if cited?seq_index_of(reference) == reference?index>
- ${cell(reference)}
</#if>
<#else>
The study cites nothing. The authors can add references as `package.references`.
</#list>
