from rftfl.cli import main

main()
