<#-- Every value arrives escaped for LaTeX. Stars and closing parentheses hang, so digits line up. -->
<#assign hang = ["0.4", "0.5", "0.9", "1.3", "1.7"][[stars, 4]?min] + "em">
% Written by Roy. It needs \usepackage{booktabs}.
\begin{table}[htbp]
\centering
\caption{${title}}
\label{tab:${id}}
\def\roybody{\begin{tabular}{@{}l<#list 0..<width as column>r@{\hspace{${hang}}<#if column?has_next>\hspace{\tabcolsep}</#if>}</#list>}
\toprule
<#list heads as row>
<#list row as head> & <#if head.underlined || head.width gt 1>\multicolumn{${head.width}}{c}{</#if><#if head.lines?size gt 1>\begin{tabular}[b]{@{}${head.underlined?then("c", "r")}@{}}${head.lines?join("\\\\")}\end{tabular}<#else>${head.lines[0]}</#if><#if head.underlined || head.width gt 1>}</#if></#list> \\
<#list row?filter(head -> head.underlined) as head>
\cmidrule(r){${head.first}-${head.first + head.width - 1}}
</#list>
</#list>
<#if heads?has_content>
\midrule
</#if>
<#list lines as line>
<#if line.ruled>
\addlinespace
</#if>
<#if line.heading?has_content>
\multicolumn{${width + 1}}{@{}l}{\rlap{\parbox[t]{0.9\linewidth}{\raggedright\emph{${line.heading}}\strut}}} \\
</#if>
<#if line.label?length gt 16>\roylabel{${line.hasErrors?then(1, 0)}}</#if>{${line.label}}<#list line.entries as entry> & ${entry.value}<#if entry.stars gt 0>\rlap{$^{${""?left_pad(entry.stars, "*")}}$}</#if></#list> \\
<#if line.hasErrors>
<#list line.entries as entry> & <#if entry.error?has_content>${entry.error}\rlap{)}</#if></#list> \\
</#if>
</#list>
\bottomrule
\end{tabular}}
% The largest type in which the table fits the line, with long labels broken if need be.
\def\roylabel#1#2{\ifdim\roywidth\linewidth=0pt #2\else\raisebox{0pt}[\height][\dimexpr\depth-#1\baselineskip\relax]{\parbox[t]{\roywidth\linewidth}{\raggedright\hangindent1em #2\strut}}\fi}
\def\royfit#1#2#3{\ifdim\wd0>\linewidth\def\roywidth{#3}\sbox0{#1\tabcolsep=#2\roybody}\fi}
\def\roywidth{0}\sbox0{\roybody}\royfit\small{4pt}{0}\royfit\small{4pt}{0.36}\royfit\footnotesize{3pt}{0}\royfit\footnotesize{3pt}{0.28}
\royfit\scriptsize{2pt}{0}\royfit\scriptsize{1pt}{0.28}\royfit\scriptsize{0pt}{0.21}\royfit\tiny{1pt}{0}\royfit\tiny{0pt}{0.2}\royfit\tiny{0pt}{0.14}
\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\tiny\roybody}}\fi\fi
\smallskip\usebox0
<#if notes?has_content>
\par\smallskip
\begin{minipage}{\linewidth}\footnotesize\raggedright
\emph{Notes:} ${notes?join(" ")}
\end{minipage}
</#if>
\end{table}
