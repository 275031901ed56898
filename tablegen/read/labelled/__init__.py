"""Raw tables to labelled values: each value with the row and column labels that lead to it.

Nothing here knows a word of any language or trade. The way in is `blocks`, and the result is in `model`.
"""
