@echo off
setlocal
set "home=%LOCALAPPDATA%\Programs\ucp-xl"
if not exist "%home%\python\python.exe" goto absent
cd /d "%LOCALAPPDATA%"
"%home%\python\python.exe" -m ucp_xl uninstall
if errorlevel 1 goto failed
rem Only our own folders and files go, so a workbook that was saved here stays.
for %%n in (python python.new python.old Manual Licences) do if exist "%home%\%%n" rmdir /s /q "%home%\%%n"
if exist "%home%\python" goto failed
echo ucp-xl is removed. Your workbooks are as they were.
pause
rem One line, because it deletes this file.
del "%home%\Solve.cmd" "%home%\Doctor.cmd" "%home%\ucp-xl.cmd" "%home%\Uninstall.cmd" & rmdir "%home%" 2>nul & exit 0

:absent
echo ucp-xl is not installed.
pause
exit /b 0

:failed
echo ucp-xl was not fully removed. Close Excel, then run Install.cmd and Uninstall.cmd again.
pause
exit /b 1
