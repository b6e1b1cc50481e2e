from mclearn._commands.main import main

main()
