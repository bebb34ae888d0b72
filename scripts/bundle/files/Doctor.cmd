@echo off
rem The installed copy is the one that Excel uses, so that is the one to check.
setlocal
set "python=%LOCALAPPDATA%\Programs\ucp-xl\python\python.exe"
if not exist "%python%" set "python=%~dp0python\python.exe"
"%python%" -m ucp_xl doctor
set status=%errorlevel%
pause
exit /b %status%
