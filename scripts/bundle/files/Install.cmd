@echo off
if not exist "%~dp0python\installer.py" goto packed
"%~dp0python\python.exe" "%~dp0python\installer.py"
set status=%errorlevel%
pause
exit /b %status%

:packed
echo Unzip the download first: right-click it and choose Extract All.
echo Then double-click Install.cmd in the new folder.
pause
exit /b 1
