from lineside.command import main

main()
