"""A user's file becomes a checked, tidy frame. `prepare` runs steps 1 to 4.

1. `reading`: bytes become sheets of text.
2. `publishers` or, failing that, `layout`: the table is found, and reshaped as a `mapping` says.
3. `values`: texts become keys and numbers, through the one-cell parsers of `parsing`.
4. `bands`, `respondents` or `declarations`, by kind: the rows are checked against each other.
5. `comparing`: as the load is stored, it is checked against the rest of the registry.

Along the way, `meaning` sets the figures against the evidence. Whatever stops a load is a question,
whose `answers` are tried and shown by `asking`.

From step 2, one `table.Table` carries the rows, where each came from, the notes and the faults.
"""
