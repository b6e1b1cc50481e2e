from mclearn._cli import main

main()
