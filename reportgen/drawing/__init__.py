"""Tools for making a `Drawing`. Lengths are millimetres, y points up, and angles are degrees from +x."""
