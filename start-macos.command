#!/bin/sh
# Double-click this file to open the web page of reportgen.

# The Python that comes with macOS is too old, and one from python.org or Homebrew may not be on the path.
for python in python3 /usr/local/bin/python3 /opt/homebrew/bin/python3 \
  /Library/Frameworks/Python.framework/Versions/Current/bin/python3; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    exec "$python" "$(dirname "$0")/run.py" serve
  fi
done
echo "reportgen needs Python 3.11 or newer. Install it from python.org, and double-click this file again."
exit 1
