"""Spreadsheets in and out.

In: `files` makes tables of a file, `importing` checks them all and plans the changes, and only
`Import.apply` writes. Out: `exports` gives rows, and `writing` a file of them.
"""
