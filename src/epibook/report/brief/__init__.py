"""The two-page brief, in English or Ukrainian, as blocks that any format can set."""
