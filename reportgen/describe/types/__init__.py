"""Named problem types, stored as data in `types/`.

In goes a `Problem` with a `Type` row; out comes the same problem with the type's rows merged in
(`expand`). `lookup` describes the types to people.
"""
