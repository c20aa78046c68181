"""The kinds. Each module or package here, `common` apart, is the one home of one kind.

It holds the kind's shape, parameters, inputs and cases, and names them in `KIND`, which `registry`
finds. A kind knows nothing of the reference or its mutants.
"""
