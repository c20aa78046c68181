"""The claims, by topic: statement, hard inputs, expected value, proof and mutants.

Every module of a topic that has a `CLAIMS` list is found by `registry`, so none is listed anywhere.
"""
