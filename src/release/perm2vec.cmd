@echo off
rem Runs perm2vec from its release archive, on the JDK 25 that JAVA_HOME or PATH names.
setlocal
set "JARS=%~dp0..\lib"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version 2>&1 | findstr /r /c:"version .2[5-9]" /c:"version .[3-9][0-9]" >nul
if errorlevel 1 (
  echo perm2vec: no JDK 25 found; install one, or set JAVA_HOME to it 1>&2
  exit /b 2
)
if not defined OMP_NUM_THREADS set OMP_NUM_THREADS=1
"%JAVA%" "@%JARS%\jvm.options" -XX:+UseSerialGC %PERM2VEC_JAVA_OPTS% -cp "%JARS%\*" org.perm2vec.internal.cli.Main %*
exit /b %ERRORLEVEL%
