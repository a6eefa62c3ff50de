<#macro page title>
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>
<#include "style.css" parse=false>
</style>
</head>
<body>
<main>
<h1>${title}</h1>
<#nested>
</main>
</body>
</html>
</#macro>

<#macro simulated shown><#if shown> <span class="tag">Simulated data</span></#if></#macro>
