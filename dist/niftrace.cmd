@echo off
rem Starts niftrace. Honours JAVA_HOME and JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --version >nul 2>&1 || (
    echo niftrace: cannot run Java; install version 17 or later, or correct JAVA_HOME 1>&2
    exit /b 1
)
"%JAVA%" "@%~dp0java.args" %JAVA_OPTS% -cp "%~dp0..\lib\*" org.niftrace.cli.internal.Main %*
exit /b %ERRORLEVEL%
