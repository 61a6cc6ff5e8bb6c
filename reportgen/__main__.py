from reportgen.app.cli import main

main()
