@echo off
rem Starts Roy on Windows. It honours JAVA_HOME and JAVA_OPTS, and ROY_CLASSPATH adds jars with methods.
setlocal
set "roy_home=%~dp0.."
set "classes=%roy_home%\lib\*"
set "flink=%roy_home%\lib\flink"
if not exist "%roy_home%\lib" (
  set "classes=%roy_home%\pipelines\target\roy.jar;%roy_home%\pipelines\target\lib\*"
  set "flink=%roy_home%\cluster\target\flink"
)
set "opens="
for %%a in (%*) do if "%%~a"=="--flink-master" (
  set "classes=%classes%;%flink%\*"
  set "opens=--add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED"
)
if defined ROY_CLASSPATH set "classes=%classes%;%ROY_CLASSPATH%"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

:temporary
set "temporary=%TEMP%\roy-run.%RANDOM%%RANDOM%"
if exist "%temporary%" goto temporary
mkdir "%temporary%" || exit /b 2

"%java%" -XX:MaxRAMPercentage=70 -XX:+UseParallelGC -XX:-UsePerfData --enable-native-access=ALL-UNNAMED %opens% ^
  -XX:-PrintWarnings -XX:MaxVectorSize=32 -Dsun.misc.unsafe.memory.access=allow ^
  "-Djava.io.tmpdir=%temporary%" %JAVA_OPTS% -cp "%classes%" roy.pipelines.cli.Roy %*
exit /b %ERRORLEVEL%
