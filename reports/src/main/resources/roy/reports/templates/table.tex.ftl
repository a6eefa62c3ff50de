<#-- Every value arrives escaped for LaTeX. -->
% Written by Roy. It needs \usepackage{booktabs}.
\begin{table}[htbp]
\centering
\caption{${title}}
\label{tab:${id}}
\begin{tabular}{l<#list columns as column>r</#list>}
\toprule
<#list columns as column> & ${column}</#list> \\
\midrule
<#list lines as line>
<#if line.ruled>
\addlinespace
</#if>
<#if line.heading?has_content>
\multicolumn{${columns?size + 1}}{l}{\emph{${line.heading}}} \\
</#if>
{}${line.label}<#list line.values as value> & ${value}</#list> \\
<#if line.hasErrors>
<#list line.errors as error> & ${error}</#list> \\
</#if>
</#list>
\bottomrule
\end{tabular}
<#if notes?has_content>
\par\smallskip
\begin{minipage}{\linewidth}\footnotesize
\emph{Notes:} ${notes?join(" ")}
\end{minipage}
</#if>
\end{table}
