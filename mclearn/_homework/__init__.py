"""The instructor's commands, one to a file, over the stages that they pass through.

Imports run one way: the commands, `handback`, `marking`, `intake`, `shared`.
"""
