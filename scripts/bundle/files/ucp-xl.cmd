@echo off
rem The ucp-xl command. It prefers the Python beside it, so it works without installing.
setlocal
set "python=%~dp0python\python.exe"
if not exist "%python%" set "python=%LOCALAPPDATA%\Programs\ucp-xl\python\python.exe"
"%python%" -m ucp_xl %*
exit /b %errorlevel%
