"""The claims ledger: what each paper prints, what we compute, and the verdict."""
