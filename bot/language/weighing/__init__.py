"""Weighs the grammar's reading of each figure against all the words of its message.

The grammar finds what a figure may mean, and what could change that. How much each such thing
counts is learnt from labelled messages: a sum of weights, one for each named clue.
"""
