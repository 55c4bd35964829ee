"""The command line: arguments in, one library call, render.

Commands import the library inside their bodies, so that each pays only for what it uses.
"""
