#!/usr/bin/env python
"""The same as the `lineside` command."""

from lineside.command import main

if __name__ == "__main__":
    main()
