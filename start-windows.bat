@echo off
rem Double-click this file to open the web page of reportgen.
title reportgen
for %%P in ("py -3" "python") do (
  %%~P -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul && (set "PYTHON=%%~P" & goto start)
)
echo reportgen needs Python 3.11 or newer. Install it from python.org, and double-click this file again.
pause
exit /b 1

:start
%PYTHON% "%~dp0run.py" serve
if errorlevel 1 pause
