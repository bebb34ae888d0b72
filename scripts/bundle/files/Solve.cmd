@echo off
rem For offices that block macros. A copy of this file on the desktop works too.
setlocal
if "%~1"=="" goto nothing
set "python=%~dp0python\python.exe"
if not exist "%python%" set "python=%LOCALAPPDATA%\Programs\ucp-xl\python\python.exe"
"%python%" -m ucp_xl solve %*
set status=%errorlevel%
pause
exit /b %status%

:nothing
echo Close your workbook in Excel, then drag it onto Solve.cmd.
pause
exit /b 2
